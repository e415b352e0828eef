"""Actions on doors."""

from ..access.policy import DoorPolicy
from .action import Action, Call, Channel, Result, Subject
from .fields import Field, Lookup

DOOR = Field(
    "door", "Door", "The door's id in the policy.", Lookup.DOOR, required=True, example="front"
)
# A shell command is a process of its own, and has no running doors.
RUNNING_SITE = frozenset(Channel) - {Channel.SHELL}


async def _unlock(call: Call, door: DoorPolicy) -> Result:
    await call.site.doors.unlock(door, call.by)
    return {}


ACTIONS = (
    Action(
        "unlock",
        "Unlock",
        "Opens a door for its usual time, and records who asked.",
        Subject.SITE,
        _unlock,
        (DOOR,),
        channels=RUNNING_SITE,
    ),
)
