"""Who uses a line next."""

import asyncio
import heapq
import itertools
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from enum import Enum


class Priority(Enum):
    """How many seconds later than it really did a user is taken to have arrived.

    So actions go ahead of scanning, yet a stream of them cannot keep a door's reader blind.
    """

    DOOR = -3600.0
    ACTION = 0.0
    # Also has to give the line up, between any two commands, to a door.
    SPARE = 0.25
    SCAN = 0.5


class DoorWaits(Exception):
    """Tells a holder at `Priority.SPARE` to let go, and to start again later."""


class Turns:
    """A lock that is handed on by priority."""

    def __init__(self) -> None:
        self._taken = False
        self._holder: Priority | None = None
        self._doors_waiting = 0
        self._waiting: list[tuple[float, int, asyncio.Future[None]]] = []
        self._order = itertools.count()

    @asynccontextmanager
    async def take(self, priority: Priority, patience: float | None = None) -> AsyncIterator[None]:
        """Hold the lock. Raises TimeoutError if it is not free within `patience` seconds."""
        if self._taken:
            await self._wait(priority, patience)
        self._taken, self._holder = True, priority
        try:
            yield
        finally:
            self._hand_on()

    @property
    def is_wanted(self) -> bool:
        return bool(self._waiting)

    def give_way(self) -> None:
        if self._holder is Priority.SPARE and self._doors_waiting:
            raise DoorWaits

    async def _wait(self, priority: Priority, patience: float | None) -> None:
        loop = asyncio.get_running_loop()
        turn: asyncio.Future[None] = loop.create_future()
        heapq.heappush(self._waiting, (loop.time() + priority.value, next(self._order), turn))
        self._doors_waiting += priority is Priority.DOOR
        try:
            async with asyncio.timeout(patience):
                await turn
        except BaseException:
            if turn.done() and not turn.cancelled():
                self._hand_on()
            raise
        finally:
            self._doors_waiting -= priority is Priority.DOOR

    def _hand_on(self) -> None:
        while self._waiting:
            turn = heapq.heappop(self._waiting)[2]
            if not turn.done():
                turn.set_result(None)
                return
        self._taken = False
