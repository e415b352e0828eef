"""How one reader is connected and set up."""

from dataclasses import dataclass
from enum import StrEnum

from ..cards.identity import Family

AUTO = "auto"
DEFAULT_SCAN_INTERVAL = 4
# Past half a second, most taps would fall between two looks.
SCAN_INTERVALS = range(2, 501)


class ScanMode(StrEnum):
    # The module looks by itself where it can, and its result is fetched.
    AUTO_SEARCH = "auto_search"
    # Each look is a live request. Unlike auto-search, it finds a card in a wallet of several.
    POLL = "poll"
    # The module sends each UID unasked. Cards can then be neither proved nor read.
    PUSH = "push"


@dataclass(frozen=True, slots=True)
class ReaderConfig:
    port: str
    model: str = AUTO
    baud: int | None = None
    address: int | None = None
    beep: bool = False
    scan_mode: ScanMode = ScanMode.AUTO_SEARCH
    # Milliseconds from one look at an empty field to the next, unless a look takes longer.
    scan_interval: int = DEFAULT_SCAN_INTERVAL
    families: tuple[Family, ...] = (Family.ISO14443A,)

    @property
    def scheme(self) -> str:
        """What stands before `://`. Empty for a serial device."""
        return self.port.partition("://")[0].lower() if "://" in self.port else ""
