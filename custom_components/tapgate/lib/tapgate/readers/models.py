"""The models that Tapgate drives, and the checks of a reader's settings against them."""

from collections.abc import Callable, Mapping
from functools import partial

import voluptuous as vol

from .. import schema
from ..cards.identity import Family
from ..cards.radio import FAMILY_NEEDS, Capability
from ..errors import Invalid
from ..links import check_port
from .config import AUTO, SCAN_INTERVALS, ReaderConfig, ScanMode
from .driver import Driver
from .jmy import Jmy504a, Jmy635
from .jmy602c import Jmy602c
from .jmy613 import Jmy613
from .mut100 import Mut100
from .wiegand import Wiegand

# In the order of probing. Frames without a header go first: to their modules, another model's
# header is the start of a long frame, and what follows it would be swallowed.
MODELS: Mapping[str, type[Driver]] = {
    driver.model: driver for driver in (Jmy602c, Jmy635, Mut100, Jmy504a, Jmy613)
}
MODEL_NAMES = (AUTO, *sorted(MODELS))
_OTHER_NAMES = {
    **dict.fromkeys(("jmy625", "jmy626"), "jmy613"),
    **dict.fromkeys(("mu100", "mw100", "mwt100"), "mut100"),
}
OTHER_LINKS = frozenset(link for driver in MODELS.values() for link in driver.other_links)


def parse_model(raw: object) -> str:
    name = schema.text(raw).strip().lower()
    return schema.choice(MODEL_NAMES)(_OTHER_NAMES.get(name, name))


def _port(raw: object) -> str:
    if not (port := schema.text(raw).strip()) or not port.isprintable():
        raise ValueError("expected a port, such as /dev/ttyUSB0 or socket://host:4001")
    check_port(port)
    return port


def _families(raw: object) -> tuple[Family, ...]:
    if not (chosen := schema.many(schema.choice(list(Family)))(raw)):
        raise ValueError("expected at least one family of cards")
    return tuple(family for family in Family if family in chosen)


_SETTINGS = schema.section(
    {"port": _port},
    {
        "model": parse_model,
        "baud": schema.integer(1200, 921600),
        "address": schema.integer(1, 255),
        "beep": schema.flag,
        "scan_mode": schema.choice(list(ScanMode)),
        "scan_interval": schema.integer(SCAN_INTERVALS[0], SCAN_INTERVALS[-1]),
        "families": _families,
    },
)


def parse_reader(raw: object) -> ReaderConfig:
    """A check for one reader's settings."""
    config = ReaderConfig(**_SETTINGS(raw))
    drivers_for(config)
    return config


def drivers_for(config: ReaderConfig) -> list[type[Driver]]:
    """The drivers that fit the settings. Raises `vol.Invalid` at the one that leaves none."""
    every = [Wiegand] if config.scheme == "wiegand" else MODELS.values()
    drivers: list[type[Driver]] = [d for d in every if config.model in (AUTO, d.model)]
    if not drivers:
        raise vol.Invalid("only the MUT100's MW variants have a Wiegand output", ["model"])

    def keep(setting: str, lacks: str, fits: Callable[[type[Driver]], bool]) -> None:
        who = f"the {drivers[0].name} does not" if len(drivers) == 1 else "no model that fits can"
        drivers[:] = filter(fits, drivers)
        if not drivers:
            raise vol.Invalid(f"{who} {lacks}", [setting])

    def can(needs: Capability, driver: type[Driver]) -> bool:
        return needs in driver.capabilities_for(config)

    if config.scheme in OTHER_LINKS:
        keep("port", f"connect by {config.scheme}", lambda d: config.scheme in d.other_links)
    if config.address:
        keep("address", "have an address", lambda d: d.has_address)
    if config.beep:
        keep("beep", "have a buzzer", partial(can, Capability.PULSE))
    if config.scan_mode is ScanMode.PUSH:
        keep("scan_mode", "push on this link", lambda d: d.can_push and config.scheme != "i2c")
    for needs in (FAMILY_NEEDS[family] for family in config.families if family in FAMILY_NEEDS):
        keep("families", f"scan {needs}", partial(can, needs))
    return drivers


def capabilities_of(config: ReaderConfig) -> frozenset[Capability]:
    """All that the reader may turn out to be able to do."""
    return frozenset(c for driver in drivers_for(config) for c in driver.capabilities_for(config))


def check_ports(readers: Mapping[str, ReaderConfig]) -> None:
    """Raise `Invalid` unless the readers that share a port can be an RS485 bus."""
    on_port: dict[str, dict[str, ReaderConfig]] = {}
    for name, config in readers.items():
        for other_name, other in on_port.setdefault(config.port, {}).items():
            shares = f"reader {other_name} uses this port"
            if not all(any(d.has_address for d in drivers_for(c)) for c in (config, other)):
                raise Invalid(("readers", name, "port"), f"{shares}; only MUT100s can share one")
            if (config.address or 1) == (other.address or 1):
                raise Invalid(("readers", name, "address"), f"{shares} with the same address")
            if (config.baud or Mut100.baud_rates[0]) != (other.baud or Mut100.baud_rates[0]):
                raise Invalid(("readers", name, "baud"), f"{shares} at another rate")
        on_port[config.port][name] = config
