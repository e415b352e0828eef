"""Booking a use and an entry with an opening, and taking them back if nobody got through."""

import asyncio
from dataclasses import dataclass

from .database import Record, StorageFailed
from .decision import Tap
from .door import LATE_SECONDS, Door
from .locks import LockFailed
from .parts import Parts
from .people import Person


@dataclass(frozen=True)
class _Entry:
    """An entry that the door's contact has yet to bear out."""

    before: float | None
    openings: int
    check: asyncio.TimerHandle


class Passages:
    def __init__(self, parts: Parts) -> None:
        self.counted_areas: set[str] = set()
        self._parts = parts
        self._unconfirmed: dict[tuple[str, Door], _Entry] = {}

    async def let_through(self, door: Door, tap: Tap, person: Person, record: Record) -> None:
        """All is booked before anything is awaited, so that no other tap can slip in between."""
        usage, area = self._parts.usage, tap.door.area
        counted = person.max_uses is not None and not tap.leaving
        before = usage.entered(person.id, area)
        entered = None if tap.leaving else tap.time.timestamp()
        openings = door.contact.openings if door.contact.level is False else None

        def take_back(to: float | None) -> None:
            if area in self.counted_areas and usage.entered(person.id, area) == entered != to:
                usage.set_entered(person.id, area, to)

        def check() -> None:
            entry = self._unconfirmed.pop((person.id, door))
            if door.contact.openings == entry.openings:
                take_back(entry.before)
                self._parts.tasks.start(self._parts.journal.write(None))

        if counted:
            usage.count_use(person.id)
        if area in self.counted_areas:
            usage.set_entered(person.id, area, entered)
        try:
            await door.open(record, must_store=counted)
        except (LockFailed, StorageFailed):
            if counted:
                usage.count_use(person.id, refund=True)
            take_back(before)
            await self._parts.journal.write(None)
            raise
        if earlier := self._unconfirmed.pop((person.id, door), None):
            earlier.check.cancel()
            before = earlier.before if earlier.openings == openings else before
        if entered and area in self.counted_areas and openings is not None:
            seconds = tap.door.unlock_seconds + LATE_SECONDS
            timer = asyncio.get_running_loop().call_later(seconds, check)
            self._unconfirmed[person.id, door] = _Entry(before, openings, timer)

    def stop(self) -> None:
        while self._unconfirmed:
            self._unconfirmed.popitem()[1].check.cancel()
