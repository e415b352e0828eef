"""Recording and announcing what happens at one door."""

import asyncio
from collections import deque
from typing import Any

from ..events import Broadcast
from ..limits import Rate
from ..tasks import Tasks
from .clock import Clock, timestamp
from .database import Record
from .decision import Denial
from .door_events import DENIED, GRANTED, DoorActivity, DoorEvent, FromDoor, Happening
from .journal import Journal
from .policy import Alarm

# A card emulator can show dozens of UIDs a second, and would fill the disk. No hand is this fast.
MAX_UNKNOWN_PER_MINUTE = 300


class DoorLog:
    def __init__(
        self, door: str, journal: Journal, clock: Clock, events: Broadcast[FromDoor], tasks: Tasks
    ) -> None:
        self._door = door
        self._journal = journal
        self._clock = clock
        self._events = events
        self._tasks = tasks
        self._denials: deque[float] = deque()
        self._unknown_cards = Rate(MAX_UNKNOWN_PER_MINUTE, 60)
        self._unrecorded = 0

    def entry(self, event_type: str, **fields: Any) -> Record:
        time = timestamp(self._clock.now())
        return {"event_type": str(event_type), **fields, "door": self._door, "time": time}

    def grant(self, **fields: Any) -> Record:
        """The record of an opening, still to be written."""
        blank = dict.fromkeys(("reason", "uid", "person", "reader"))
        return self.entry(GRANTED, **{**blank, **fields})

    async def deny(self, grant: Record, denial: Denial, alarm: Alarm | None = None) -> None:
        record = {**grant, "event_type": DENIED, "reason": denial.value}
        if denial is not Denial.UNKNOWN_CARD or self._admit_unknown(record):
            await self._journal.write(record)
        self._events.send(DoorEvent(self._door, record))
        if alarm:
            self._count_denial(alarm)

    def note(self, happening: Happening, **fields: Any) -> None:
        """Without waiting for the disk. Notes keep their order."""
        self._tasks.start(self.write(self.entry(happening, **fields)))

    async def write(self, record: Record) -> None:
        await self._journal.write(record)
        self._events.send(DoorActivity(self._door, record))

    def _admit_unknown(self, record: Record) -> bool:
        """Whether to store it. The first after a flood says how many were left out."""
        if self._unknown_cards.excess():
            self._unrecorded += 1
            return False
        if self._unrecorded:
            record["unrecorded"], self._unrecorded = self._unrecorded, 0
        return True

    def _count_denial(self, alarm: Alarm) -> None:
        now = asyncio.get_running_loop().time()
        self._denials.append(now)
        while self._denials[0] < now - alarm.seconds:
            self._denials.popleft()
        if len(self._denials) >= alarm.denials:
            self._denials.clear()
            self.note(Happening.REPEATED_DENIALS, count=alarm.denials)
