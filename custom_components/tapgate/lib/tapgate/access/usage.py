"""What a decision depends on besides the policy: counts, who is in, lockdowns and conditions."""

from collections.abc import Collection, Iterable

from .clock import Clock
from .inputs import Inputs
from .journal import Journal
from .tallies import Tallies, Tally
from .vault import Vault
from .wiring import Spec

_LOCKDOWN = "lockdown"
_NEVER = (0, None)


class Usage:
    """A change counts at once, and reaches the disk with the next record."""

    def __init__(
        self, journal: Journal, tallies: Tallies, clock: Clock, inputs: Inputs, vault: Vault
    ) -> None:
        self.vault = vault
        # People's counts and areas that other computers change too, while those are out of reach.
        self.stale_people: Collection[str] = ()
        self.stale_areas: Collection[str] = ()
        self._journal = journal
        self._tallies = tallies
        self._clock = clock
        self._inputs = inputs
        # By area, from when it is first counted, so that a tap does not go through everybody.
        self._counted: dict[str, set[str]] = {}
        tallies.changed.subscribe(self._recount)
        journal.loaded.subscribe(lambda _: self._counted.clear())

    @property
    def counts_are_whole(self) -> bool:
        return self._journal.is_whole

    def is_on(self, condition: Spec) -> bool:
        return bool(self._inputs.level(condition))

    def uses(self, person: str) -> int:
        _, counts = self._tallies.of(Tally.USES).get(person, (0, {}))
        return max(0, sum(spent - refunded for spent, refunded in counts.values()))

    def count_use(self, person: str, *, refund: bool = False) -> None:
        epoch, counts = self._tallies.of(Tally.USES).get(person, (0, {}))
        here = self._journal.id or ""
        spent, refunded = counts.get(here, (0, 0))
        ours = [spent, refunded + 1] if refund else [spent + 1, refunded]
        self._tallies.merge(Tally.USES, person, [epoch, {here: ours}])

    def reset_uses(self, person: str) -> None:
        epoch, _ = self._tallies.of(Tally.USES).get(person, (0, {}))
        self._tallies.merge(Tally.USES, person, [self._clock.after(epoch), {}])

    def in_lockdown(self, door: str) -> bool:
        return door in self._journal.state(_LOCKDOWN)

    def set_lockdown(self, door: str, on: bool) -> None:
        self._journal.stage((_LOCKDOWN, door, on or None))

    def entered(self, person: str, area: str) -> float | None:
        """When the person went in, if they have not come out since."""
        when: float | None = self._tallies.of(Tally.PRESENCE).get(person, {}).get(area, _NEVER)[1]
        return when

    def set_entered(self, person: str, area: str, when: float | None) -> None:
        learnt, _ = self._tallies.of(Tally.PRESENCE).get(person, {}).get(area, _NEVER)
        self._tallies.merge(Tally.PRESENCE, person, {area: [self._clock.after(learnt), when]})

    def inside(self, area: str) -> list[str]:
        seen = self._tallies.of(Tally.PRESENCE).items()
        return [person for person, areas in seen if areas.get(area, _NEVER)[1] is not None]

    def count_inside(self, area: str) -> int:
        if area not in self._counted:
            self._counted[area] = set(self.inside(area))
        return len(self._counted[area])

    def _recount(self, change: tuple[Tally, str]) -> None:
        tally, person = change
        if tally is Tally.PRESENCE:
            for area, people in self._counted.items():
                (people.discard if self.entered(person, area) is None else people.add)(person)

    def clear_presence(self, people: Iterable[str] | None = None) -> None:
        """Count these people as out, or else everybody."""
        seen = self._tallies.of(Tally.PRESENCE)
        for person in tuple(seen if people is None else people):
            for area in seen.get(person, ()):
                self.set_entered(person, area, None)

    def keep_only(self, people: Collection[str]) -> None:
        """A new person under an old id starts afresh."""
        for tally in (Tally.USES, Tally.PRESENCE):
            for person in [name for name in self._tallies.of(tally) if name not in people]:
                self._tallies.forget(tally, person)
