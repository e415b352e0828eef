"""One port: one exchange at a time, each with a deadline."""

import asyncio
import math
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from dataclasses import dataclass
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from ..errors import CommandFailed, NoAnswer, ReaderBusy
from ..events import Broadcast
from ..links import open_link
from ..links.link import Link, PortLost, shown
from ..protocols.framing import Decoder, Framing
from .idling import IDLE_SECONDS, Idling
from .trace import Trace
from .turns import Priority, Turns

R = TypeVar("R")

# Longer than the 16 ms for which common USB adapters hold bytes back.
_QUIET_SECONDS = 0.03
# Most replies take under 100 ms. The rest is room for network bridges.
DEADLINE = 0.6
# On a bus, how much longer than a usual look one may take. A MUT100 needs up to 60 ms.
_BUS_MARGIN_SECONDS, _BUS_LOOK_SECONDS = 0.05, 0.06
# How long a line is doubted after it has shown noise.
_NOISY_SECONDS = 3600


class Line:
    """Pairs requests with replies. Whoever opens, closes or exchanges must hold the turn."""

    def __init__(self, port: str) -> None:
        self.port = port
        self.trace = Trace()
        self.idling = Idling()
        self._turns = Turns()
        self._link: Link | None = None
        self._broken = False
        self._decoder: Decoder | None = None
        self._quiet: asyncio.TimerHandle | None = None
        # Frames that answer no request: pushed cards, echoes and late replies.
        self.unrequested: Broadcast[bytes] = Broadcast()
        # The readers on this line, and those of them that are answering.
        self.members: set[object] = set()
        self.answering: set[object] = set()
        self._usual_seconds = 0.0
        self._noisy_until = -math.inf
        self._baud: int | None = None
        self._pending: tuple[Callable[[bytes], Any], asyncio.Future[Any]] | None = None

    @asynccontextmanager
    async def turn(self, priority: Priority, patience: float | None = None) -> AsyncIterator[None]:
        taken = False
        try:
            async with self._turns.take(priority, patience):
                taken = True
                yield
        except TimeoutError:
            if taken:
                raise
            raise ReaderBusy(port=shown(self.port)) from None

    def give_way(self) -> None:
        """Raise `DoorWaits` if the holder should send no further command."""
        self._turns.give_way()

    @property
    def is_bus(self) -> bool:
        return len(self.members) > 1

    @property
    def is_noisy(self) -> bool:
        """The 255 corrupt frames that fail their checksum give warning of the one that passes."""
        return asyncio.get_running_loop().time() < self._noisy_until

    def note_noise(self) -> None:
        # Until a module has answered, garbage is what probing at a wrong rate brings.
        if self.answering:
            self._noisy_until = asyncio.get_running_loop().time() + _NOISY_SECONDS

    @property
    def look_deadline(self) -> float:
        """On a bus, every moment spent on a dead address is taken from the living."""
        if self.is_bus and self.answering:
            return min(max(self._usual_seconds, _BUS_LOOK_SECONDS) + _BUS_MARGIN_SECONDS, DEADLINE)
        return DEADLINE

    def note_look(self, seconds: float) -> None:
        """Learn how long a reply takes here, which depends on bridges and adapters."""
        self._usual_seconds = max(seconds, self._usual_seconds * 0.9)

    async def open(self, baud: int) -> None:
        if self._link and not self._broken and baud == self._baud:
            return
        await self.close()
        self._broken, self._baud = False, baud
        self.trace.opened(baud)
        self._link = await open_link(self.port, baud, self)

    def listen(self, framing: Framing) -> None:
        """Be ready for frames, or raise `PortLost`."""
        if self._link is None or self._broken:
            raise PortLost(port=shown(self.port))
        # Bytes that are still arriving may be a pushed frame. Older ones are noise.
        if not (self._decoder and self._decoder.framing is framing and self._quiet):
            self._cancel_quiet()
            self._decoder = Decoder(framing)

    async def close(self) -> None:
        link, self._link, self._decoder = self._link, None, None
        self._cancel_quiet()
        if link:
            await link.close()

    async def exchange(
        self, framing: Framing, body: bytes, parse: Callable[[bytes], R], deadline: float
    ) -> R:
        """Send a frame, and return the first one that `parse` takes without a ValueError."""
        self.listen(framing)
        loop = asyncio.get_running_loop()
        reply: asyncio.Future[R] = loop.create_future()
        self._pending = parse, reply
        frame = framing.wrap(body)
        deadline += IDLE_SECONDS * self.idling.begin(frame, loop.time())
        # The loop reads sockets before it runs timers, so a reply that arrived during a stall
        # of the loop still wins against the deadline.
        timer = loop.call_later(deadline, self._fail, NoAnswer)
        try:
            self._write(frame)
            return await reply
        finally:
            timer.cancel()
            self._pending = None

    def received(self, data: bytes) -> None:
        self.trace.received(data)
        if self._decoder is None:
            return
        self._cancel_quiet()
        bodies = self._decoder.feed(data)
        if self._may_repeat(bodies) and not (self._decoder.waiting or self._decoder.skipped):
            self._write(self.idling.frame)
            return
        self._deliver(self._decoder, bodies)
        if self._decoder.waiting:
            self._quiet = asyncio.get_running_loop().call_later(
                _QUIET_SECONDS, self._fell_quiet, self._decoder
            )

    def lost(self) -> None:
        self._broken = True
        self._fail(PortLost)

    def _write(self, frame: bytes) -> None:
        assert self._link
        self._link.write(frame)
        self.trace.sent(frame)

    def _may_repeat(self, bodies: list[bytes]) -> bool:
        if self._pending is None or (reply := self._pending[1]).done() or self._turns.is_wanted:
            return False
        return self.idling.repeats(bodies, reply.get_loop().time())

    def _fell_quiet(self, decoder: Decoder) -> None:
        self._quiet = None
        self._deliver(decoder, decoder.line_is_quiet())

    def _cancel_quiet(self) -> None:
        if self._quiet:
            self._quiet.cancel()
            self._quiet = None

    def _deliver(self, decoder: Decoder, bodies: list[bytes]) -> None:
        if decoder.skipped:
            self.note_noise()
        for body in bodies:
            if not self._answer(body):
                self.unrequested.send(body)

    def _answer(self, body: bytes) -> bool:
        if self._pending is None or self._pending[1].done():
            return False
        parse, reply = self._pending
        try:
            reply.set_result(parse(body))
        except ValueError:
            return False
        except CommandFailed as failure:
            self.idling.failed(body)
            reply.set_exception(failure)
        return True

    def _fail(self, error: type[NoAnswer | PortLost]) -> None:
        if self._pending and not self._pending[1].done():
            self._pending[1].set_exception(error(port=shown(self.port)))


@dataclass
class LinkCounts:
    """Commands that an online reader left unanswered, and returns of one that had been online."""

    errors: int = 0
    reconnects: int = 0


class Lines:
    """One `Line` for each port, so that the readers on an RS485 bus share it."""

    def __init__(self) -> None:
        self._lines: WeakValueDictionary[str, Line] = WeakValueDictionary()
        self.counts = LinkCounts()

    def on(self, port: str) -> Line:
        return self._lines.setdefault(port, Line(port))
