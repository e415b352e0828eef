"""The site key and what was done to each card, as values and as they are stored."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Self

from .. import schema
from ..cards.identity import Uid
from ..cards.issued import Issued, SiteKey
from ..cards.issued.site_key import MAX_VERSION, known_format

FORMAT_VERSION = 1


class Standing(StrEnum):
    VALID = "valid"
    # Kept, since a copy from before the reset would still have good keys.
    RESET = "reset"
    REVOKED = "revoked"


@dataclass(frozen=True, slots=True)
class Entry:
    """Whatever doors have learnt about the card before `epoch` no longer counts."""

    standing: Standing = Standing.VALID
    epoch: float = 0
    issued: Issued | None = None

    def to_json(self) -> dict[str, Any]:
        issued = self.issued and self.issued.to_json()
        return {"standing": self.standing.value, "epoch": self.epoch, "issued": issued}

    @classmethod
    def from_json(cls, raw: object) -> Self:
        return cls(**_ENTRY(raw))


@dataclass(frozen=True, slots=True)
class Contents:
    """`exported` is the newest version of the key that has been exported."""

    key: SiteKey | None = None
    cards: Mapping[Uid, Entry] = field(default_factory=dict)
    exported: int = 0

    def to_json(self) -> dict[str, Any]:
        """With the secrets in the clear."""
        return {
            "format": FORMAT_VERSION,
            "key": self.key and self.key.to_json(),
            "cards": {str(uid): entry.to_json() for uid, entry in self.cards.items()},
            "exported": self.exported,
        }

    @classmethod
    def from_json(cls, raw: object) -> Self:
        """A check, for `schema.validate`."""
        given = _CONTENTS(known_format(raw, FORMAT_VERSION))
        cards = {Uid.parse(uid): entry for uid, entry in given["cards"].items()}
        return cls(given.get("key"), cards, given["exported"])


_ENTRY = schema.section(
    {"standing": schema.choice(list(Standing)), "epoch": schema.number(0, 1e12)},
    {"issued": Issued.from_json},
)
_CONTENTS = schema.section(
    {"cards": schema.by_id(Entry.from_json), "exported": schema.integer(0, MAX_VERSION)},
    {"key": SiteKey.from_json},
)
