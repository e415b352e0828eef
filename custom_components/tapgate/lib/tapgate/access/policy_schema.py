"""Reading a policy from what a person wrote."""

from collections.abc import Iterator, Mapping
from typing import Any

import voluptuous as vol

from .. import schema
from ..cards.keys import Keyring
from ..cards.radio import Capability
from ..errors import Invalid, Place
from ..schema import Check, identifier, many
from .locks import PULSE, LockKind, lock_spec
from .people import Person, holders_of, parse_people
from .policy import DoorPolicy, Policy, Rule
from .proof import requirement

SECTIONS = ("doors", "people", "rules")
_UNLOCK_SECONDS = 5.0
_PULSE_SECONDS, _MAX_PULSE_SECONDS = 2.0, 2.5


def parse_policy(raw: object, keys: Keyring, lock_kinds: Mapping[str, LockKind]) -> Policy:
    """Parse the sections in `SECTIONS`, or raise `Invalid`. Readers are checked apart."""
    sections = {
        "doors": schema.by_id(_door(keys, lock_kinds)),
        "people": parse_people,
        "rules": many(_rule),
    }
    given = schema.validate(schema.section({}, sections), raw)
    doors = {
        name: DoorPolicy(**{"id": name, "name": name, **door})
        for name, door in given.get("doors", {}).items()
    }
    people = given.get("people", {})
    rules: tuple[Rule, ...] = given.get("rules", ())
    for index, rule in enumerate(rules):
        for door in rule.doors:
            if door not in doors:
                problem = f"there is no door {door}; {schema.one_of(doors, door)}"
                raise Invalid(("rules", index, "doors"), problem)
    warnings = tuple(_warnings(doors, people, rules))
    return Policy(keys, doors, people, rules, holders_of(people), warnings)


def check_readers(policy: Policy, readers: Mapping[str, frozenset[Capability]]) -> None:
    """Raise `Invalid` unless each reader exists and can do what the policy asks of it."""
    for place, name, needs in reader_uses(policy):
        if name not in readers:
            raise Invalid(place, f"there is no reader {name}; {schema.one_of(readers, name)}")
        if needs and needs not in readers[name]:
            raise Invalid(place, f"this needs {needs}, which reader {name} does not support")


def reader_uses(policy: Policy) -> Iterator[tuple[Place, str, Capability | None]]:
    """Each mention of a reader: its place, the reader, and what it must be able to do."""
    for door in policy.doors.values():
        for name in door.readers:
            yield ("doors", door.id, "reader"), name, door.proof.needs if door.proof else None
        if door.lock and door.lock.kind == PULSE:
            yield ("doors", door.id, "lock", PULSE), door.lock.target, Capability.PULSE


def _door(keys: Keyring, lock_kinds: Mapping[str, LockKind]) -> Check[dict[str, Any]]:
    fields = schema.section(
        {},
        {
            "name": identifier,
            "reader": many(identifier),
            "lock": lock_spec(lock_kinds),
            "unlock_seconds": schema.number(0.1, 3600),
            "require": requirement(keys),
        },
    )

    def check(raw: object) -> dict[str, Any]:
        door = fields(raw)
        schema.refuse_empty(raw, "require", "write uid, or a mapping with sector and key")
        lock = door.setdefault("lock", None)
        pulsed = lock is not None and lock.kind == PULSE
        seconds = door.setdefault("unlock_seconds", _PULSE_SECONDS if pulsed else _UNLOCK_SECONDS)
        if pulsed and seconds > _MAX_PULSE_SECONDS:
            problem = f"a pulse lock stays open for {_MAX_PULSE_SECONDS} seconds at most"
            raise vol.Invalid(problem, ["unlock_seconds"])
        door["readers"] = tuple(dict.fromkeys(door.pop("reader", ())))
        door["proof"] = door.pop("require", None)
        return door

    return check


_RULE = schema.section(
    {"doors": many(identifier)}, {"people": many(identifier), "groups": many(identifier)}
)


def _rule(raw: object) -> Rule:
    given = _RULE(raw)
    if "people" not in given and "groups" not in given:
        raise ValueError("expected groups or people, to say whom the rule lets in")
    people, groups = (frozenset(given.get(key, ())) for key in ("people", "groups"))
    return Rule(given["doors"], people, groups)


def _warnings(
    doors: Mapping[str, DoorPolicy], people: Mapping[str, Person], rules: tuple[Rule, ...]
) -> Iterator[Invalid]:
    for door in doors.values():
        if door.lock is None:
            yield Invalid(("doors", door.id), "has no lock, so it only reports its decisions")
    groups = {group for person in people.values() for group in person.groups}
    for index, rule in enumerate(rules):
        for name in sorted(rule.people.difference(people)):
            yield Invalid(("rules", index, "people"), f"there is no person {name}")
        for name in sorted(rule.groups - groups):
            yield Invalid(("rules", index, "groups"), f"nobody is in group {name}")
