"""Noting a released lock while the log cannot be written. An empty file needs no room."""

import asyncio
import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

_PREFIX = "released-"
_PATIENCE_SECONDS = 0.5


class LockMarks:
    """By a lock's identity. On a disk that refuses even this, the note is only in memory."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self._marked: set[str] = set()

    def __contains__(self, lock: str) -> bool:
        return _name(lock) in self._marked

    async def load(self) -> None:
        if folder := self._folder:
            with suppress(OSError):
                found = await asyncio.to_thread(list, folder.glob(f"{_PREFIX}*"))
                self._marked = {path.name for path in found}

    async def add(self, lock: str) -> None:
        if self._folder and lock not in self:
            self._marked.add(_name(lock))
            await _try((self._folder / _name(lock)).touch)

    async def clear(self, lock: str) -> None:
        if self._folder and lock in self:
            self._marked.remove(_name(lock))
            await _try((self._folder / _name(lock)).unlink)


def _name(lock: str) -> str:
    return _PREFIX + hashlib.sha256(lock.encode()).hexdigest()[:16]


async def _try(change: Callable[[], None]) -> None:
    with suppress(OSError):  # Which includes the timeout.
        await asyncio.wait_for(asyncio.to_thread(change), _PATIENCE_SECONDS)
