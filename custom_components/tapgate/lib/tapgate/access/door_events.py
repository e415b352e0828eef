"""What doors tell."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol

from .database import Record

GRANTED, DENIED = "access_granted", "access_denied"
DOOR_EVENT_TYPES = (GRANTED, DENIED)


class Mode(StrEnum):
    NORMAL = "normal"
    HELD_UNLOCKED = "held_unlocked"
    LOCKDOWN = "lockdown"
    EMERGENCY = "emergency"


class Happening(StrEnum):
    """All that is recorded of a door besides its decisions."""

    OPENED = "door_opened"
    CLOSED = "door_closed"
    FORCED = "door_forced"
    HELD_OPEN = "door_held_open"
    MODE_CHANGED = "mode_changed"
    REPEATED_DENIALS = "repeated_denials"
    LOCK_FAILED = "lock_failed"
    CLONE_ALARM = "clone_alarm"


@dataclass(frozen=True, slots=True)
class DoorEvent:
    """A decision. `fields` has event_type, reason, uid, person, door, reader and time."""

    door: str
    fields: Record


@dataclass(frozen=True, slots=True)
class DoorActivity:
    """A `Happening`. `fields` has event_type, door and time."""

    door: str
    fields: Record


@dataclass(frozen=True, slots=True)
class DoorStatus:
    """`open` is None without a contact, or while it is lost; `mode` while its gateway is."""

    door: str
    mode: Mode | None
    open: bool | None = None

    def describe(self) -> Record:
        return {"mode": self.mode and self.mode.value, "open": self.open}


class DoorControl(Protocol):
    """A door, here or at a gateway."""

    @property
    def status(self) -> DoorStatus: ...

    async def unlock(self, by: str) -> None: ...

    async def set_mode(self, mode: Mode, by: str) -> None: ...


FromDoor = DoorEvent | DoorActivity | DoorStatus
