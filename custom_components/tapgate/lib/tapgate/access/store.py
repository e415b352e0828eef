"""Writing to the database through a full disk or a damaged file. Everything here blocks."""

import secrets
import sqlite3
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from . import database
from .database import LOG, LOG_ID, Change, Damaged, NewerFormat, Record, State

T = TypeVar("T")

# In the state, until an admin has seen it: where a damaged file was put.
DAMAGED = "damaged"
MAX_UNSAVED = 10_000
FAILURES = (sqlite3.Error, OSError, NewerFormat)
# While the disk is still full, a tap waits for only this many records to fail again.
_BACKLOG_AT_ONCE = 100
# A fifth of SQLite's default, since now and then a tap's own commit has to do this work.
_CHECKPOINT_PAGES = 200


class Store:
    """What the disk refuses is kept, and offered again with each later write."""

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self._database: sqlite3.Connection | None = None
        self._seen: tuple[tuple[int, int], int, int] | None = None
        self._frozen = False
        self._records: deque[Record] = deque(maxlen=MAX_UNSAVED)
        self._changes: dict[tuple[str, str], Any] = {}
        # All of the state, once a file has been read. A new file starts from it.
        self._known: dict[tuple[str, str], Any] | None = None
        # For the journal to collect: the state of each new file, and what has reached the disk.
        self.loaded: deque[State] = deque()
        self.stored: deque[Record] = deque()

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
                if not keep:
                    raise
                self._flush(records)
        except FAILURES:
            self._records.extend(records if keep else ())
            raise

    def use(self, job: Callable[[sqlite3.Connection], T]) -> T:
        return job(self._open())

    def replace(self, log_id: str | None) -> None:
        """Set aside the file in which a query found damage, unless that has been done since."""
        if self._known and self._known[LOG, LOG_ID] == log_id:
            self._set_aside()

    def freeze(self, frozen: bool) -> None:
        self._frozen = frozen
        if self._database:
            pages = 0 if frozen else _CHECKPOINT_PAGES
            self._database.execute(f"PRAGMA wal_autocheckpoint = {pages}")

    def close(self) -> None:
        if self._database:
            self._database.close()
        self._database = self._seen = None

    def _flush(self, records: Sequence[Record]) -> None:
        connection = self._open()
        while self._records:
            oldest = list(islice(self._records, _BACKLOG_AT_ONCE))
            self._commit(connection, oldest)
            for _ in oldest:
                self._records.popleft()
        self._commit(connection, records)

    def _commit(self, connection: sqlite3.Connection, records: Sequence[Record]) -> None:
        assert self._known is not None
        database.write(connection, records, _listed(self._changes))
        self.stored.extend(records)
        self._known.update(self._changes)
        self._changes.clear()

    def _open(self) -> sqlite3.Connection:
        if self._database is None:
            try:
                self._database = database.open_database(self._path)
                self.freeze(self._frozen)
                self._learn(database.read_state(self._database))
            except FAILURES as error:
                self.close()
                if self._known is None and not database.is_damage(error):
                    self._learn(self._salvage())
                raise
        if self._path:
            self._notice_tampering(self._path)
        return self._database

    def _learn(self, state: State) -> None:
        if self._known is None and state:
            self._known = _flat(state)
            self.loaded.append(state)
        elif self._known and self._known[LOG, LOG_ID] != state[LOG][LOG_ID]:
            raise Damaged("it was replaced")

    def _notice_tampering(self, path: Path) -> None:
        """SQLite would go on writing, from its cache, to a file that is cut short or gone."""
        try:
            file = path.stat()
            names = file.st_ino, Path(f"{path}-wal").stat().st_ino
        except FileNotFoundError:
            raise Damaged("it was deleted") from None
        if self._seen:
            earlier_names, size, modified = self._seen
            if names != earlier_names or file.st_size < size:
                raise Damaged("it was replaced or cut short")
            if file.st_mtime_ns != modified:
                database.check_header(path)
        self._seen = names, file.st_size, file.st_mtime_ns

    def _set_aside(self) -> None:
        """Start a new file, with as much of the old one's state as is known or can be read.

        It is written before the old one moves, so that a full disk cannot hide the damage.
        """
        assert self._path
        kept = self._path.with_name(f"{self._path.name}.damaged-{secrets.token_hex(4)}")
        known = self._known or _flat(self._salvage())
        new = database.draft(self._path, _listed({**known, (LOG, DAMAGED): str(kept)}))
        with closing(database.open_for_reading(new)) as connection:
            state = database.read_state(connection)
        # Before closing, or SQLite would pour its write-ahead log into the damaged file.
        for suffix in ("-wal", "-shm", ""):
            with suppress(FileNotFoundError):
                Path(f"{self._path}{suffix}").rename(f"{kept}{suffix}")
        self.close()
        new.rename(self._path)
        self._changes.pop((LOG, DAMAGED), None)
        self._known = None
        self._learn(state)

    def _salvage(self) -> State:
        """A lockdown, and the note of an unlocked lock, should hold even on a bad disk."""
        with suppress(*FAILURES):
            if self._path and self._path.stat().st_size:
                with closing(database.open_for_reading(self._path, alone=True)) as connection:
                    return database.read_state(connection)
        return {}


def _flat(state: State) -> dict[tuple[str, str], Any]:
    return {(kind, key): value for kind, values in state.items() for key, value in values.items()}


def _listed(changes: dict[tuple[str, str], Any]) -> list[Change]:
    return [(*place, value) for place, value in changes.items()]
