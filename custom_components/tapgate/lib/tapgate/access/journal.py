"""The audit log and the lasting state, kept off the event loop."""

import asyncio
import logging
import sqlite3
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

from ..events import Broadcast
from .database import Change, Database, Record, State, StorageFailed

_LOGGER = logging.getLogger(__name__)

T = TypeVar("T")


class Journal:
    """State is read from memory, and written through to the disk."""

    _database: Database

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self._thread = ThreadPoolExecutor(1, "tapgate-journal")
        self._state: State = {}
        self.recorded: Broadcast[Record] = Broadcast()

    async def open(self) -> None:
        try:
            self._database = await self._run(lambda: Database(self._path))
            self._state = await self._run(self._database.state)
        except StorageFailed:
            self._thread.shutdown()
            raise

    async def close(self) -> None:
        await self._run(self._database.close)
        self._thread.shutdown()

    def state(self, kind: str) -> Mapping[str, Any]:
        return self._state.setdefault(kind, {})

    async def write(self, record: Record | None, *changes: Change) -> bool:
        """Store a record and changes of state together, and tell whether the disk has them."""
        for kind, key, value in changes:
            if value is None:
                self._state.get(kind, {}).pop(key, None)
            else:
                self._state.setdefault(kind, {})[key] = value
        try:
            await self._run(lambda: self._database.write(record, changes))
        except StorageFailed as failure:
            _LOGGER.error("%s Not stored: %s", failure, record or "a change of state")
            return False
        if record:
            self.recorded.send(record)
        return True

    async def after(self, seq: int, limit: int = 100) -> list[Record]:
        """The next records in order, each with its `seq`."""
        return await self._run(lambda: self._database.after(seq, limit))

    async def _run(self, job: Callable[[], T]) -> T:
        try:
            # Shielded, or a caller that is cancelled would leave memory and disk at odds.
            done = asyncio.get_running_loop().run_in_executor(self._thread, job)
            return await asyncio.shield(done)
        except (sqlite3.Error, OSError, RuntimeError) as error:  # The last, once it is closed.
            raise StorageFailed(path=self._path, cause=error) from error
