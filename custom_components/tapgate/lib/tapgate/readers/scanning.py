"""The scan loops of one connection: for a module that is asked, and for one that pushes."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import NoReturn, TypeVar

from ..cards.identity import Card, Uid
from ..errors import CommandFailed, NoAnswer
from .driver import Driver
from .line import Line
from .presence import GONE_SECONDS, Presence
from .turns import Priority

T = TypeVar("T")

# While a card may be there, so that at any scan interval it leaves and returns alike.
_PRESENCE_SECONDS = 0.03
# The event loop cannot wait for less.
_SHORTEST_SLEEP = 0.001
# One lost reply is noise. With the line's deadline, three take under two seconds.
_SILENCES_UNTIL_OFFLINE = 3
_PUSH_CHECK_SECONDS = 1.0
# A module that pushes cannot tell a tap from a card that was lying there when it started.
_PUSH_IGNORED_SECONDS = 1.0
# A module may repeat a resting card. A card that is lifted for half a second is a new tap.
_PUSH_REPEAT_SECONDS = 0.45

# Whether a card is present, and the card if it has just arrived.
Report = Callable[[bool, Card | None], None]


class Scanner(ABC):
    def __init__(self, line: Line, driver: Driver, report: Report) -> None:
        self._line = line
        self._driver = driver
        self._report = report

    @abstractmethod
    async def run(self) -> NoReturn:
        """Report once the first look is done, and then until the reader fails."""

    @abstractmethod
    def confirm(self, card: Card) -> None:
        """An action found this card."""

    async def _insist(self, step: Callable[[], Awaitable[T]]) -> T:
        """Repeat until the module answers, so that no answer is never taken for no card."""
        silences = 0
        while True:
            async with self._line.turn(Priority.SCAN):
                excused = self._driver.is_pulsing
                try:
                    return await step()
                except NoAnswer:
                    silences += not excused
                    # On a bus, silence is more likely a dead address than a corrupt frame.
                    if not (excused or self._line.is_bus):
                        self._line.note_noise()
                    if silences == _SILENCES_UNTIL_OFFLINE:
                        raise


class Poller(Scanner):
    def __init__(self, line: Line, driver: Driver, report: Report, interval: float) -> None:
        super().__init__(line, driver, report)
        self._interval = interval
        self._presence = Presence()

    def confirm(self, card: Card) -> None:
        self._presence.confirm(card)

    async def run(self) -> NoReturn:
        # What is already lying on the reader is present, but it is not a tap.
        done = asyncio.get_running_loop().time() + GONE_SECONDS
        looks = 0
        while asyncio.get_running_loop().time() < done or looks < 3:
            await self._look(first=True)
            looks += 1
        self._report(bool(self._presence), None)
        while True:
            await self._look(first=False)

    async def _look(self, *, first: bool) -> None:
        loop = asyncio.get_running_loop()
        started = loop.time()
        card = await self._insist(lambda: self._ask(first=first))
        arrived = self._presence.observe(card, loop.time(), noisy=self._line.is_noisy and not first)
        if not first:
            self._report(bool(self._presence), card if arrived else None)
        watchful = first or card or self._presence
        interval = min(self._interval, _PRESENCE_SECONDS) if watchful else self._interval
        rest = started + interval - loop.time()
        # After a tap, its proof must get the line before the next look does.
        if arrived or rest >= _SHORTEST_SLEEP:
            await asyncio.sleep(max(rest, _SHORTEST_SLEEP))

    async def _ask(self, *, first: bool) -> Card | None:
        # Auto-search loses a resting card while a second one is near, and would find it anew.
        live = first or bool(self._presence)
        # Presence counts each look, and a bus times each.
        if not (live or self._line.is_bus):
            self._line.idling.pace = self._interval - _SHORTEST_SLEEP
        try:
            return await self._driver.look(live=live)
        finally:
            self._line.idling.pace = None


class Listener(Scanner):
    _ready = False
    _last: tuple[Uid | None, float] = (None, 0.0)

    def confirm(self, card: Card) -> None:
        """Presence is not tracked."""

    async def run(self) -> NoReturn:
        unsubscribe = self._line.unrequested.subscribe(self._on_frame)
        try:
            await self._insist(self._driver.keep_pushing)
            await asyncio.sleep(_PUSH_IGNORED_SECONDS)
            self._ready = True
            self._report(False, None)
            while True:
                await self._insist(self._driver.keep_pushing)
                await asyncio.sleep(_PUSH_CHECK_SECONDS)
        finally:
            unsubscribe()

    def _on_frame(self, body: bytes) -> None:
        with suppress(ValueError, CommandFailed):
            card = self._driver.pushed_card(body)
            now = asyncio.get_running_loop().time()
            (uid, then), self._last = self._last, (card.uid, now)
            if self._ready and (uid != card.uid or now - then > _PUSH_REPEAT_SECONDS):
                self._report(False, card)
