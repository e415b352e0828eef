"""What a restore did, and what it left."""

from dataclasses import dataclass, field
from enum import Enum


class Skip(Enum):
    """Why something is left as it is."""

    UID = "holds the UID, and is never written"
    NOT_USER_MEMORY = "UID, lock bits, one-time bits or configuration: never restored"
    UNKNOWN = "unknown in the dump"
    KEY_UNKNOWN = "a key is unknown in the dump, so the card keeps its keys and access bits"
    NO_KEY = "no key opens the sector"
    NOT_PERMITTED = "the access bits let none of the keys write it"
    WOULD_FREEZE = "would freeze a sector whose data could not be written"
    PAGE_REFUSED = "the card refused it: it is locked or protected, or the card moved"

    @property
    def is_failure(self) -> bool:
        """Whether the dump had something for the card that the card did not get."""
        return self not in (Skip.UID, Skip.NOT_USER_MEMORY, Skip.UNKNOWN, Skip.KEY_UNKNOWN)


@dataclass
class Report:
    """What became of each block or page, by number. One that was written was also read back."""

    written: list[int] = field(default_factory=list)
    unchanged: list[int] = field(default_factory=list)
    skipped: dict[int, Skip] = field(default_factory=dict)

    @property
    def is_complete(self) -> bool:
        return not any(skip.is_failure for skip in self.skipped.values())
