"""The models that Tapgate drives, and the checks of a reader's settings against them."""

from collections.abc import Mapping

import voluptuous as vol

from .. import schema
from ..cards.radio import Capability
from ..errors import Invalid
from .config import ReaderConfig
from .driver import Driver
from .jmy import Jmy504a
from .mut100 import Mut100

MODELS: Mapping[str, type[Driver]] = {"jmy504a": Jmy504a, "mut100": Mut100}
_OTHER_NAMES = {"mu100": "mut100"}


def parse_model(raw: object) -> str:
    name = schema.text(raw).strip().lower()
    return schema.choice(MODELS)(_OTHER_NAMES.get(name, name))


def _port(raw: object) -> str:
    if not (port := schema.text(raw).strip()) or not port.isprintable():
        raise ValueError("expected a port, such as /dev/ttyUSB0 or socket://host:4001")
    return port


_SETTINGS = schema.section(
    {"port": _port, "model": parse_model},
    {"baud": schema.integer(1200, 921600), "address": schema.integer(1, 255), "beep": schema.flag},
)


def parse_reader(raw: object) -> ReaderConfig:
    """A check for one reader's settings."""
    config = ReaderConfig(**_SETTINGS(raw))
    driver = MODELS[config.model]
    if config.beep and Capability.PULSE not in driver.capabilities:
        raise vol.Invalid(f"the {driver.name} has no buzzer", ["beep"])
    if config.address and driver is not Mut100:
        raise vol.Invalid(f"the {driver.name} has no address", ["address"])
    return config


def check_ports(readers: Mapping[str, ReaderConfig]) -> None:
    """Raise `Invalid` if two readers would get in each other's way."""
    users: dict[str, str] = {}
    for name, config in readers.items():
        if (other := users.setdefault(config.port, name)) != name:
            raise Invalid(("readers", name, "port"), f"reader {other} already uses this port")
