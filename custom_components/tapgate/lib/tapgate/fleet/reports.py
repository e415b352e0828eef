"""Checks of what a gateway tells. It hangs outside a door, and may have been tampered with.

Fields that a newer gateway adds are left out, or passed on if they are only shown.
"""

from collections.abc import Collection, Mapping
from datetime import datetime
from typing import Any, TypeVar

import voluptuous as vol

from .. import schema
from ..access.database import Record
from ..access.door_events import Mode
from ..access.names import READERS, at_gateway, gateway_of
from ..access.people import MAX_USES
from ..access.tallies import Tally
from ..cards.identity import Uid
from ..cards.issued import Issued
from ..readers.config import ReaderConfig
from ..readers.models import parse_reader
from ..schema import Check, flag, identifier, many
from . import topics

T = TypeVar("T")

# Readers and doors together.
MAX_PARTS = 200
_MAX_ITEMS, _MAX_TEXT = 200, 2000
_TEXTS = ("reason", "person", "door", "reader", "by", "mode", "card_type", "direction")
_CONFIG = ("model", "beep", "scan_mode", "families")
# Far enough below the vault's limit that a later stamp can always be made, and stored.
_STAMP = schema.number(0, 1e11)


def checked(check: Check[T], raw: object) -> T | None:
    try:
        return check(raw)
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, vol.Invalid):
        return None


def line(raw: object) -> str:
    return schema.bounded_text(raw, _MAX_TEXT)


def plain(raw: Any, depth: int = 3) -> Any:
    """JSON that any front end can store and show."""
    if isinstance(raw, str):
        return line(raw)
    if raw is None or (isinstance(raw, int | float) and abs(raw) < 2**53):
        return raw
    if not depth or len(raw) > _MAX_ITEMS:
        raise ValueError
    if isinstance(raw, list):
        return [plain(item, depth - 1) for item in raw]
    return {line(key): plain(value, depth - 1) for key, value in raw.items()}


def record(raw: Any) -> Record:
    fields: Record = plain(raw, 2)
    time = datetime.fromisoformat(fields["time"])
    if time.tzinfo is None or not 0 <= time.timestamp() < 1e11:
        raise ValueError
    if not all(isinstance(fields.get(name), str | None) for name in _TEXTS):
        raise ValueError
    if fields.get("uid") is not None:
        fields["uid"] = str(Uid.parse(fields["uid"]))
    return {**fields, "event_type": identifier(fields["event_type"])}


def part(key: str, raw: Any) -> Any:
    """One entry of a gateway's state. None if it makes no sense."""
    kind, name = gateway_of(key), at_gateway(key)
    if kind in ("reader", "door") and checked(topics.level, name) == name:
        return checked(_reader if kind == "reader" else _door, raw)
    if key == "problems":
        return checked(lambda listed: [*map(line, listed[:_MAX_ITEMS])], raw)
    return checked(_health, raw) if key == "health" else None


def tally(kind: Tally, key: str, raw: Any, areas: Collection[str]) -> Any:
    """None if it makes no sense. Of presence, only what is about these areas."""
    if kind is Tally.USES:
        return checked(_uses, raw)
    if kind is Tally.CARD:
        return checked(_mark, raw) if str(Uid.parse(key)) == key else None
    return checked(lambda seen: {a: _seen(*seen[a]) for a in areas if a in seen}, raw)


def _reader(raw: Any) -> dict[str, Any]:
    """The config becomes the hub's own, so it must name no port and no other reader."""
    raw = plain(raw)
    config = {name: raw["config"][name] for name in _CONFIG}
    if checked(parse_reader, {**config, "port": "remote"}) is None:
        config = {name: getattr(ReaderConfig(""), name) for name in _CONFIG}
    name, firmware, date = raw["info"] or ("", "", "")
    return {
        "config": config,
        **{name: flag(raw[name]) for name in ("online", "present", "drives_lock")},
        "capabilities": many(line)(raw["capabilities"]),
        "info": [line(name), line(firmware), line(date)],
        "settings": {setting: int(value) for setting, value in raw["settings"].items()},
    }


def _door(raw: Any) -> dict[str, Any]:
    raw = plain(raw)
    allowed: Mapping[str, Check[Any]] = {
        "name": identifier,
        "unlock_seconds": schema.number(0.1, 3600),
        "require": schema.choice(("issued", "aes")),
    }
    return {
        "mode": Mode(raw["mode"]),
        "open": None if raw["open"] is None else flag(raw["open"]),
        **{option: many(topics.level)(raw[option]) for option in READERS},
        "suggested": {k: allowed[k](v) for k, v in raw["suggested"].items() if k in allowed},
    }


def _health(raw: Any) -> dict[str, float]:
    return {name: value for name, value in plain(raw).items() if isinstance(value, int | float)}


def _uses(raw: Any) -> list[Any]:
    (epoch, counts), count = raw, schema.integer(0, 1000 * MAX_USES)
    return [_STAMP(epoch), {line(k): [count(a), count(b)] for k, (a, b) in counts.items()}]


def _seen(learnt: object, entered: object) -> list[float | None]:
    return [_STAMP(learnt), None if entered is None else _STAMP(entered)]


def _mark(raw: Any) -> dict[str, Any]:
    issued = Issued.from_json(raw["issued"]).to_json()
    return {"epoch": _STAMP(raw["epoch"]), "blocked": flag(raw["blocked"]), "issued": issued}
