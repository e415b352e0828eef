"""A reader that keeps itself connected, scans, and lends its card to actions."""

import asyncio
import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass

from ..cards.identity import Card, Uid
from ..cards.radio import Capability
from ..cards.sitting import Sitting
from ..errors import NoAnswer, NoCard, OtherCard, ReaderOffline, TapgateError
from ..events import Broadcast
from ..protocols.replies import ModuleInfo
from ..tasks import Tasks
from .config import ReaderConfig
from .driver import Driver, Pulse
from .line import Line
from .models import MODELS
from .presence import GONE_SECONDS, Presence
from .turns import Priority

_LOGGER = logging.getLogger(__name__)

_LOOK_SECONDS = 0.01
_RETRY_SECONDS = 0.5
_WAIT_STEP_SECONDS = 0.05
# One lost reply is noise. With the driver's deadline, three take under two seconds.
_SILENCES_UNTIL_OFFLINE = 3
# How long each kind of user waits for the line. What a door cannot do at once, it drops.
_PATIENCE = {Priority.DOOR: 1.5, Priority.ACTION: 30.0}


@dataclass(frozen=True, slots=True)
class ReaderChanged:
    """A reader went online or offline, or a card came or left."""

    reader: str


@dataclass(frozen=True, slots=True)
class CardArrived:
    """One presentation of a card: a tap."""

    reader: str
    card: Card


class Reader:
    def __init__(self, reader_id: str, config: ReaderConfig) -> None:
        self.id = reader_id
        self.config = config
        self.events: Broadcast[ReaderChanged | CardArrived] = Broadcast()
        self.info: ModuleInfo | None = None
        self.online = False
        self.present = False
        self.why_offline: TapgateError | None = None
        self._line = Line(config.port)
        self.driver: Driver = MODELS[config.model](self._line, config)
        self._presence = Presence()
        self._tried = asyncio.Event()
        self._tasks = Tasks()

    @property
    def capabilities(self) -> frozenset[Capability]:
        return self.driver.capabilities

    def start(self) -> None:
        self._tasks.start(self._run())

    async def stop(self) -> None:
        await self._tasks.finish()
        self._show(online=False, present=False)
        async with self._line.turn(Priority.DOOR):
            await self._line.close()

    async def first_attempt(self) -> None:
        """Wait until the reader has been tried once, and raise the cause if it is offline."""
        await self._tried.wait()
        if self.why_offline:
            raise self.why_offline

    @asynccontextmanager
    async def hold(self, priority: Priority = Priority.ACTION) -> AsyncIterator[Driver]:
        """Have the module to oneself. Scanning resumes afterwards by itself."""
        self._require_online()
        async with self._line.turn(priority, _PATIENCE[priority]):
            self._require_online()
            yield self.driver

    @asynccontextmanager
    async def sitting(
        self, uid: Uid | None = None, wait: float = 0, priority: Priority = Priority.ACTION
    ) -> AsyncIterator[Sitting]:
        """Have a card to oneself: this one if `uid` is given, waiting up to `wait` seconds."""
        loop = asyncio.get_running_loop()
        give_up = loop.time() + wait
        while True:
            # Scanning goes on meanwhile, and is the cheaper way to notice a card.
            while not self.present and loop.time() < give_up:
                self._require_online()
                await asyncio.sleep(_WAIT_STEP_SECONDS)
            async with self.hold(priority) as driver:
                try:
                    sitting = await Sitting.begin(driver, uid)
                except (NoCard, OtherCard):
                    if loop.time() >= give_up:
                        raise
                else:
                    self._presence.confirm(sitting.card)
                    yield sitting
                    return
            await asyncio.sleep(_WAIT_STEP_SECONDS)

    async def pulse(self, pulse: Pulse, *, unlock: bool = False) -> None:
        self.driver.require(Capability.PULSE)
        async with self.hold(Priority.DOOR if unlock else Priority.ACTION) as driver:
            await driver.pulse(pulse, unlock=unlock)

    def _require_online(self) -> None:
        if not self.online:
            raise ReaderOffline(reader=self.id, cause=self.why_offline or "It is not connected.")

    async def _run(self) -> None:
        while True:
            try:
                await self._connect()
                await self._first_look()
                await self._scan()
            except TapgateError as cause:
                self._went_offline(cause)
            except Exception as bug:
                _LOGGER.exception("Reader %s failed unexpectedly", self.id)
                self._went_offline(TapgateError(problem=repr(bug)))
            await asyncio.sleep(_RETRY_SECONDS)

    async def _connect(self) -> None:
        async with self._line.turn(Priority.SCAN):
            await self._line.open(self.config.baud or self.driver.default_baud)
            self.info = await self.driver.set_up()

    async def _first_look(self) -> None:
        """Find what is already lying on the reader: it is present, but it is not a tap."""
        loop = asyncio.get_running_loop()
        presence = self._presence = Presence()
        done = loop.time() + GONE_SECONDS
        looks = 0
        while loop.time() < done or looks < 3:
            presence.observe(await self._look(live=True), loop.time())
            looks += 1
            await asyncio.sleep(_LOOK_SECONDS)
        if self.why_offline:
            _LOGGER.warning("Reader %s is back online", self.id)
        self.why_offline = None
        self._show(online=True, present=bool(presence))
        self._tried.set()

    async def _scan(self) -> None:
        presence = self._presence
        loop = asyncio.get_running_loop()
        while True:
            started = loop.time()
            card = await self._look(live=False)
            arrived = presence.observe(card, loop.time())
            self._show(online=True, present=bool(presence))
            if card and arrived:
                self.events.send(CardArrived(self.id, card))
            # Never zero, so that a tap's proof gets the line before the next look does.
            await asyncio.sleep(max(started + _LOOK_SECONDS - loop.time(), 0.001))

    async def _look(self, *, live: bool) -> Card | None:
        """Look until the module answers, so that no answer is never taken for no card."""
        silences = 0
        while True:
            async with self._line.turn(Priority.SCAN):
                excused = self.driver.is_pulsing
                try:
                    return await (self.driver.select() if live else self.driver.look())
                except NoAnswer:
                    silences += not excused
                    if silences == _SILENCES_UNTIL_OFFLINE:
                        raise

    def _went_offline(self, cause: TapgateError) -> None:
        if self.why_offline is None:
            _LOGGER.warning("Reader %s is offline: %s", self.id, cause)
        self.why_offline = cause
        self._show(online=False, present=False)
        self._tried.set()

    def _show(self, *, online: bool, present: bool) -> None:
        if (online, present) != (self.online, self.present):
            self.online, self.present = online, present
            self.events.send(ReaderChanged(self.id))


@asynccontextmanager
async def connected(config: ReaderConfig) -> AsyncIterator[Reader]:
    """A reader for one job. Raises the cause if it does not answer."""
    reader = Reader("reader", config)
    reader.start()
    try:
        await reader.first_attempt()
        yield reader
    finally:
        await reader.stop()
