"""The audit log and the lasting state, kept off the event loop."""

import asyncio
import sqlite3
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from typing import Any, TypeVar

from ..events import Broadcast
from ..problems import Problem, Problems
from . import database
from .database import LOG, LOG_ID, Change, NewerFormat, Record, State, StorageFailed
from .store import DAMAGED, FAILURES, Store

T = TypeVar("T")

_CHECKPOINT_PAGES = 1000  # SQLite's default.


class CannotStore(Problem):
    code = "storage_failed"
    title = "The audit log cannot be written"
    template = (
        "Cannot write {path}: {cause}. Ordinary cards still open, and cards with max_uses do not. "
        "Records wait in memory, so make room on the disk before any restart."
    )


class LogDamaged(Problem):
    code = "log_damaged"
    title = "The audit log was damaged"
    template = (
        "The damaged file is kept as {path}, and a new log was started. Use counts and lockdowns "
        "may be lost, so cards with max_uses are denied. Check the doors and those people, and "
        "then run the acknowledge_damage action."
    )


class Journal:
    """State is read from memory, and written through to the disk."""

    def __init__(self, path: Path | None, problems: Problems) -> None:
        self.path = path
        self.failing = False
        self._frozen = False
        self.recorded: Broadcast[Record] = Broadcast()
        self._problems = problems
        self._store = Store(path)
        self._thread = ThreadPoolExecutor(1, "tapgate-journal")
        self._state: State = {}
        self._staged: dict[tuple[str, str], Any] = {}

    async def open(self) -> None:
        """Raises `NewerFormat`. Any other trouble is a problem, and the doors work on."""
        try:
            await self.write(None)
        except NewerFormat:
            self._thread.shutdown()
            raise

    async def peek(self) -> None:
        """Instead of `open`: take the state as it stands, and never write."""
        exists = await asyncio.to_thread(self.path.exists) if self.path else False
        if exists:
            self._state = await self.read(database.read_state)
        else:
            self.path, self._store = None, Store(None)

    async def close(self) -> None:
        await self._run(self._store.close)
        self._thread.shutdown()

    @property
    def id(self) -> str | None:
        """Names this run of `seq`. A file that replaces a damaged one starts another."""
        return self.state(LOG).get(LOG_ID)

    @property
    def is_whole(self) -> bool:
        return DAMAGED not in self.state(LOG)

    def acknowledge_damage(self) -> None:
        self.stage((LOG, DAMAGED, None))

    def state(self, kind: str) -> Mapping[str, Any]:
        return self._state.setdefault(kind, {})

    def stage(self, *changes: Change) -> None:
        """Change the state now. The disk gets it with the next write."""
        for kind, key, value in changes:
            self._staged[kind, key] = value
            if value is None:
                self._state.get(kind, {}).pop(key, None)
            else:
                self._state.setdefault(kind, {})[key] = value

    async def write(self, record: Record | None, *changes: Change, required: bool = False) -> None:
        """Store a record together with all changes of state so far.

        What the disk refuses waits for the next write. A record that is `required` does not:
        it is dropped, and `StorageFailed` is raised.
        """
        await self.write_many([record] if record else [], *changes, required=required)

    async def write_many(
        self, records: Sequence[Record], *changes: Change, required: bool = False
    ) -> None:
        self.stage(*changes)
        staged = [(*place, value) for place, value in self._staged.items()]
        self._staged.clear()
        try:
            await self._run(lambda: self._store.write(records, staged, keep=not required))
        except NewerFormat:
            raise
        except StorageFailed as failure:
            self.failing = True
            self._problems.report(CannotStore(**failure.details))
            if required:
                raise
        else:
            self.failing = False
            self._problems.clear(CannotStore)
            for record in records:
                self.recorded.send(record)
        finally:
            self._collect()

    async def change(self, job: Callable[[sqlite3.Connection], T]) -> T:
        """Run a job that writes. Taps wait for it, so it must be short."""
        return await self._run(lambda: self._store.use(job))

    async def read(self, job: Callable[[sqlite3.Connection], T]) -> T:
        """Run a job that reads, on a connection and a thread that no tap waits for."""
        if not (path := self.path):
            return await self.change(job)

        def run() -> T:
            with closing(database.open_for_reading(path)) as connection:
                return job(connection)

        try:
            return await asyncio.to_thread(run)
        except FAILURES as error:
            raise StorageFailed(path=path, cause=error) from error

    async def freeze(self, frozen: bool) -> None:
        """While frozen, the files can be copied one by one, and taps go on.

        The main file then stands still, and any beginning of the write-ahead log is valid.
        """
        await self.checkpoint()
        self._frozen = frozen
        pragma = f"PRAGMA wal_autocheckpoint = {0 if frozen else _CHECKPOINT_PAGES}"
        await self.change(lambda connection: connection.execute(pragma).fetchall())

    async def checkpoint(self) -> None:
        """Empty the write-ahead log, which still has what was deleted."""
        if not self._frozen:
            pragma = "PRAGMA wal_checkpoint(TRUNCATE)"
            await self.change(lambda connection: connection.execute(pragma).fetchall())

    def _collect(self) -> None:
        """Take in a file that was opened late, or that replaced a damaged one."""
        while self._store.loaded:
            loaded = self._store.loaded.popleft()
            if loaded.get(LOG, {}).get(LOG_ID) not in (None, self.id):
                # What this run knows is newer than any file, and the new one must learn it.
                known = [(kind, values) for kind, values in self._state.items() if kind != LOG]
                self.stage(*[(kind, *item) for kind, values in known for item in values.items()])
                self._state.pop(LOG, None)
            for kind, values in loaded.items():
                for key, value in values.items():
                    if value is not None and (kind, key) not in self._staged:
                        self._state.setdefault(kind, {}).setdefault(key, value)
        if self.is_whole:
            self._problems.clear(LogDamaged)
        else:
            self._problems.report(LogDamaged(path=self.state(LOG)[DAMAGED]))

    async def _run(self, job: Callable[[], T]) -> T:
        try:
            # Shielded, or a caller that is cancelled would leave memory and disk at odds.
            done = asyncio.get_running_loop().run_in_executor(self._thread, job)
            return await asyncio.shield(done)
        except (*FAILURES, RuntimeError) as error:  # The last, once it is closed.
            raise StorageFailed(path=self.path, cause=error) from error
