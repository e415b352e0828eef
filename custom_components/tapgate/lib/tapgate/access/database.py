"""The site's SQLite file: the audit log, and the state that must outlive a restart.

Everything here blocks. `Journal` calls it on a thread of its own.
"""

import json
import secrets
import sqlite3
from collections.abc import Iterable, Sequence
from contextlib import closing
from datetime import datetime
from pathlib import Path
from typing import Any

from ..errors import TapgateError

FORMAT_VERSION = 1

Record = dict[str, Any]
# The kind of state, whose it is, and its new value. None deletes it.
Change = tuple[str, str, Any]
State = dict[str, dict[str, Any]]

# In the state: a random name for this file, which tells one run of `seq` from another.
LOG, LOG_ID = "log", "id"
# A record's fields that are also columns, and the indexes on them, most selective first.
COLUMNS = ("event_type", "door", "person", "uid", "reason")
INDEXES = (
    ("uid",),
    ("person",),
    ("reason", "door"),
    ("reason",),
    ("event_type", "door"),
    ("door",),
    ("event_type",),
    (),
)
_TABLES = f"""
CREATE TABLE audit (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    at REAL NOT NULL,
    {" ".join(f"{column} TEXT," for column in COLUMNS)}
    origin TEXT,
    record TEXT NOT NULL
);
CREATE UNIQUE INDEX by_origin ON audit (origin) WHERE origin IS NOT NULL;
CREATE TABLE state (
    kind TEXT NOT NULL,
    key TEXT NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (kind, key)
) WITHOUT ROWID;
PRAGMA user_version = {FORMAT_VERSION};
"""
_INSERT = (
    f"INSERT OR IGNORE INTO audit (at, {', '.join(COLUMNS)}, origin, record)"
    f" VALUES (?, {'?, ' * len(COLUMNS)}?, ?)"
)


class StorageFailed(TapgateError):
    code = "storage_failed"
    template = "Cannot use {path}: {cause}."


class NewerFormat(StorageFailed):
    template = "{path} was written by a newer Tapgate (format {version}). Upgrade this one."


class Damaged(sqlite3.DatabaseError):
    """SQLite can read the file, but it is not what was stored."""


def is_damage(error: Exception) -> bool:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    return isinstance(error, Damaged) or code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


def index_name(columns: Sequence[str]) -> str:
    return "_".join(("by", *columns, "time"))


def open_database(path: Path | None) -> sqlite3.Connection:
    """Open the file for writing, or create it. Without a path, nothing is kept."""
    if path is None:
        return _lay_out(sqlite3.connect(":memory:"))
    if not path.exists():
        _create(path)
    # SQLite would take an empty file for a new one, and so every count for zero.
    if not path.stat().st_size:
        raise Damaged("the file is empty")
    database = sqlite3.connect(path, timeout=0.5)
    try:
        _check_version(database, path)
        database.execute("PRAGMA journal_mode = WAL")
        # A power cut must not lose the note that a lock is released.
        database.execute("PRAGMA synchronous = FULL")
        database.execute("PRAGMA secure_delete = ON")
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
        _check_version(database, path)
    except BaseException:
        database.close()
        raise
    return database


def read_state(database: sqlite3.Connection) -> State:
    state: State = {}
    try:
        for kind, key, value in database.execute("SELECT kind, key, value FROM state"):
            state.setdefault(kind, {})[key] = json.loads(value)
    except (ValueError, TypeError) as error:
        raise Damaged("its state is garbled") from error
    return state


def write(
    database: sqlite3.Connection, records: Iterable[Record], changes: Iterable[Change]
) -> None:
    """All or nothing. A record whose `origin` is in the log already is left out."""
    with database:
        for kind, key, value in changes:
            if value is None:
                database.execute("DELETE FROM state WHERE kind = ? AND key = ?", (kind, key))
            else:
                row = kind, key, json.dumps(value)
                database.execute("REPLACE INTO state VALUES (?, ?, ?)", row)
        database.executemany(_INSERT, map(_row, records))


def _row(record: Record) -> tuple[object, ...]:
    at = datetime.fromisoformat(record["time"]).timestamp()
    return at, *map(record.get, COLUMNS), record.get("origin"), json.dumps(record)


def _check_version(database: sqlite3.Connection, path: Path) -> None:
    version = database.execute("PRAGMA user_version").fetchone()[0]
    if version > FORMAT_VERSION:
        raise NewerFormat(path=path, version=version)
    if version < 1:
        raise Damaged("it has no format version")


def _create(path: Path) -> None:
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.new")
    draft.unlink(missing_ok=True)
    draft.touch(mode=0o600)
    with closing(sqlite3.connect(draft)) as database:
        _lay_out(database)
    draft.rename(path)


def _lay_out(database: sqlite3.Connection) -> sqlite3.Connection:
    indexes = (
        f"CREATE INDEX {index_name(columns)} ON audit ({', '.join((*columns, 'at'))})"
        + (f" WHERE {columns[0]} IS NOT NULL;" if columns else ";")
        for columns in INDEXES
    )
    database.executescript(f"BEGIN; {_TABLES} {' '.join(indexes)} COMMIT;")
    write(database, (), [(LOG, LOG_ID, secrets.token_hex(8))])
    return database
