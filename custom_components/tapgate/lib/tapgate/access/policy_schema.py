"""Reading a policy from what a person wrote."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from .. import schema
from ..cards.keys import Keyring
from ..cards.radio import Capability
from ..errors import Invalid, Place
from ..schema import Check, identifier, many
from .door_schema import Hardware, door_fields
from .inputs import input_spec
from .locks import PULSE
from .names import gateway_of
from .people import Person, holders_of, parse_people
from .policy import DoorPolicy, Policy, Rule
from .schedules import Holidays, Schedule, parse_spans

SECTIONS = ("doors", "people", "schedules", "holidays", "rules", "audit")
# A line may stand for hundreds of days, and a rule for each of its doors with each of its people.
MAX_SCHEDULE_LINES = 2000
MAX_RULE_PAIRS = 1_000_000
_SECTIONS = schema.section({}, dict.fromkeys(SECTIONS, lambda raw: raw))
_AUDIT = schema.section({}, {"keep_days": schema.integer(1, 36500)})


def parse_policy(raw: object, keys: Keyring, hardware: Hardware) -> Policy:
    """Parse the sections in `SECTIONS`, or raise `Invalid`. Readers are checked apart."""
    given = schema.validate(_SECTIONS, raw)

    def part(name: str, check: Check[Any], empty: object) -> Any:
        return schema.validate(check, given.get(name, empty), (name,))

    _limit_lines(given.get("schedules"), given.get("holidays", []))
    holidays = part("holidays", Holidays.parse, [])
    spans = part("schedules", schema.by_id(parse_spans), {})
    schedules = {name: Schedule(name, spans[name], holidays) for name in spans}
    door = partial(door_fields, keys, hardware, schedules)
    written = part("doors", schema.by_id(lambda raw: raw), {})
    fields = {k: schema.validate(door(k), raw, ("doors", k)) for k, raw in written.items()}
    doors = {name: DoorPolicy(**{"id": name, "name": name, **fields[name]}) for name in fields}
    people = part("people", parse_people, {})
    listed = part("rules", many(_rule(doors, schedules, hardware)), [])
    rules = tuple(Rule(number, **rule) for number, rule in enumerate(listed, 1))
    policy = Policy(
        keys,
        doors,
        people,
        schedules,
        rules,
        part("audit", _AUDIT, {}).get("keep_days"),
        holders_of(people),
        _index(rules),
        hardware.counted_areas,
        tuple(_warnings(doors, people, rules)),
    )
    counted = policy.counted_areas
    for each in doors.values():
        if each.passback_minutes and each.area not in counted:
            problem = f"needs an exit_reader on some door of the area {each.area}"
            raise Invalid(("doors", each.id, "passback_minutes"), problem)
    return policy


def check_readers(
    policy: Policy, readers: Mapping[str, frozenset[Capability]], old: Policy | None = None
) -> None:
    """Raise `Invalid` unless each reader exists and can do what the policy asks of it."""
    asked_before = set(reader_uses(old)) if old else ()
    for place, name, needs in reader_uses(policy):
        # A gateway may not have been heard from yet, and what it tells must block no revocation.
        if gateway_of(name) and (name not in readers or (place, name, needs) in asked_before):
            continue
        if name not in readers:
            raise Invalid(place, f"there is no reader {name}; {schema.one_of(readers, name)}")
        if needs and needs not in readers[name]:
            raise Invalid(place, f"this needs {needs}, which reader {name} does not support")


def reader_uses(policy: Policy) -> Iterator[tuple[Place, str, Capability | None]]:
    """Each mention of a reader: its place, the reader, and what it must be able to do."""
    for door in policy.doors.values():
        for name in door.readers:
            yield ("doors", door.id, "reader"), name, door.proof.needs if door.proof else None
        for name in door.exit_readers:
            yield ("doors", door.id, "exit_reader"), name, None
        if door.lock and door.lock.kind == PULSE:
            yield ("doors", door.id, "lock", PULSE), door.lock.target, Capability.PULSE


def _rule(
    doors: Mapping[str, DoorPolicy], schedules: Mapping[str, Schedule], hardware: Hardware
) -> Check[dict[str, Any]]:
    door = schema.member(doors, "door")
    fields = schema.section(
        {"doors": many(lambda raw: door(raw).id)},
        {
            "name": identifier,
            "people": many(identifier),
            "groups": many(identifier),
            "schedule": schema.member(schedules, "schedule"),
            "when": many(input_spec(hardware.inputs)),
        },
    )

    def check(raw: object) -> dict[str, Any]:
        given = fields(raw)
        for limit in ("schedule", "when"):
            schema.refuse_empty(raw, limit, "fill it in, or remove it to mean always")
        if "people" not in given and "groups" not in given:
            raise ValueError("expected groups or people, to say whom the rule lets in")
        return given

    return check


def _limit_lines(schedules: object, holidays: object) -> None:
    lists = (holidays, *(schedules.values() if isinstance(schedules, Mapping) else ()))
    if (
        sum(len(each) if isinstance(each, list | tuple) else 1 for each in lists)
        > MAX_SCHEDULE_LINES
    ):
        problem = f"with the holidays, more than the limit of {MAX_SCHEDULE_LINES:,} lines"
        raise Invalid(("schedules",), problem)


def _index(rules: tuple[Rule, ...]) -> dict[tuple[str, str, str], list[Rule]]:
    if sum(len(r.doors) * (len(r.people) + len(r.groups)) for r in rules) > MAX_RULE_PAIRS:
        problem = f"more than the limit of {MAX_RULE_PAIRS:,} pairs of a door and a name"
        raise Invalid(("rules",), f"{problem}; name groups in place of people")
    index: dict[tuple[str, str, str], list[Rule]] = {}
    for rule in rules:
        for door in rule.doors:
            for by, names in (("people", rule.people), ("groups", rule.groups)):
                for name in names:
                    index.setdefault((door, by, name), []).append(rule)
    return index


def _warnings(
    doors: Mapping[str, DoorPolicy], people: Mapping[str, Person], rules: tuple[Rule, ...]
) -> Iterator[Invalid]:
    groups = {group for person in people.values() for group in person.groups}
    for door in doors.values():
        if not gateway_of(door.id) and any(map(gateway_of, (*door.readers, *door.exit_readers))):
            problem = "uses a gateway's reader but is not in that gateway's file"
            yield Invalid(("doors", door.id), f"{problem}, so it needs the network to open")
        if door.lock is None and not gateway_of(door.id):
            yield Invalid(("doors", door.id), "has no lock, so it only reports its decisions")
        if door.tag_readers:
            problem = "such a reader may report what is written on a tag as its id"
            yield Invalid(("doors", door.id, "tag_reader"), f"{problem}, and anybody can write it")
        for name in sorted(set(door.lockdown_groups) - groups):
            yield Invalid(("doors", door.id, "lockdown_group"), f"nobody is in group {name}")
    for index, rule in enumerate(rules):
        for name in sorted(name for name in rule.people if name not in people):
            yield Invalid(("rules", index, "people"), f"there is no person {name}")
        for name in sorted(set(rule.groups) - groups):
            yield Invalid(("rules", index, "groups"), f"nobody is in group {name}")
