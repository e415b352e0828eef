"""A reader that keeps itself connected, scans, and lends its card to actions."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass, replace
from typing import Any

from ..cards.identity import Card, Family, Uid
from ..cards.keys import Keyring
from ..cards.radio import Capability
from ..cards.sitting import Sitting
from ..errors import NoCard, NotSupported, OtherCard, ReaderOffline, TapgateError
from ..events import Broadcast
from ..protocols.replies import ModuleInfo
from ..tasks import Tasks
from .config import AUTO, ReaderConfig
from .driver import Driver, Pulse, Setting
from .line import Line, Lines, LinkCounts
from .models import capabilities_of, drivers_for
from .probe import Found, probe
from .scanning import Listener, Poller, Scanner
from .turns import Priority

_LOGGER = logging.getLogger(__name__)

_RETRY_SECONDS = 0.5
_STEP_SECONDS = 0.05
# How long each kind of user waits for the line. What a door cannot do at once, it drops.
_PATIENCE = {Priority.DOOR: 1.5, Priority.ACTION: 30.0, Priority.SPARE: 30.0}


@dataclass(frozen=True, slots=True)
class ReaderChanged:
    """A reader went online or offline, a card came or left, or a setting changed."""

    reader: str


@dataclass(frozen=True, slots=True)
class CardArrived:
    """One presentation of a card: a tap."""

    reader: str
    card: Card


# Takes an action's name, its fields, the named keys and who asks, and gives the result.
Forward = Callable[[str, Any, Keyring, str], Awaitable[dict[str, Any]]]


class Reader:
    # For a reader on another computer, where its actions then run.
    forward: Forward | None = None

    def __init__(self, reader_id: str, config: ReaderConfig, lines: Lines | None = None) -> None:
        self.id = reader_id
        self.config = config
        self.events: Broadcast[ReaderChanged | CardArrived] = Broadcast()
        # The module that answered last. It is kept while the reader is offline.
        self.found: Found | None = None
        self.online = False
        self.present = False
        self.why_offline: TapgateError | None = None
        self.drives_lock = False
        self._line = lines.on(config.port) if lines else Line(config.port)
        self._counts = lines.counts if lines else LinkCounts()
        self._was_online = False
        self._scanner: Scanner | None = None
        self._tried = asyncio.Event()
        self._tasks = Tasks()

    @property
    def info(self) -> ModuleInfo | None:
        return self.found.info if self.found else None

    @property
    def driver_class(self) -> type[Driver] | None:
        """None while the model is still to be found out."""
        if self.found:
            return type(self.found.driver)
        drivers = drivers_for(self.config)
        return drivers[0] if len(drivers) == 1 else None

    @property
    def settings(self) -> tuple[Setting, ...]:
        return self.driver_class.settings if self.driver_class else ()

    @property
    def capabilities(self) -> frozenset[Capability]:
        """Until the module has answered, all that it may turn out to be able to do."""
        return self.found.driver.capabilities if self.found else capabilities_of(self.config)

    def require(self, capability: Capability) -> None:
        if capability not in self.capabilities:
            name = self.info.name if self.info else self.config.model.replace(AUTO, "reader")
            pushing = self.driver_class and capability in self.driver_class.at_most
            how = " in push mode" if pushing and self.config.scan_mode == "push" else ""
            raise NotSupported(model=name, feature=f"{capability}{how}")

    def start(self) -> None:
        self._line.members.add(self)
        self._tasks.start(self._run())

    async def stop(self) -> None:
        await self._tasks.finish()
        self._line.members.discard(self)
        self._line.answering.discard(self)
        self._show(online=False, present=False)
        if not self._line.members:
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
            driver = self._require_online().driver
            driver.drives_lock = self.drives_lock
            yield driver

    @asynccontextmanager
    async def sitting(
        self,
        uid: Uid | None = None,
        wait: float = 0,
        priority: Priority = Priority.ACTION,
        families: Sequence[Family] = (Family.ISO14443A,),
    ) -> AsyncIterator[Sitting]:
        """Have a card to oneself: this one if `uid` is given, waiting up to `wait` seconds."""
        self.require(Capability.PRESENCE)
        loop = asyncio.get_running_loop()
        give_up = loop.time() + wait
        scanned = set(families) <= set(self.config.families)
        while True:
            # Scanning goes on meanwhile, and is the cheaper way to notice a card.
            while scanned and not self.present and loop.time() < give_up:
                self._require_online()
                await asyncio.sleep(_STEP_SECONDS)
            async with self.hold(priority) as driver:
                try:
                    sitting = await Sitting.begin(driver, uid, families)
                except (NoCard, OtherCard):
                    if loop.time() >= give_up:
                        raise
                else:
                    assert self._scanner
                    self._scanner.confirm(sitting.card)
                    yield sitting
                    return
            await asyncio.sleep(_STEP_SECONDS)

    async def pulse(self, pulse: Pulse, *, unlock: bool = False) -> None:
        self.require(Capability.PULSE)
        async with self.hold(Priority.DOOR if unlock else Priority.ACTION) as driver:
            await driver.pulse(pulse, unlock=unlock)

    async def change_setting(self, setting: Setting, value: int) -> None:
        """Store a setting in the module. It may wear the flash, so only one that differs."""
        async with self.hold() as driver:
            if setting.read(await driver.identify()) != value:
                await driver.send(setting.write(value))
            await self.refresh_info(driver)

    async def refresh_info(self, driver: Driver) -> None:
        """Read the module's settings again, while holding it."""
        self.found = replace(self._require_online(), info=await driver.identify())
        self.events.send(ReaderChanged(self.id))

    def _require_online(self) -> Found:
        if not (self.online and self.found):
            raise ReaderOffline(reader=self.id, cause=self.why_offline or "It is not connected.")
        return self.found

    async def _run(self) -> None:
        loop = asyncio.get_running_loop()
        while True:
            started = loop.time()
            try:
                self._scanner = await self._connect()
                await self._scanner.run()
            except TapgateError as cause:
                self._went_offline(cause)
            except Exception as bug:
                _LOGGER.exception("Reader %s failed unexpectedly", self.id)
                self._went_offline(TapgateError(problem=repr(bug)))
            await asyncio.sleep(max(started + _RETRY_SECONDS - loop.time(), _STEP_SECONDS))

    async def _connect(self) -> Scanner:
        async with self._line.turn(Priority.SCAN):
            found = await probe(self._line, self.config, self.found)
            self._line.answering.add(self)
            driver = found.driver
            driver.on_link_error = self._count_error
            await driver.set_up(found.info)
            self.found = replace(found, info=await driver.identify())
        if driver.pushes:
            return Listener(self._line, driver, self._report)
        return Poller(self._line, driver, self._report, self.config.scan_interval / 1000)

    def _count_error(self) -> None:
        self._counts.errors += self.online

    def _report(self, present: bool, arrived: Card | None) -> None:
        if self.why_offline:
            _LOGGER.warning("Reader %s is back online", self.id)
            self.why_offline = None
            self._counts.reconnects += self._was_online
        self._was_online = True
        self._show(online=True, present=present)
        self._tried.set()
        if arrived:
            self.events.send(CardArrived(self.id, arrived))

    def _went_offline(self, cause: TapgateError) -> None:
        if self.why_offline is None:
            _LOGGER.warning("Reader %s is offline: %s", self.id, cause)
        self.why_offline = cause
        self._line.answering.discard(self)
        self._show(online=False, present=False)
        self._tried.set()

    def _show(self, *, online: bool, present: bool) -> None:
        if (online, present) != (self.online, self.present):
            self.online, self.present = online, present
            self.events.send(ReaderChanged(self.id))


@asynccontextmanager
async def connected(config: ReaderConfig, lines: Lines | None = None) -> AsyncIterator[Reader]:
    """A reader for one job. Raises the cause if it does not answer."""
    reader = Reader("reader", config, lines)
    reader.start()
    try:
        await reader.first_attempt()
        yield reader
    finally:
        await reader.stop()
