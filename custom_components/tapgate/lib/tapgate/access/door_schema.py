"""Reading one door of a policy."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import voluptuous as vol

from .. import schema
from ..cards.keys import Keyring
from ..schema import Check, identifier, many
from .inputs import InputKind, input_spec
from .locks import PULSE, LockKind, lock_spec, relocks_itself
from .names import WIRING, gateway_of
from .policy import Alarm
from .proof import requirement
from .schedules import Schedule

_UNLOCK_SECONDS = 5.0
_PULSE_SECONDS, _MAX_PULSE_SECONDS = 2.0, 2.5
_FIELD_NAMES = {
    "reader": "readers",
    "exit_reader": "exit_readers",
    "tag_reader": "tag_readers",
    "require": "proof",
    "lockdown_group": "lockdown_groups",
}
_ALARM = schema.section(
    {}, {"denials": schema.integer(2, 1000), "seconds": schema.number(1, 86400)}
)


@dataclass(frozen=True)
class Hardware:
    """What a front end lets a policy name."""

    locks: Mapping[str, LockKind]
    inputs: Mapping[str, InputKind]
    tag_readers: bool = False
    # Areas with an exit reader on another computer.
    counted_areas: frozenset[str] = frozenset()


def door_fields(
    keys: Keyring, hardware: Hardware, schedules: Mapping[str, Schedule], door_id: str
) -> Check[dict[str, Any]]:
    """A check that gives the arguments of a `DoorPolicy`."""
    fields = schema.section(
        {},
        {
            "name": identifier,
            "reader": _readers,
            "exit_reader": _readers,
            **({"tag_reader": _readers} if hardware.tag_readers else {}),
            "lock": lock_spec(hardware.locks),
            "unlock_seconds": schema.number(0.1, 3600),
            "require": requirement(keys),
            "contact": input_spec(hardware.inputs),
            "exit_button": input_spec(hardware.inputs),
            "emergency_release": input_spec(hardware.inputs),
            "held_open_seconds": schema.number(0, 86400),
            "unlock_schedule": schema.member(schedules, "schedule"),
            "lockdown_group": many(identifier),
            "area": identifier,
            "passback_minutes": schema.number(0.01, 525_600),
            "alarm": _alarm,
        },
    )

    def check(raw: object) -> dict[str, Any]:
        door = fields(raw)
        schema.refuse_empty(raw, "require", "write uid, or what the card must prove")
        if gateway := gateway_of(door_id):
            _check_remote(door, gateway)
        else:
            _check_lock(door)
        if both := set(door.get("reader", ())) & set(door.get("exit_reader", ())):
            raise vol.Invalid(f"{min(both)} is this door's entry reader too", ["exit_reader"])
        if door.get("tag_reader") and door.get("require"):
            problem = "such a reader gives only a UID, so the door cannot require more"
            raise vol.Invalid(problem, ["tag_reader"])
        return {_FIELD_NAMES.get(name, name): value for name, value in door.items()}

    return check


def _check_remote(door: dict[str, Any], gateway: str) -> None:
    door.setdefault("unlock_seconds", _UNLOCK_SECONDS)
    for option in (*WIRING, "tag_reader"):
        if option in door:
            problem = f"an id with / is a gateway's door, wired in the file of gateway {gateway}"
            raise vol.Invalid(problem, [option])


def _check_lock(door: dict[str, Any]) -> None:
    lock: Any = door.get("lock")
    pulsed = lock is not None and lock.kind == PULSE
    if pulsed and gateway_of(lock.target):
        problem = "this reader is a gateway's, so the door belongs in that gateway's file"
        raise vol.Invalid(problem, ["lock"])
    seconds = door.setdefault("unlock_seconds", _PULSE_SECONDS if pulsed else _UNLOCK_SECONDS)
    if pulsed and seconds > _MAX_PULSE_SECONDS:
        problem = f"a pulse lock stays open for {_MAX_PULSE_SECONDS} seconds at most"
        raise vol.Invalid(problem, ["unlock_seconds"])
    for option in ("unlock_schedule", "emergency_release"):
        if option in door and (lock is None or relocks_itself(lock)):
            problem = "needs a lock that can be held open: not a pulse, nor one that relocks itself"
            raise vol.Invalid(problem, [option])


def _readers(raw: object) -> tuple[str, ...]:
    return tuple(dict.fromkeys(many(identifier)(raw)))


def _alarm(raw: object) -> Alarm | None:
    if isinstance(raw, Mapping):
        return Alarm(**_ALARM(raw))
    return Alarm() if schema.flag(raw) else None
