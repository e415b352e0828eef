"""Who may open which door and when, as values."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from ..cards.identity import Uid
from ..cards.keys import Keyring
from ..errors import Invalid
from .locks import relocks_itself
from .people import Person
from .proof import Proof
from .schedules import Schedule
from .wiring import Spec


@dataclass(frozen=True, slots=True)
class Rule:
    """`number` counts from 1, in the order of the policy. All of `when` must be on."""

    number: int
    doors: tuple[str, ...]
    people: tuple[str, ...] = ()
    groups: tuple[str, ...] = ()
    name: str | None = None
    schedule: Schedule | None = None
    when: tuple[Spec, ...] = ()


@dataclass(frozen=True, slots=True)
class Alarm:
    denials: int = 5
    seconds: float = 60


@dataclass(frozen=True, slots=True)
class DoorPolicy:
    id: str
    name: str
    unlock_seconds: float
    readers: tuple[str, ...] = ()
    exit_readers: tuple[str, ...] = ()
    tag_readers: tuple[str, ...] = ()
    lock: Spec | None = None
    proof: Proof | None = None
    contact: Spec | None = None
    exit_button: Spec | None = None
    emergency_release: Spec | None = None
    held_open_seconds: float = 30
    unlock_schedule: Schedule | None = None
    lockdown_groups: tuple[str, ...] = ()
    area: str = "inside"
    passback_minutes: float | None = None
    alarm: Alarm | None = Alarm()

    @property
    def can_hold(self) -> bool:
        return self.lock is not None and not relocks_itself(self.lock)

    @property
    def inputs(self) -> Iterator[Spec]:
        return filter(None, (self.contact, self.exit_button, self.emergency_release))


@dataclass(frozen=True, slots=True)
class Policy:
    keys: Keyring = field(default_factory=Keyring)
    doors: Mapping[str, DoorPolicy] = field(default_factory=dict)
    people: Mapping[str, Person] = field(default_factory=dict)
    schedules: Mapping[str, Schedule] = field(default_factory=dict)
    rules: tuple[Rule, ...] = ()
    keep_days: int | None = None
    holders: Mapping[Uid, Person] = field(default_factory=dict)
    # By door, then "people" or "groups", then the name.
    rules_naming: Mapping[tuple[str, str, str], list[Rule]] = field(default_factory=dict)
    # Areas with an exit reader on another computer.
    counted_elsewhere: frozenset[str] = frozenset()
    # What is probably a mistake, but harms nothing.
    warnings: tuple[Invalid, ...] = ()

    def rules_for(self, person: Person, door: str) -> list[Rule]:
        rules = [*self.rules_naming.get((door, "people", person.id), ())]
        for group in person.groups:
            rules += self.rules_naming.get((door, "groups", group), ())
        return sorted(rules, key=lambda rule: rule.number)

    @property
    def counted_areas(self) -> set[str]:
        """Who is in can be known only where people tap to leave."""
        return {
            door.area for door in self.doors.values() if door.exit_readers
        } | self.counted_elsewhere
