"""A raw person in one spelling, so that two can be compared and written."""

from collections.abc import Iterator, Mapping
from datetime import date
from functools import lru_cache
from typing import Any

from ... import schema
from ..people import FIELDS
from .problems import Problem

Record = dict[str, Any]
People = Mapping[str, Mapping[str, Any] | None]


def _remembering(check: schema.Check[Any]) -> schema.Check[Any]:
    """Dates are slow to parse, and repeat from person to person."""
    cached = lru_cache(2000)(check)
    return lambda raw: cached(raw) if isinstance(raw, str) else check(raw)


_MOMENTS = {field: _remembering(FIELDS[field]) for field in ("valid_from", "valid_until")}
_PERSON = schema.section({}, {**FIELDS, **_MOMENTS})


def tidy(person_id: str, raw: Mapping[str, Any] | None) -> Record:
    """Plain JSON values, without the fields that say nothing. Raises `Invalid`."""
    record: Record = {}
    for field, value in schema.validate(_PERSON, raw, ("people", person_id)).items():
        if raw and field in _MOMENTS:
            # As typed: parsing turns a last day into the start of the next.
            typed = raw[field]
            value = typed.isoformat() if isinstance(typed, date) else typed.strip()
        elif isinstance(value, tuple):
            value = list(dict.fromkeys(map(str, value)))
        if says_something(value):
            record[field] = value
    return record


def says_something(value: object) -> bool:
    """A `max_uses` of 0 does."""
    return value is not False and value not in (None, "", [])


def differences(person_id: str, old: Record, new: Record) -> list[str]:
    """The fields of two tidy records that differ in meaning."""

    def meaning(field: str, record: Record) -> object:
        value = record.get(field, person_id if field == "name" else None)
        if isinstance(value, list):
            return set(value)
        return _MOMENTS[field](value) if value and field in _MOMENTS else value

    return [
        field
        for field in FIELDS
        if old.get(field) != new.get(field) and meaning(field, old) != meaning(field, new)
    ]


def shared_cards(people: Mapping[str, Record], lines: Mapping[str, int]) -> Iterator[Problem]:
    """Names the later line of two; people without a line come first."""
    owners: dict[str, str] = {}
    for person_id in sorted(people, key=lambda person_id: lines.get(person_id, 0)):
        record = people[person_id]
        for uid in dict.fromkeys((*record.get("cards", ()), *record.get("lost_cards", ()))):
            if (owner := owners.setdefault(uid, person_id)) != person_id:
                where = f" on line {lines[owner]}" if owner in lines else ""
                problem = f"card {uid} of {person_id} already belongs to {owner}{where}"
                yield lines.get(person_id), problem
