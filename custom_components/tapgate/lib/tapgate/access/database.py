"""The site's SQLite file: the audit log, and the state that must outlive a restart.

Everything here blocks. `Journal` calls it on a thread of its own.
"""

import json
import secrets
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from ..errors import TapgateError
from . import audit_rows
from .audit_rows import Record as Record

FORMAT_VERSION = 1
_LAST_LIKELY_VERSION = 255  # Beyond it, the bytes are more likely garbled than newer.

# The kind of state, whose it is, and its new value. None deletes it.
Change = tuple[str, str, Any]
State = dict[str, dict[str, Any]]

# In the state: a random name for this file, which tells one run of `seq` from another.
LOG, LOG_ID = "log", "id"
_STATE = """
CREATE TABLE state (
    kind TEXT NOT NULL,
    key TEXT NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (kind, key)
) WITHOUT ROWID;
"""
_SCHEMA = "SELECT m.name, c.name FROM sqlite_master m LEFT JOIN pragma_table_info(m.name) c"


class StorageFailed(TapgateError):
    code = "storage_failed"
    template = "Cannot use {path}: {cause}."


class NewerFormat(StorageFailed):
    template = "{path} was written by a newer Tapgate (format {version}). Upgrade this one."


class Damaged(sqlite3.DatabaseError):
    """The file is not what was stored."""


def is_damage(error: Exception) -> bool:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    return isinstance(error, Damaged) or code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


@contextmanager
def reading_stored() -> Iterator[None]:
    """Around a fixed query of what Tapgate stored, which can only fail so if that is garbled."""
    try:
        yield
    except (ValueError, TypeError) as error:
        raise Damaged("its content is garbled") from error
    except sqlite3.OperationalError as error:
        # A table or a column is missing or, without any code, text does not decode.
        if getattr(error, "sqlite_errorcode", sqlite3.SQLITE_ERROR) == sqlite3.SQLITE_ERROR:
            raise Damaged("its tables are garbled") from error
        raise


def open_database(path: Path | None) -> sqlite3.Connection:
    """Open the file for writing, or create it. Without a path, nothing is kept."""
    if path is None:
        return _lay_out(sqlite3.connect(":memory:"), ())
    if not path.exists():
        if Path(f"{path}-wal").exists():
            raise Damaged("only its write-ahead log is left")
        draft(path, ()).rename(path)
    # SQLite would take an empty file for a new one, and so every count for zero.
    if not path.stat().st_size:
        raise Damaged("the file is empty")
    database = sqlite3.connect(path, timeout=0.5)
    try:
        _check_format(database, path)
        database.execute("PRAGMA journal_mode = WAL")
        # A power cut must not lose the note that a lock is released.
        database.execute("PRAGMA synchronous = FULL")
        database.execute("PRAGMA secure_delete = ON")
        database.execute("PRAGMA temp_store = MEMORY")
    except BaseException:
        database.close()
        raise
    return database


def open_for_reading(path: Path, *, alone: bool = False) -> sqlite3.Connection:
    """With `alone` SQLite needs no shared-memory file, for which a full disk has no room."""
    database = sqlite3.connect(f"{path.absolute().as_uri()}?mode=rw", uri=True)
    try:
        database.execute("PRAGMA query_only = ON")
        if alone:
            database.execute("PRAGMA locking_mode = EXCLUSIVE")
        _check_format(database, path)
    except BaseException:
        database.close()
        raise
    return database


def check_header(path: Path) -> None:
    """Past every cache. A plain `open` would, on closing, drop this process's locks on the file."""
    uri = f"{path.absolute().as_uri()}?immutable=1"
    with closing(sqlite3.connect(uri, uri=True)) as database:
        try:
            database.execute("PRAGMA user_version")
        except sqlite3.DatabaseError as error:
            # Without its write-ahead log, a sound file may seem corrupt.
            if error.sqlite_errorcode == sqlite3.SQLITE_NOTADB:
                raise


def draft(path: Path, state: Iterable[Change]) -> Path:
    """A whole new file, to be renamed to `path`."""
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    new = path.with_name(f"{path.name}.new")
    new.unlink(missing_ok=True)
    new.touch(mode=0o600)
    with closing(sqlite3.connect(new)) as database:
        _lay_out(database, state)
    return new


def read_state(database: sqlite3.Connection) -> State:
    state: State = {}
    with reading_stored():
        for kind, key, value in database.execute("SELECT kind, key, value FROM state"):
            state.setdefault(kind, {})[key] = json.loads(value)
    if LOG_ID not in state.get(LOG, ()):
        raise Damaged("its state is gone")
    return state


def rewrite_state(database: sqlite3.Connection) -> None:
    """On fresh pages, which have no stale copy of what was deleted."""
    with database:
        database.executescript(
            "BEGIN; CREATE TEMP TABLE kept AS SELECT * FROM state; DELETE FROM state;"
            " INSERT INTO state SELECT * FROM kept; DROP TABLE kept;"
        )


def empty_wal(database: sqlite3.Connection) -> bool:
    """False if a reader is in the way. Waiting for it here would hold up every tap."""
    (patience,) = database.execute("PRAGMA busy_timeout").fetchone()
    database.execute("PRAGMA busy_timeout = 0")
    try:
        return not database.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]
    finally:
        database.execute(f"PRAGMA busy_timeout = {patience}")


def write(
    database: sqlite3.Connection, records: Iterable[Record], changes: Iterable[Change]
) -> None:
    """All or nothing."""
    with database:
        for kind, key, value in changes:
            if value is None:
                database.execute("DELETE FROM state WHERE kind = ? AND key = ?", (kind, key))
            else:
                row = kind, key, json.dumps(value)
                database.execute("REPLACE INTO state VALUES (?, ?, ?)", row)
        audit_rows.insert(database, records)


def _check_format(database: sqlite3.Connection, path: Path) -> None:
    version = database.execute("PRAGMA user_version").fetchone()[0]
    if not 0 < version <= _LAST_LIKELY_VERSION:
        raise Damaged("it has no format version")
    if version > FORMAT_VERSION:
        raise NewerFormat(path=path, version=version)
    with reading_stored():
        found = set(database.execute(_SCHEMA))
    if not found >= _expected_schema():
        raise Damaged("its tables are garbled")


@cache
def _expected_schema() -> set[tuple[str, ...]]:
    with closing(open_database(None)) as database:
        return set(database.execute(_SCHEMA))


def _lay_out(database: sqlite3.Connection, state: Iterable[Change]) -> sqlite3.Connection:
    version = f"PRAGMA user_version = {FORMAT_VERSION};"
    database.executescript(f"BEGIN; {audit_rows.TABLES} {_STATE} {version}")
    write(database, (), [*state, (LOG, LOG_ID, secrets.token_hex(8))])
    return database
