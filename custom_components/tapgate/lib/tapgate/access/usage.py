"""What a decision depends on besides the policy: counts, who is in, lockdowns and conditions."""

from collections.abc import Collection, Iterable

from ..events import Broadcast
from .inputs import Inputs
from .journal import Journal
from .wiring import Spec

# Kinds of state in the journal.
_USES, _INSIDE, _LOCKDOWN = "uses", "inside", "lockdown"


class Usage:
    """A change counts at once, and reaches the disk with the next record."""

    def __init__(self, journal: Journal, inputs: Inputs) -> None:
        self._journal = journal
        self._inputs = inputs
        self.moved: Broadcast[None] = Broadcast()

    @property
    def counts_are_whole(self) -> bool:
        return self._journal.is_whole

    def is_on(self, condition: Spec) -> bool:
        return bool(self._inputs.level(condition))

    def uses(self, person: str) -> int:
        return int(self._journal.state(_USES).get(person, 0))

    def set_uses(self, person: str, count: int) -> None:
        self._journal.stage((_USES, person, max(count, 0) or None))

    def in_lockdown(self, door: str) -> bool:
        return door in self._journal.state(_LOCKDOWN)

    def set_lockdown(self, door: str, on: bool) -> None:
        self._journal.stage((_LOCKDOWN, door, on or None))

    def entered(self, person: str, area: str) -> float | None:
        """When the person went in, if they have not come out since."""
        when: float | None = self._journal.state(_INSIDE).get(person, {}).get(area)
        return when

    def set_entered(self, person: str, area: str, when: float | None) -> None:
        areas = {**self._journal.state(_INSIDE).get(person, {}), area: when}
        kept = {name: time for name, time in areas.items() if time is not None}
        self._journal.stage((_INSIDE, person, kept or None))
        self.moved.send(None)

    def inside(self, area: str) -> list[str]:
        return [person for person, areas in self._journal.state(_INSIDE).items() if area in areas]

    def clear_presence(self, people: Iterable[str] | None = None) -> None:
        """Count these people as out, or else everybody."""
        named = self._journal.state(_INSIDE) if people is None else people
        self._journal.stage(*[(_INSIDE, person, None) for person in named])
        self.moved.send(None)

    def keep_only(self, people: Collection[str]) -> None:
        """A new person under an old id starts afresh."""
        for person in [name for name in self._journal.state(_USES) if name not in people]:
            self.set_uses(person, 0)
        self.clear_presence([name for name in self._journal.state(_INSIDE) if name not in people])
