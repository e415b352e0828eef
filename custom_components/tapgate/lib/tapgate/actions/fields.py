"""The kinds of field that actions take. Front ends choose a selector or an option by kind."""

import base64
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from .. import schema
from ..cards.identity import Uid
from ..cards.keys import KeyType
from ..schema import Check


@dataclass(frozen=True)
class Number:
    low: float
    high: float
    unit: str | None = None
    whole: bool = True

    def __call__(self, raw: object) -> float:
        if self.whole:
            return schema.integer(int(self.low), int(self.high))(raw)
        return schema.number(self.low, self.high)(raw)


@dataclass(frozen=True)
class Choice:
    options: tuple[str, ...]

    def __call__(self, raw: object) -> str:
        return schema.choice(self.options)(raw)


@dataclass(frozen=True)
class Text:
    check: Check[Any] = schema.text

    def __call__(self, raw: object) -> Any:
        return self.check(raw)


class Secret(Text):
    """Text that a shell asks for, so that it stays out of the history and the process list."""


@dataclass(frozen=True)
class Flag:
    def __call__(self, raw: object) -> bool:
        return schema.flag(raw)


@dataclass(frozen=True)
class Nested:
    """A list or a mapping. A shell gives it as JSON or YAML."""

    check: Check[Any] = lambda raw: raw

    def __call__(self, raw: object) -> Any:
        return self.check(raw)


@dataclass(frozen=True)
class Several:
    """A list of texts. A shell repeats the option."""

    item: Check[Any]
    most: int

    def __call__(self, raw: object) -> tuple[Any, ...]:
        if isinstance(raw, list | tuple) and not 0 < len(raw) <= self.most:
            raise ValueError(f"expected 1 to {self.most} of them")
        return schema.many(self.item)(raw)


@dataclass(frozen=True)
class Document:
    """A file's content: text, or `{"base64": ...}` to keep its encoding. A shell names the file."""

    def __call__(self, raw: object) -> str | bytes:
        if not isinstance(raw, Mapping):
            return schema.text(raw)
        content: bytes = schema.section({"base64": _base64})(raw)["base64"]
        return content


def _base64(raw: object) -> bytes:
    try:
        return base64.b64decode(schema.text(raw), validate=True)
    except ValueError:
        raise ValueError("expected base64") from None


class Lookup(Enum):
    """Text that names something of the site's, and arrives at the handler as that thing."""

    KEY = auto()
    KEYS = auto()  # One or several.
    DOOR = auto()
    PERSON = auto()


Kind = Number | Choice | Text | Flag | Nested | Several | Document | Lookup


@dataclass(frozen=True)
class Field:
    """A field that is neither required nor has a default arrives as None."""

    name: str
    title: str
    description: str
    kind: Kind
    required: bool = False
    default: Any = None
    example: Any = None


MAX_KEYS = 100
KEY = Field(
    "key",
    "Key",
    "The name of a key, such as factory, mad or ndef.",
    Lookup.KEY,
    default="factory",
)
KEY_TYPE = Field(
    "key_type", "Key type", "Which of the sector's keys it is.", Choice(tuple(KeyType)), default="A"
)
CONFIRM = Field("confirm", "Confirm", "Go ahead with what cannot be undone.", Flag(), default=False)
DOOR = Field(
    "door", "Door", "The door's id in the policy.", Lookup.DOOR, required=True, example="front"
)
PERSON = Field(
    "person",
    "Person",
    "The person's id in the policy.",
    Lookup.PERSON,
    required=True,
    example="ada",
)
CARD = Field(
    "card", "Card", "The card's UID.", Text(Uid.parse), required=True, example="BD-32-30-63"
)
GATEWAY = Field(
    "gateway",
    "Gateway",
    "In Home Assistant: do it at this paired gateway instead.",
    Text(schema.identifier),
    example="hall",
)
# Every card action takes these two.
UID = Field("uid", "UID", "Act on this card only.", Text(Uid.parse), example="BD-32-30-63")
WAIT = Field(
    "wait", "Wait", "Seconds to wait for a card.", Number(0, 300, "s", whole=False), default=0
)
