"""Readers, a policy and doors, put together. Each front end runs one site."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from itertools import count
from pathlib import Path
from typing import Any

from .access.audit import Audit
from .access.clock import Clock, timestamp
from .access.database import StorageFailed
from .access.door_events import DoorControl, FromDoor
from .access.door_schema import Hardware
from .access.doors import Doors
from .access.enrolment import Enrolments
from .access.inputs import InputKind, Inputs
from .access.journal import Journal
from .access.keeper import Keeper, differences
from .access.latch import Latches
from .access.lock_marks import LockMarks
from .access.locks import LockKind, pulse_kind
from .access.notices import Notices
from .access.parts import Parts
from .access.policy import Policy
from .access.policy_schema import reader_uses
from .access.tallies import Tallies, Tally
from .access.usage import Usage
from .access.vault import Vault
from .cards.identity import Card
from .cards.radio import Capability
from .errors import UsageError
from .events import Broadcast
from .problems import Problems
from .readers.config import ReaderConfig
from .readers.line import Lines
from .readers.models import check_ports
from .readers.reader import CardArrived, Reader, ReaderChanged
from .system_time import SystemTime
from .tasks import Tasks

# Taps under way at a stop may finish, so that none is cut off between its record and its lock.
_STOP_GRACE_SECONDS = 2.0
_TICK_SECONDS, _STALLED_SECONDS = 1.0, 5.0
_RETRY_STORING_SECONDS = 10
_RETENTION_SECONDS = 3600


@dataclass(frozen=True, slots=True)
class Scan:
    """A tap, before any door has decided on it."""

    reader: str
    card: Card
    time: datetime

    def describe(self) -> dict[str, Any]:
        return {**self.card.describe(), "reader": self.reader, "time": timestamp(self.time)}


@dataclass(frozen=True, slots=True)
class SiteChanged:
    """The policy, the set of readers or who is in."""


SiteEvent = ReaderChanged | SiteChanged | Scan | FromDoor


class DuplicateReader(UsageError):
    template = "There already is a reader {reader}."


class Site:
    keeper: Keeper

    def __init__(
        self,
        database: Path | None = None,
        lock_kinds: Iterable[LockKind] = (),
        input_kinds: Iterable[InputKind] = (),
        *,
        tag_readers: bool = False,
        zone: Callable[[], tzinfo] = lambda: UTC,
        system_time: SystemTime | None = None,
    ) -> None:
        self._readers: dict[str, Reader] = {}
        self._taps = Tasks()
        self._chores = Tasks()
        self._ticked = 0.0
        # From then on, doors and readers that leave are not gone for good.
        self.stopping = False
        self.lines = Lines()
        # At a hub: the doors that gateways run, and whether each gateway is online and up to date.
        self.remote_doors: Mapping[str, DoorControl] = {}
        self.gateways: dict[str, dict[str, bool]] = {}
        # By gateway: runs an action there, given its name, its fields and who asks.
        self.remote_actions: Mapping[str, Callable[[str, Any, str], Awaitable[None]]] = {}
        self.events: Broadcast[SiteEvent] = Broadcast()
        self.hardware = Hardware(
            {kind.name: kind for kind in (*lock_kinds, pulse_kind(self._readers))},
            {kind.name: kind for kind in input_kinds},
            tag_readers,
        )
        problems = self.problems = Problems()
        journal = self.journal = Journal(database, problems)
        inputs = self.inputs = Inputs(self.hardware.inputs)
        self.audit = Audit(journal)
        self.clock = Clock(journal, problems, zone, system_time or SystemTime())
        tallies = self.tallies = Tallies(journal)
        self.vault = Vault(
            database and database.with_name("vault.json"), tallies, self.clock, problems
        )
        self.usage = Usage(journal, tallies, self.clock, inputs, self.vault)
        tallies.changed.subscribe(self._on_tally)  # After the usage, whose counts it announces.
        self.notices = Notices(journal, problems, tallies, self.vault)
        self._marks = LockMarks(database.parent if database else None)
        self.enrolments = Enrolments()
        from_doors: Broadcast[FromDoor] = Broadcast()
        from_doors.subscribe(self.events.send)
        self.doors = Doors(
            Parts(
                journal,
                self.clock,
                problems,
                Latches(journal, self._marks, problems, self.hardware.locks),
                inputs,
                self.usage,
                from_doors,
                self._taps,
            )
        )

    @property
    def readers(self) -> Mapping[str, Reader]:
        return self._readers

    @property
    def all_doors(self) -> Mapping[str, DoorControl]:
        return {**self.doors.running, **self.remote_doors}

    @property
    def policy(self) -> Policy:
        return self.doors.policy

    @property
    def is_ticking(self) -> bool:
        """Whether its doors still follow the clock."""
        return asyncio.get_running_loop().time() - self._ticked < _STALLED_SECONDS

    async def start(self) -> None:
        await self._marks.load()
        await self.journal.open()
        await self.clock.start()
        await self.vault.load()
        self._chores.start(self._keep_time())
        self._chores.start(self._keep_house())

    async def look(self) -> None:
        """Instead of `start`: a site to put questions to, which moves and writes nothing."""
        await self.journal.peek()
        await self.clock.start()
        await self.vault.load()

    async def stop(self) -> None:
        """Leave the doors locked, and let go of every port."""
        self.stopping = True
        await self._chores.finish()
        await self.doors.stop(_STOP_GRACE_SECONDS)
        for reader_id in tuple(self._readers):
            await self.remove_reader(reader_id)
        await self._taps.finish()
        await self.journal.write(None)
        await self.journal.close()

    def set_policy(self, policy: Policy, *, running: bool = True) -> None:
        self.doors.adopt(policy, running=running)
        self.notices.follow(policy)
        self._mark_lock_readers()
        self.events.send(SiteChanged())

    async def record_change(self, old: Policy, new: Policy, by: str) -> None:
        """After somebody has changed the policy, as opposed to its being loaded."""
        self.usage.keep_only(new.people)
        summary = await asyncio.to_thread(differences, old, new)
        await self.record("policy_changed", by=by, **summary)

    def add_reader(self, reader_id: str, config: ReaderConfig) -> Reader:
        """Start a reader. One that does not answer is offline, and keeps being tried."""
        check_ports({**{name: r.config for name, r in self._readers.items()}, reader_id: config})
        return self.adopt_reader(Reader(reader_id, config, self.lines))

    def adopt_reader(self, reader: Reader) -> Reader:
        if reader.id in self._readers:
            raise DuplicateReader(reader=reader.id)
        self._readers[reader.id] = reader
        reader.events.subscribe(self._on_reader_event)
        self._mark_lock_readers()
        reader.start()
        self.events.send(SiteChanged())
        return reader

    async def remove_reader(self, reader_id: str) -> None:
        if reader := self._readers.get(reader_id):
            await reader.stop()
            self._readers.pop(reader_id, None)
            self.events.send(SiteChanged())

    async def record(self, event_type: str, **fields: Any) -> None:
        """Add to the audit log something that did not happen at a door."""
        time = timestamp(self.clock.now())
        await self.journal.write({"event_type": event_type, **fields, "time": time})

    async def _keep_time(self) -> None:
        while True:
            self._ticked = asyncio.get_running_loop().time()
            await asyncio.sleep(_TICK_SECONDS)
            self.clock.check()
            self.doors.refresh()

    async def _keep_house(self) -> None:
        passed = self._surely_passed()
        for seconds in count(0, _RETRY_STORING_SECONDS):
            await asyncio.sleep(_RETRY_STORING_SECONDS)
            if self.journal.failing:
                await self.journal.write(None)
            if seconds % _RETENTION_SECONDS == 0:
                # Two looks must agree, so that a sync to a wrong time does not empty the log.
                earlier, passed = passed, self._surely_passed()
                if days := self.policy.keep_days:
                    with suppress(StorageFailed):
                        await self.audit.expire(min(earlier, passed) - days * 86400)

    def _surely_passed(self) -> float:
        return min(self.clock.now().timestamp(), self.clock.surely_passed)

    def _mark_lock_readers(self) -> None:
        locks = {name for _, name, needs in reader_uses(self.policy) if needs is Capability.PULSE}
        for reader in self._readers.values():
            reader.drives_lock = reader.id in locks

    def _on_tally(self, change: tuple[Tally, str]) -> None:
        if change[0] is Tally.PRESENCE:
            self.events.send(SiteChanged())

    def _on_reader_event(self, event: ReaderChanged | CardArrived) -> None:
        if isinstance(event, CardArrived):
            card, holder = event.card, self.policy.holders.get(event.card.uid)
            if not self.enrolments.offer(event.reader, card, holder.id if holder else None):
                self._taps.start(self.doors.tap(self._readers[event.reader], card))
            self.events.send(Scan(event.reader, card, self.clock.now()))
        else:
            self.events.send(event)
