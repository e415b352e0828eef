"""Making sense of a door contact."""

import asyncio
from collections.abc import Callable

from .door_events import Happening
from .inputs import Level


class Contact:
    def __init__(self, note: Callable[[Happening], None]) -> None:
        self.level: Level = None
        self.openings = 0
        self._note = note
        self._timer: asyncio.TimerHandle | None = None

    def read(self, level: Level, *, may_open: bool) -> Happening | None:
        """Only a change between two known levels is a movement."""
        before, self.level = self.level, level
        if level == before:
            return None
        # While the contact was lost, somebody may have gone through.
        self.openings += level is not False
        if before is None or level is None:
            return None
        moved = Happening.CLOSED if before else Happening.OPENED if may_open else Happening.FORCED
        self._note(moved)
        return moved

    def limit(self, seconds: float) -> None:
        """Tell once if it stays open for this long. With 0 it may stay open."""
        if self.level and seconds:
            loop = asyncio.get_running_loop()
            self._timer = self._timer or loop.call_later(seconds, self._note, Happening.HELD_OPEN)
        elif self._timer:
            self._timer.cancel()
            self._timer = None
