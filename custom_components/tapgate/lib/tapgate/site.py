"""Readers, a policy and doors, put together. Each front end runs one site."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from .access.doors import DoorEvent, Doors, timestamp
from .access.journal import Journal
from .access.latch import Latches
from .access.locks import LockKind, pulse_kind
from .access.policy import Policy
from .access.policy_schema import reader_uses
from .cards.identity import Card
from .cards.radio import Capability
from .errors import UsageError
from .events import Broadcast
from .readers.config import ReaderConfig
from .readers.line import Lines
from .readers.models import check_ports
from .readers.reader import CardArrived, Reader, ReaderChanged
from .tasks import Tasks

# Taps under way at a stop may finish, so that none is cut off between its record and its lock.
_STOP_GRACE_SECONDS = 2.0


@dataclass(frozen=True, slots=True)
class Scan:
    """A tap, before any door has decided on it."""

    reader: str
    card: Card
    time: datetime

    def describe(self) -> dict[str, Any]:
        return {**self.card.describe(), "reader": self.reader, "time": timestamp(self.time)}


SiteEvent = ReaderChanged | Scan | DoorEvent


class DuplicateReader(UsageError):
    template = "There already is a reader {reader}."


def local_now() -> datetime:
    return datetime.now().astimezone()


class Site:
    def __init__(
        self,
        database: Path | None = None,
        lock_kinds: Iterable[LockKind] = (),
        now: Callable[[], datetime] = local_now,
    ) -> None:
        self._readers: dict[str, Reader] = {}
        self._taps = Tasks()
        self.now = now
        self.lines = Lines()
        self.events: Broadcast[SiteEvent] = Broadcast()
        self.lock_kinds = {kind.name: kind for kind in (*lock_kinds, pulse_kind(self._readers))}
        self.journal = Journal(database)
        self._latches = Latches(self.journal, self.lock_kinds)
        self.doors = Doors(self.journal, self._latches, now)
        self.doors.events.subscribe(self.events.send)

    @property
    def readers(self) -> Mapping[str, Reader]:
        return self._readers

    @property
    def policy(self) -> Policy:
        return self.doors.policy

    async def start(self) -> None:
        await self.journal.open()
        self._latches.recover()

    async def stop(self) -> None:
        """Leave the doors locked, and let go of every port."""
        self.doors.policy = Policy()
        await self._taps.finish(_STOP_GRACE_SECONDS)
        await self._latches.close()
        for reader_id in tuple(self._readers):
            await self.remove_reader(reader_id)
        await self._taps.finish()
        await self.journal.close()

    def set_policy(self, policy: Policy) -> None:
        self.doors.policy = policy
        self._mark_lock_readers()

    def add_reader(self, reader_id: str, config: ReaderConfig) -> Reader:
        """Start a reader. One that does not answer is offline, and keeps being tried."""
        if reader_id in self._readers:
            raise DuplicateReader(reader=reader_id)
        check_ports({**{name: r.config for name, r in self._readers.items()}, reader_id: config})
        reader = self._readers[reader_id] = Reader(reader_id, config, self.lines)
        reader.events.subscribe(self._on_reader_event)
        self._mark_lock_readers()
        reader.start()
        return reader

    async def remove_reader(self, reader_id: str) -> None:
        if reader := self._readers.get(reader_id):
            await reader.stop()
            self._readers.pop(reader_id, None)

    async def record(self, event_type: str, **fields: Any) -> None:
        """Add to the audit log something that did not happen at a door."""
        await self.journal.write(
            {"event_type": event_type, **fields, "time": timestamp(self.now())}
        )

    def _mark_lock_readers(self) -> None:
        locks = {name for _, name, needs in reader_uses(self.policy) if needs is Capability.PULSE}
        for reader in self._readers.values():
            reader.drives_lock = reader.id in locks

    def _on_reader_event(self, event: ReaderChanged | CardArrived) -> None:
        if isinstance(event, CardArrived):
            self._taps.start(self.doors.tap(self._readers[event.reader], event.card.uid))
            self.events.send(Scan(event.reader, event.card, self.now()))
        else:
            self.events.send(event)
