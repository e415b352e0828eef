"""Changes to people as they are written. Each returns new people, or raises."""

from collections.abc import Mapping
from typing import Any

from .. import schema
from ..cards.identity import Uid
from ..errors import Invalid
from .keeper import Written
from .people import FIELDS

_CARD_LISTS = ("cards", "lost_cards")


def with_fields(people: Written, person: str, fields: Mapping[str, Any]) -> Written:
    """Add a person or change some of their fields. An empty value removes the field."""
    people = _by_id(people)
    merged = {**(people.get(person) or {}), **fields}
    kept = {name: value for name, value in merged.items() if value not in (None, "", [])}
    return {**people, person: kept}


def without_person(people: Written, person: str) -> Written:
    return {name: written for name, written in _by_id(people).items() if name != person}


def with_card(people: Written, person: str, card: Uid, place: str | None) -> Written:
    """Move a card to the person's `cards` or `lost_cards`, or with None take it away."""
    if person not in (people := _by_id(people)):
        raise Invalid(["person"], f"there is no person {person}; {schema.one_of(people, person)}")
    lists = {name: FIELDS[name]((people[person] or {}).get(name) or []) for name in _CARD_LISTS}
    fields = {
        name: [
            str(uid) for uid in (*(uid for uid in uids if uid != card), *[card] * (name == place))
        ]
        for name, uids in lists.items()
    }
    return with_fields(people, person, fields)


def _by_id(people: Written) -> Written:
    """A key may be written as a number, or with spaces around it."""
    return {str(name).strip(): written for name, written in people.items()}
