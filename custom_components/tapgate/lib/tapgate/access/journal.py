"""The audit log and the lasting state, kept off the event loop."""

import asyncio
import sqlite3
from collections.abc import Awaitable, Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, TypeVar

from ..events import Broadcast
from ..problems import Problems
from . import database
from .database import LOG, LOG_ID, Change, NewerFormat, Record, State, StorageFailed
from .storage_problems import CannotStore, LogDamaged
from .store import DAMAGED, FAILURES, Store

T = TypeVar("T")

# A disk that hangs must neither keep people in, nor open the door whenever it wakes.
_PATIENCE_SECONDS = 3.0
_CHECKPOINT_TRIES, _CHECKPOINT_PAUSE = 200, 0.05


class Journal:
    """State is read from memory, and written through to the disk."""

    def __init__(self, path: Path | None, problems: Problems) -> None:
        self.path = path
        self.failing = False
        self.recorded: Broadcast[Record] = Broadcast()
        # Once, when the stored state arrives. With a bad disk, that may be long after the start.
        self.loaded: Broadcast[None] = Broadcast()
        self._frozen = self._peeking = False
        self._problems = problems
        self._store = Store(path)
        self._thread = ThreadPoolExecutor(1, "tapgate-journal")
        self._state: State = {}
        self._staged: dict[tuple[str, str], Any] = {}
        # What was changed before the stored state arrived, and so outranks it.
        self._early: set[tuple[str, str]] | None = set()

    async def open(self) -> None:
        """Raises `NewerFormat`. Any other trouble is a problem, and the doors work on."""
        opening = self._submit((), keep=True)
        await asyncio.wait([opening])  # Unlike a plain await, this lets its callback run first.
        if isinstance(failure := opening.result(), NewerFormat):
            self._thread.shutdown()
            raise failure

    async def peek(self) -> None:
        """Instead of `open`: take the state as it stands, and never write."""
        self._peeking, self._early = True, None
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
        """Whether the state has been read, and none of it may be lost."""
        return self._early is None and DAMAGED not in self.state(LOG)

    def acknowledge_damage(self) -> None:
        self.stage((LOG, DAMAGED, None))

    def state(self, kind: str) -> Mapping[str, Any]:
        return self._state.setdefault(kind, {})

    def stage(self, *changes: Change) -> None:
        """Change the state now. The disk gets it with the next write."""
        for kind, key, value in changes:
            self._staged[kind, key] = value
            if self._early is not None:
                self._early.add((kind, key))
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
        writing = self._submit(records, keep=not required)
        if (await asyncio.wait([writing], timeout=_PATIENCE_SECONDS))[0]:
            failure = writing.result()
        else:
            failure = StorageFailed(path=self.path, cause="the disk does not answer")
            self._show(failure)
        if failure and required:
            raise failure

    async def change(self, job: Callable[[sqlite3.Connection], T]) -> T:
        """Run a job that writes. Taps wait for it, so it must be short."""
        return await self._minding_damage(self._run(lambda: self._store.use(job)))

    async def read(self, job: Callable[[sqlite3.Connection], T]) -> T:
        """Run a job that reads, on a connection and a thread that no tap waits for."""
        if not (path := self.path):
            return await self.change(job)

        def run() -> T:
            with closing(database.open_for_reading(path)) as connection:
                return job(connection)

        return await self._minding_damage(asyncio.to_thread(run))

    async def freeze(self, frozen: bool) -> None:
        """While frozen, the files can be copied one by one, and taps go on.

        The main file then stands still, and any beginning of the write-ahead log is valid.
        """
        await self._run(lambda: self._store.freeze(frozen))
        self._frozen = False
        try:
            await self.checkpoint()
        finally:
            self._frozen = frozen

    async def checkpoint(self) -> None:
        """Empty the write-ahead log, which still has what was deleted. A thaw does it too."""
        for _ in range(_CHECKPOINT_TRIES):
            if self._frozen or await self.change(database.empty_wal):
                return
            await asyncio.sleep(_CHECKPOINT_PAUSE)
        raise StorageFailed(path=self.path, cause="another program keeps reading it")

    def _submit(
        self, records: Sequence[Record], keep: bool
    ) -> asyncio.Future[StorageFailed | None]:
        """The outcome is taken in even if nobody waits for it any more."""
        staged = [(*place, value) for place, value in self._staged.items()]
        self._staged.clear()

        def write() -> StorageFailed | None:
            try:
                self._store.write(records, staged, keep)
            except FAILURES as error:
                return self._failure(error)
            return None

        loop = asyncio.get_running_loop()
        try:
            writing = loop.run_in_executor(self._thread, write)
        except RuntimeError:
            writing = loop.create_future()
            writing.set_result(StorageFailed(path=self.path, cause="it is closed"))
        writing.add_done_callback(lambda done: self._show(done.result()))
        return writing

    def _show(self, failure: StorageFailed | None) -> None:
        while self._store.loaded:
            self._take_in(self._store.loaded.popleft())
        self.failing = failure is not None
        if failure:
            cause = failure.details.get("cause", "it is of a newer format")
            self._problems.report(CannotStore(path=self.path, cause=cause))
        else:
            self._problems.clear(CannotStore)
        if kept := self.state(LOG).get(DAMAGED):
            self._problems.report(LogDamaged(path=kept))
        else:
            self._problems.clear(LogDamaged)
        while self._store.stored:
            self.recorded.send(self._store.stored.popleft())

    def _take_in(self, loaded: State) -> None:
        """After the first file, this run knows better than any, except about the file itself."""
        early, self._early = self._early, None
        self._state[LOG] = loaded[LOG]
        if early is not None:
            for kind, values in loaded.items():
                stored = {key: value for key, value in values.items() if (kind, key) not in early}
                self._state.setdefault(kind, {}).update(stored)
            self.loaded.send(None)

    async def _minding_damage(self, job: Awaitable[T]) -> T:
        log = self.id
        try:
            return await job
        except FAILURES as error:
            if database.is_damage(error) and not self._peeking:
                with suppress(*FAILURES):
                    await self._run(lambda: self._store.replace(log))
                await self.write(None)
            raise self._failure(error) from error

    def _failure(self, error: Exception) -> StorageFailed:
        if isinstance(error, StorageFailed):
            return error
        return StorageFailed(path=self.path, cause=error)

    async def _run(self, job: Callable[[], T]) -> T:
        try:
            running = asyncio.get_running_loop().run_in_executor(self._thread, job)
        except RuntimeError:
            raise StorageFailed(path=self.path, cause="it is closed") from None
        # Shielded, or a caller that is cancelled would leave memory and disk at odds.
        return await asyncio.shield(running)
