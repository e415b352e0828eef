"""What a site remembers of a card that it issued, and what a proof makes of it."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any, Self

from ... import schema
from ..radio import Capability
from .site_key import MAX_VERSION, known_format

# Sector 0 has the maker's block, and those past 31 group their access bits differently.
SECTORS = range(1, 32)
# The last that every size of card has.
DEFAULT_SECTOR = 4
MAX_SERIAL = 2**40 - 1
MAX_COUNTER = 2**24 - 1
_FORMAT = 1

parse_sector = schema.integer(SECTORS[0], SECTORS[-1])


class Kind(StrEnum):
    CLASSIC = "classic"
    DESFIRE = "desfire"
    NTAG424 = "ntag424"

    @property
    def is_aes(self) -> bool:
        return self is not Kind.CLASSIC

    @property
    def needs(self) -> Capability:
        """What a reader must be able to do to issue, prove or reset such a card."""
        return Capability.APDU if self.is_aes else Capability.CLASSIC


@dataclass(frozen=True, slots=True)
class Issued:
    """How far a card is known to have got. The card may be further on, but never behind.

    It holds no secret. The sector, the serial and the counter are MIFARE Classic's alone.
    """

    kind: Kind
    key_version: int
    sector: int | None = None
    serial: int = 0
    counter: int = 0

    def cleared(self) -> Self:
        """After a suspected clone: trust whichever card of this issue is used next."""
        return replace(self, counter=0)

    def to_json(self) -> dict[str, Any]:
        # `asdict` copies deeply, which is slow for a vault of many cards.
        fields = {name: getattr(self, name) for name in self.__dataclass_fields__}
        return {"format": _FORMAT, **fields, "kind": self.kind.value}

    @classmethod
    def from_json(cls, raw: object) -> Self:
        """A check, for `schema.validate`."""
        issued = cls(**_STORED(known_format(raw, _FORMAT)))
        if issued.kind.is_aes != (issued.sector is None):
            raise ValueError("expected a sector for a classic card, and for no other")
        return issued


_STORED = schema.section(
    {
        "kind": schema.choice(list(Kind)),
        "key_version": schema.integer(1, MAX_VERSION),
        "serial": schema.integer(0, MAX_SERIAL),
        "counter": schema.integer(0, MAX_COUNTER),
    },
    {"sector": parse_sector},
)


@dataclass(frozen=True, slots=True)
class Genuine:
    """Store `issued` in place of the old one: the card is known to hold it."""

    issued: Issued


@dataclass(frozen=True, slots=True)
class Failed:
    """Nothing is to be stored. `why` is for a log, and holds no secret."""

    why: str


@dataclass(frozen=True, slots=True)
class CloneSuspected:
    """The card is authentic, but behind one that was seen before. It may be the original."""

    counter: int
    expected: int


Verdict = Genuine | Failed | CloneSuspected
