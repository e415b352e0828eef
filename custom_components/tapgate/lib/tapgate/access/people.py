"""People and their cards."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

import voluptuous as vol

from .. import schema
from ..cards.identity import Uid
from ..errors import Invalid
from ..schema import identifier, many

MAX_USES = 1_000_000
_MOMENT = re.compile(
    r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)"
    r"(?:[T ]+(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?(Z|[+-]\d\d:?\d\d)?)?",
    re.ASCII | re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class Person:
    """The window includes its start and excludes its end. Without an offset, both are local."""

    id: str
    name: str
    cards: tuple[Uid, ...] = ()
    lost_cards: tuple[Uid, ...] = ()
    groups: frozenset[str] = frozenset()
    valid_from: datetime | None = None
    valid_until: datetime | None = None
    max_uses: int | None = None
    disabled: bool = False


def card(raw: object) -> Uid:
    uid = Uid.parse(raw)
    if uid.is_random:
        raise ValueError(f"{uid} is a random UID, as a phone makes up anew at each tap")
    return uid


def moment(raw: object, *, day_ends: bool = False) -> datetime:
    """A date and a time. A bare date is that day's start, or with `day_ends` its end."""
    typed = raw.isoformat() if isinstance(raw, date) else str(raw).strip()
    try:
        if not (match := _MOMENT.fullmatch(typed)) or not 1970 < int(match[1]) <= 9999:
            raise ValueError
        year, month, day, hour, minute, second = (int(part or 0) for part in match.groups()[:6])
        if (hour, minute, second) == (24, 0, 0) or (match[4] is None and day_ends):
            hour, days = 0, 1
        else:
            days = 0
        offset = (match[7] or "").upper()
        written = f"{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{offset}"
        parsed = datetime.fromisoformat(written)
    except ValueError:
        raise ValueError("expected a date such as 2026-12-31, or 2026-12-31 17:30") from None
    # People write 9999-12-31 for never, and the day after it does not exist.
    return parsed.replace(year=9000, day=1) if year > 9000 else parsed + timedelta(days)


def moment_ending(raw: object) -> datetime:
    return moment(raw, day_ends=True)


FIELDS: Mapping[str, schema.Check[Any]] = {
    "name": lambda raw: schema.bounded_text(raw, 200),
    "cards": many(card),
    "lost_cards": many(card),
    "groups": many(identifier),
    "valid_from": moment,
    "valid_until": moment_ending,
    "max_uses": schema.integer(0, MAX_USES),
    "disabled": schema.flag,
}
_PERSON = schema.section({}, FIELDS)


def _person_fields(raw: object) -> dict[str, Any]:
    given = _PERSON(raw)
    start, end = given.get("valid_from"), given.get("valid_until")
    if start and end and start.utcoffset() == end.utcoffset() and end <= start:
        raise vol.Invalid("must come after valid_from", ["valid_until"])
    return {**given, "groups": frozenset(given.get("groups", ()))}


def parse_people(raw: object) -> dict[str, Person]:
    return {
        person_id: Person(**{"id": person_id, "name": person_id, **given})
        for person_id, given in schema.by_id(_person_fields)(raw).items()
    }


def holders_of(people: Mapping[str, Person]) -> dict[Uid, Person]:
    """Raises `Invalid` for a card that two people have. A lost card stays its owner's."""
    holders: dict[Uid, Person] = {}
    for person in people.values():
        for field, cards in (("cards", person.cards), ("lost_cards", person.lost_cards)):
            for index, uid in enumerate(cards):
                if (other := holders.setdefault(uid, person)) is not person:
                    place = ("people", person.id, field, index)
                    raise Invalid(place, f"card {uid} already belongs to {other.id}")
    return holders
