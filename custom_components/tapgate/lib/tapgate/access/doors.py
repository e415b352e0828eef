"""The way of a tap: rules, proof, audit record, lock, event."""

import asyncio
import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from ..cards.identity import Uid
from ..errors import TapgateError
from ..events import Broadcast
from ..readers.driver import Pulse
from ..readers.reader import Reader
from ..readers.turns import Priority
from .database import Record
from .decision import Denial, decide
from .journal import Journal
from .latch import Latches
from .locks import LockFailed
from .policy import DoorPolicy, Policy
from .proof import Proof

_LOGGER = logging.getLogger(__name__)

GRANTED, DENIED = "access_granted", "access_denied"
DOOR_EVENT_TYPES = (GRANTED, DENIED)
_GRANTED_SOUND = Pulse(1, 100, 0)
_DENIED_SOUND = Pulse(3, 50, 50)


@dataclass(frozen=True, slots=True)
class DoorEvent:
    """`fields` are the public ones: event_type, reason, uid, person, door, reader and time."""

    door: str
    fields: Record


def timestamp(moment: datetime) -> str:
    return moment.isoformat(timespec="milliseconds")


class Doors:
    def __init__(self, journal: Journal, latches: Latches, now: Callable[[], datetime]) -> None:
        self.policy = Policy()
        self.events: Broadcast[DoorEvent] = Broadcast()
        self._journal = journal
        self._latches = latches
        self._now = now

    async def tap(self, reader: Reader, uid: Uid) -> None:
        doors = [door for door in self.policy.doors.values() if reader.id in door.readers]
        opened = await asyncio.gather(*(self._tap_at(door, reader, uid) for door in doors))
        if doors and reader.config.beep:
            # The driver refuses this on a reader that drives a lock, whose unlock is audible.
            with suppress(TapgateError):
                await reader.pulse(_GRANTED_SOUND if any(opened) else _DENIED_SOUND)

    async def unlock(self, door: DoorPolicy, by: str) -> None:
        """Open on command. Raises `LockFailed`."""
        await self._open(door, self._record(door, by=by))

    async def _tap_at(self, door: DoorPolicy, reader: Reader, uid: Uid) -> bool:
        decision = decide(self.policy, door.id, uid)
        denial = decision.denial
        if denial is None and door.proof and not await _prove(door.proof, reader, uid):
            denial = Denial.PROOF_FAILED
        record = self._record(door, uid=str(uid), person=decision.person, reader=reader.id)
        if denial:
            await self._deny(door, record, denial)
            return False
        try:
            await self._open(door, record)
        except LockFailed as failure:
            _LOGGER.warning("Door %s: %s", door.id, failure)
            return False
        return True

    async def _open(self, door: DoorPolicy, record: Record) -> None:
        try:
            if door.lock:
                await self._latches.of(door.lock).open(door.unlock_seconds, record)
            else:
                await self._journal.write(record)
        except LockFailed:
            await self._deny(door, record, Denial.LOCK_FAILED)
            raise
        self.events.send(DoorEvent(door.id, record))

    async def _deny(self, door: DoorPolicy, record: Record, denial: Denial) -> None:
        record = {**record, "event_type": DENIED, "reason": denial.value}
        await self._journal.write(record)
        self.events.send(DoorEvent(door.id, record))

    def _record(self, door: DoorPolicy, **fields: str | None) -> Record:
        blank = dict.fromkeys(("reason", "uid", "person", "reader"))
        time = timestamp(self._now())
        return {"event_type": GRANTED, **blank, "door": door.id, "time": time, **fields}


async def _prove(proof: Proof, reader: Reader, uid: Uid) -> bool:
    try:
        async with reader.sitting(uid, priority=Priority.DOOR) as sitting:
            return await proof.holds(sitting)
    except TapgateError as doubt:
        _LOGGER.info("Card %s was not proved on reader %s: %s", uid, reader.id, doubt)
        return False
