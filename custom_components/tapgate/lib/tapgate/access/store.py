"""Writing to the database through a full disk or a damaged file. Everything here blocks."""

import secrets
import sqlite3
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, TypeVar

from . import database
from .database import LOG, LOG_ID, Change, Record, State

T = TypeVar("T")

# In the state, until an admin has seen it: where a damaged file was put.
DAMAGED = "damaged"
MAX_UNSAVED = 10_000
FAILURES = (sqlite3.Error, OSError)


class Store:
    """What the disk refuses is kept, and offered again with each later write."""

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self._database: sqlite3.Connection | None = None
        self._records: deque[Record] = deque(maxlen=MAX_UNSAVED)
        self._changes: dict[tuple[str, str], Any] = {}
        # The file's state, each time that it has been read anew, for the journal to collect.
        self.loaded: deque[State] = deque()

    def write(self, records: Sequence[Record], changes: Sequence[Change], keep: bool) -> None:
        """Raises one of `FAILURES`, and then holds on to the records if `keep` says so."""
        self._changes.update({(kind, key): value for kind, key, value in changes})
        try:
            try:
                self._flush(records)
            except sqlite3.Error as error:
                if not database.is_damage(error):
                    raise
                self._set_aside()
                self._flush(records)
        except FAILURES:
            self._records.extend(records if keep else ())
            raise

    def use(self, job: Callable[[sqlite3.Connection], T]) -> T:
        return job(self._open())

    def close(self) -> None:
        if self._database:
            self._database.close()
            self._database = None

    def _flush(self, records: Sequence[Record]) -> None:
        connection = self._open()
        changes = [(*place, value) for place, value in self._changes.items()]
        database.write(connection, [*self._records, *records], changes)
        self._records.clear()
        self._changes.clear()

    def _open(self) -> sqlite3.Connection:
        if self._database is None:
            try:
                self._database = database.open_database(self._path)
                self._report(database.read_state(self._database))
            except FAILURES as error:
                self.close()
                if not database.is_damage(error):
                    self._report(self._salvage(self._path))
                raise
        return self._database

    def _report(self, state: State) -> None:
        for (kind, key), value in self._changes.items():
            state.setdefault(kind, {})[key] = value
        self.loaded.append(state)

    def _set_aside(self) -> None:
        """Start a new file, with as much of the old one's state as can still be read."""
        assert self._path
        self.close()
        kept = self._path.with_name(f"{self._path.name}.damaged-{secrets.token_hex(4)}")
        for suffix in ("-wal", "-shm", ""):
            with suppress(FileNotFoundError):
                Path(f"{self._path}{suffix}").rename(f"{kept}{suffix}")
        for kind, values in self._salvage(kept).items():
            for key, value in values.items():
                self._changes.setdefault((kind, key), value)
        self._changes.pop((LOG, LOG_ID), None)
        self._changes[LOG, DAMAGED] = str(kept)

    @staticmethod
    def _salvage(path: Path | None) -> State:
        """A lockdown, and the note of an unlocked lock, should hold even on a bad disk."""
        with suppress(*FAILURES):
            if path and path.stat().st_size:
                with closing(database.open_for_reading(path, alone=True)) as connection:
                    return database.read_state(connection)
        return {}
