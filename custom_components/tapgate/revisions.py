"""Edits that name what they replace, so that nobody's change is overwritten unseen."""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

from .errors import refusal

_EXPECTED_PEOPLE: ContextVar[str | None] = ContextVar("expected_people", default=None)


@dataclass(frozen=True)
class Change:
    """`was` is the value at `path` as the editor saw it. None stands for no value."""

    path: tuple[str, ...]
    was: Any = None
    value: Any = None


def changed(written: Mapping[str, Any], changes: Iterable[Change]) -> Mapping[str, Any]:
    """A policy with these changes, or a refusal if any of them is out of date."""
    for change in changes:
        written = _changed(written, change, 0)
    return written


def _changed(part: Any, change: Change, depth: int) -> dict[str, Any]:
    part, step = part or {}, change.path[depth]
    if not isinstance(part, Mapping):
        raise refusal("ha_conflict")
    if depth == len(change.path) - 1:
        if part.get(step) != change.was:
            raise refusal("ha_conflict")
        value = change.value
    # A section may be new, but changing a field must not bring back a person who was removed.
    elif depth and step not in part:
        raise refusal("ha_conflict")
    else:
        value = _changed(part.get(step), change, depth + 1)
    if value is None:
        return {name: kept for name, kept in part.items() if name != step}
    return {**part, step: value}


def revision_of(people: object) -> str:
    """Stands in for `was` where that would be all the people."""
    return hashlib.sha256(json.dumps(people, sort_keys=True).encode()).hexdigest()[:16]


@contextmanager
def expecting_people(revision: str | None) -> Iterator[None]:
    """Within this, an action may edit the people only if they are still at this revision."""
    token = _EXPECTED_PEOPLE.set(revision)
    try:
        yield
    finally:
        _EXPECTED_PEOPLE.reset(token)


def people_check() -> Callable[[object], None]:
    """What is expected here and now, as a check that another thread can run."""
    expected = _EXPECTED_PEOPLE.get()

    def check(people: object) -> None:
        if expected and expected != revision_of(people):
            raise refusal("ha_conflict")

    return check
