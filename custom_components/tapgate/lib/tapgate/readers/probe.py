"""Finding out which module is on a port, and at which rate.

Only requests for a module's information are sent, and no module can take one for a write.
"""

from dataclasses import dataclass

from ..errors import NoAnswer
from ..links.link import shown
from ..protocols.framing import Framing
from ..protocols.replies import ModuleInfo
from .config import AUTO, ReaderConfig
from .driver import Driver
from .line import Line
from .models import MODELS, OTHER_LINKS, drivers_for

# For all attempts together. It leaves time to set up and look within three seconds.
_SWEEP_SECONDS = 2.0
_WITHOUT_BAUD_RATE = {*OTHER_LINKS, "socket", "tcp", "wiegand"}


@dataclass(frozen=True, slots=True)
class Found:
    driver: Driver
    info: ModuleInfo
    # None where the link has no rate of its own, or the bridge sets it.
    baud: int | None


class NothingFound(NoAnswer):
    template = (
        "No reader answers on {port}. Check its 5 V supply and ground, that its TXD goes to RXD "
        "and its RXD to TXD, and the model if you named one. A JMY504A needs SPS high for UART, "
        "a MUT100 on RS485 needs its address, and a network bridge needs the module's baud rate."
    )


class NothingFits(NothingFound):
    template = (
        "No {models} answers on {port}, and no other model fits the reader's settings. "
        "Check those, its 5 V supply, its wiring and its address."
    )


async def probe(line: Line, config: ReaderConfig, last: Found | None = None) -> Found:
    """Try each frame format and rate that fits, the last one found first. Needs the turn."""
    drivers = [
        cls(line, config) for cls in drivers_for(config) if cls.has_address or not line.is_bus
    ]
    rated = config.scheme not in _WITHOUT_BAUD_RATE
    usual = dict.fromkeys(baud for driver in drivers for baud in driver.baud_rates)
    attempts: dict[tuple[int, Framing], list[Driver]] = {}
    for baud in usual if rated and not config.baud else [config.baud or 19200]:
        for driver in drivers:
            if baud in driver.baud_rates or config.baud or not rated:
                attempts.setdefault((baud, driver.dialect.framing), []).append(driver)
    known = last and (last.baud or config.baud or 19200, last.driver.dialect.framing)
    deadline = min(_SWEEP_SECONDS / len(attempts), line.look_deadline)
    if not line.answering:
        await line.close()  # A peer that vanished without closing looks like silence.
    for (baud, _), alike in sorted(attempts.items(), key=lambda attempt: attempt[0] != known):
        await line.open(baud)
        try:
            info = await alike[0].identify(deadline)
        except NoAnswer:
            continue
        driver = next((driver for driver in alike if driver.recognises(info)), alike[0])
        return Found(driver, info, baud if rated else None)
    if config.model == AUTO and len(drivers) < len(MODELS):
        raise NothingFits(models=" or ".join(d.name for d in drivers), port=shown(line.port))
    raise NothingFound(port=shown(line.port))
