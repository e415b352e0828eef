"""Who may open which door, as values."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..cards.identity import Uid
from ..cards.keys import Keyring
from ..errors import Invalid
from .locks import LockSpec
from .people import Person
from .proof import Proof


@dataclass(frozen=True, slots=True)
class Rule:
    doors: tuple[str, ...]
    people: frozenset[str]
    groups: frozenset[str]

    def names(self, person: Person) -> bool:
        return person.id in self.people or not self.groups.isdisjoint(person.groups)


@dataclass(frozen=True, slots=True)
class DoorPolicy:
    id: str
    name: str
    readers: tuple[str, ...]
    lock: LockSpec | None
    unlock_seconds: float
    proof: Proof | None


@dataclass(frozen=True, slots=True)
class Policy:
    keys: Keyring = field(default_factory=Keyring)
    doors: Mapping[str, DoorPolicy] = field(default_factory=dict)
    people: Mapping[str, Person] = field(default_factory=dict)
    rules: tuple[Rule, ...] = ()
    holders: Mapping[Uid, Person] = field(default_factory=dict)
    # What is probably a mistake, but harms nothing.
    warnings: tuple[Invalid, ...] = ()
