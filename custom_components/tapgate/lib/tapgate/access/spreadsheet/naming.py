"""Finds the id of a row that has only a name."""

import unicodedata
from functools import cached_property

from ...schema import MAX_ID_LENGTH
from .problems import quote
from .records import People

GIVE_AN_ID = "give the row an id, in a column named id"


def id_from(name: str) -> str:
    """`Ada Lovelace` is `ada_lovelace`. Letters, digits and marks of any script stay."""
    kept = (c if unicodedata.category(c)[0] in "LNM" else " " for c in _folded(name))
    return "_".join("".join(kept).split())[:MAX_ID_LENGTH]


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).lower().split())


class Directory:
    """The known people, by name."""

    def __init__(self, known: People) -> None:
        self._known = known

    def id_of(self, name: str) -> str:
        """Raises `ValueError` where the row could be taken for someone else."""
        namesakes = self._by_name.get(_folded(name), [])
        if len(namesakes) > 1:
            raise ValueError(f"{quote(name)} may be {' or '.join(namesakes[:5])}; {GIVE_AN_ID}")
        if namesakes:
            return namesakes[0]
        if not (derived := id_from(name)):
            raise ValueError(f"{quote(name)} has no letter or digit to make an id of; {GIVE_AN_ID}")
        if derived in self._known and id_from(other := self._name_of(derived)) != derived:
            raise ValueError(
                f"{quote(name)} would get the id {derived}, which {quote(other)} has; {GIVE_AN_ID}"
            )
        return derived

    def _name_of(self, person_id: str) -> str:
        return str((self._known[person_id] or {}).get("name") or person_id)

    @cached_property
    def _by_name(self) -> dict[str, list[str]]:
        by_name: dict[str, list[str]] = {}
        for person_id in self._known:
            by_name.setdefault(_folded(self._name_of(person_id)), []).append(person_id)
        return by_name
