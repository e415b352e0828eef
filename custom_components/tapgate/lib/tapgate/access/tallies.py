"""State that several computers change while apart, and that merges in any order."""

from collections.abc import Callable, Mapping
from enum import StrEnum
from typing import Any

from ..events import Broadcast
from .journal import Journal


class Tally(StrEnum):
    # By person: [epoch, {computer: [spent, refunded]}]. A reset starts a later epoch.
    USES = "uses"
    # By person: {area: [when this was learnt, when they went in or None]}.
    PRESENCE = "presence"
    # By UID: {"epoch", "blocked", "issued"}, which is how far the card is known to have got.
    CARD = "card"


def _merge_uses(ours: list[Any], theirs: list[Any]) -> list[Any]:
    if ours[0] != theirs[0]:
        return max(ours, theirs, key=lambda uses: uses[0])
    both = {
        name: [*map(max, ours[1].get(name, (0, 0)), theirs[1].get(name, (0, 0)))]
        for name in {**ours[1], **theirs[1]}
    }
    return [ours[0], both]


def _merge_presence(ours: dict[str, Any], theirs: dict[str, Any]) -> dict[str, Any]:
    later = {area: seen for area, seen in theirs.items() if seen[0] > ours.get(area, [0])[0]}
    return {**ours, **later}


def _merge_card(ours: dict[str, Any], theirs: dict[str, Any]) -> dict[str, Any]:
    def progress(mark: dict[str, Any]) -> tuple[Any, ...]:
        issued = mark["issued"]
        order = mark["epoch"], issued["serial"], mark["blocked"], issued["counter"]
        return *order, issued["key_version"]

    return max(ours, theirs, key=progress)


_MERGES: Mapping[Tally, Callable[[Any, Any], Any]] = {
    Tally.USES: _merge_uses,
    Tally.PRESENCE: _merge_presence,
    Tally.CARD: _merge_card,
}


class Tallies:
    """A change counts at once, and reaches the disk with the next record."""

    def __init__(self, journal: Journal) -> None:
        self._journal = journal
        self.changed: Broadcast[tuple[Tally, str]] = Broadcast()

    def of(self, tally: Tally) -> Mapping[str, Any]:
        return self._journal.state(tally)

    def merge(self, tally: Tally, key: str, value: Any) -> None:
        ours = self.of(tally).get(key)
        if (merged := value if ours is None else _MERGES[tally](ours, value)) != ours:
            self._journal.stage((tally, key, merged))
            self.changed.send((tally, key))

    def forget(self, tally: Tally, key: str) -> None:
        if key in self.of(tally):
            self._journal.stage((tally, key, None))
            self.changed.send((tally, key))
