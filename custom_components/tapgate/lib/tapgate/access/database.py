"""The site's SQLite file: the audit log, and the state that must outlive a restart.

Every method blocks. `Journal` calls them on a thread of their own.
"""

import json
import sqlite3
from collections.abc import Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

from ..errors import TapgateError

FORMAT_VERSION = 1

Record = dict[str, Any]
# The kind of state, whose it is, and its new value. None deletes it.
Change = tuple[str, str, Any]
State = dict[str, dict[str, Any]]

_SCHEMA = f"""
BEGIN;
CREATE TABLE audit (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    at REAL NOT NULL,
    record TEXT NOT NULL
);
CREATE TABLE state (
    kind TEXT NOT NULL,
    key TEXT NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (kind, key)
) WITHOUT ROWID;
PRAGMA user_version = {FORMAT_VERSION};
COMMIT;
"""


class StorageFailed(TapgateError):
    code = "storage_failed"
    template = "Cannot use {path}: {cause}."


class NewerFormat(StorageFailed):
    template = "{path} was written by a newer Tapgate (format {version}). Upgrade this one."


class Database:
    def __init__(self, path: Path | None) -> None:
        """Open or create the file. Without a path, nothing is kept."""
        if path:
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            path.touch(mode=0o600)
        self._db = sqlite3.connect(path or ":memory:")
        try:
            version = self._db.execute("PRAGMA user_version").fetchone()[0]
            if version > FORMAT_VERSION:
                raise NewerFormat(path=path, version=version)
            self._db.execute("PRAGMA journal_mode = WAL")
            # A power cut must not lose the note that a lock is released.
            self._db.execute("PRAGMA synchronous = FULL")
            if version == 0:
                self._db.executescript(_SCHEMA)
        except BaseException:
            self._db.close()
            raise

    def close(self) -> None:
        self._db.close()

    def state(self) -> State:
        state: State = {}
        for kind, key, value in self._db.execute("SELECT kind, key, value FROM state"):
            state.setdefault(kind, {})[key] = json.loads(value)
        return state

    def write(self, record: Mapping[str, Any] | None, changes: Sequence[Change]) -> None:
        """Store a record and the changes that go with it, all or nothing."""
        with self._db:
            for kind, key, value in changes:
                if value is None:
                    self._db.execute("DELETE FROM state WHERE kind = ? AND key = ?", (kind, key))
                else:
                    self._db.execute(
                        "REPLACE INTO state VALUES (?, ?, ?)", (kind, key, json.dumps(value))
                    )
            if record:
                at = datetime.fromisoformat(record["time"]).timestamp()
                self._db.execute(
                    "INSERT INTO audit (at, record) VALUES (?, ?)", (at, json.dumps(record))
                )

    def after(self, seq: int, limit: int) -> list[Record]:
        rows = self._db.execute(
            "SELECT seq, record FROM audit WHERE seq > ? ORDER BY seq LIMIT ?", (seq, limit)
        )
        return [{"seq": seq, **json.loads(record)} for seq, record in rows]
