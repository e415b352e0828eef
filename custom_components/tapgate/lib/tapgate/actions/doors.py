"""Actions on doors, and on what they keep count of."""

import asyncio
from dataclasses import replace

from ..access.door_events import DoorControl, Mode
from ..access.people import Person
from ..access.policy import DoorPolicy
from ..errors import Invalid, Refused
from .action import Action, Call, Result, Subject
from .fields import DOOR, GATEWAY, PERSON, Choice, Field

_MODE = Field(
    "mode",
    "Mode",
    "normal also ends a scheduled opening early.",
    Choice((Mode.NORMAL, Mode.HELD_UNLOCKED, Mode.LOCKDOWN)),
    required=True,
)


class DoorNotRunning(Refused):
    template = "Door {door} is not running."


def _running(call: Call, door: DoorPolicy) -> DoorControl:
    if door.id not in call.site.all_doors:
        raise DoorNotRunning(door=door.id)
    return call.site.all_doors[door.id]


async def _unlock(call: Call, door: DoorPolicy) -> Result:
    await _running(call, door).unlock(call.by)
    return {}


async def _set_mode(call: Call, mode: Mode, door: DoorPolicy | None) -> Result:
    if door is None and mode is Mode.HELD_UNLOCKED:
        raise Invalid(["door"], "required, since doors are held open one at a time")
    doors = [_running(call, door)] if door else call.site.all_doors.values()
    # One door that is out of reach must not keep the others out of lockdown.
    changes = (each.set_mode(mode, call.by) for each in doors)
    for failure in await asyncio.gather(*changes, return_exceptions=True):
        if failure:
            raise failure
    return {}


async def _reset_uses(call: Call, person: Person) -> Result:
    call.site.usage.reset_uses(person.id)
    await call.site.record("uses_reset", person=person.id, by=call.by)
    return {}


async def _reset_presence(call: Call, person: Person | None) -> Result:
    call.site.usage.clear_presence([person.id] if person else None)
    await call.site.record("presence_reset", person=person and person.id, by=call.by)
    return {}


async def _trust_clock(call: Call) -> Result:
    call.site.clock.vouch()
    await call.site.record("clock_trusted", by=call.by)
    return {}


async def _dismiss(call: Call, door: DoorPolicy) -> Result:
    call.site.notices.dismiss(door)
    await call.site.record("notice_dismissed", door=door.id, by=call.by)
    return {}


ACTIONS = (
    Action(
        "unlock",
        "Unlock",
        "Opens a door for its usual time, and records who asked. Refused in lockdown.",
        Subject.SITE,
        _unlock,
        (DOOR,),
    ),
    Action(
        "set_door_mode",
        "Set door mode",
        "Holds a door unlocked, puts it in lockdown, or returns it to normal.",
        Subject.SITE,
        _set_mode,
        (_MODE, replace(DOOR, required=False, description="Without it, every door.")),
    ),
    Action(
        "reset_uses",
        "Reset uses",
        "Gives a person all of their max_uses again.",
        Subject.SITE,
        _reset_uses,
        (PERSON,),
    ),
    Action(
        "reset_presence",
        "Reset presence",
        "Counts a person as outside, which also lifts anti-passback for them.",
        Subject.SITE,
        _reset_presence,
        (replace(PERSON, required=False, description="Without it, everybody."),),
    ),
    Action(
        "dismiss_notice",
        "Dismiss notice",
        "Accepts that a door opens for a copied card, and hides the notice about it.",
        Subject.SITE,
        _dismiss,
        (DOOR,),
    ),
    Action(
        "trust_clock",
        "Trust the clock",
        "Says that the time is right, although the clock is not synchronised.",
        Subject.SITE,
        _trust_clock,
        (GATEWAY,),
    ),
)
