"""How audit records are laid out in SQLite. Everything here blocks.

A row points to its kind (what happened where) and to its subject (a person and a card). There
are few of each, so any filter is a short list of ranges in one index, each in order of time.

Only `subjects` has people's ids and UIDs. SQLite leaves stale copies behind when it moves rows
between pages, even with secure_delete. So that table's rows are blanked and never moved, and
its indexes hold buckets, which are too coarse to tell who was there.
"""

import json
import sqlite3
import zlib
from collections.abc import Iterable, Mapping
from datetime import datetime
from functools import cache
from typing import Any

Record = dict[str, Any]
Terms = dict[str, list[Any]]

_KIND, _SUBJECT = ("event_type", "reason", "door"), ("uid", "person")
_BUCKETS = 1024
TABLES = """
CREATE TABLE kinds (id INTEGER PRIMARY KEY, event_type TEXT, reason TEXT, door TEXT);
CREATE INDEX kinds_by_name ON kinds (event_type, reason, door);
CREATE TABLE subjects (
    id INTEGER PRIMARY KEY, uid TEXT, person TEXT, uid_bucket INTEGER, person_bucket INTEGER
);
CREATE INDEX subjects_by_uid ON subjects (uid_bucket);
CREATE INDEX subjects_by_person ON subjects (person_bucket);
CREATE TABLE audit (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    at REAL NOT NULL,
    kind INTEGER NOT NULL,
    subject INTEGER,
    origin TEXT,
    record TEXT NOT NULL
);
CREATE INDEX by_time ON audit (at);
CREATE INDEX by_kind ON audit (kind, at);
CREATE INDEX by_subject ON audit (subject, kind, at);
CREATE UNIQUE INDEX by_origin ON audit (origin) WHERE origin IS NOT NULL;
"""
# Its rows are for `record_of`.
SELECT = "SELECT seq, record, uid, person, at FROM audit LEFT JOIN subjects ON id = subject"


def insert(database: sqlite3.Connection, records: Iterable[Record]) -> None:
    """A record whose `origin` is in the log already is left out."""

    @cache
    def id_in(table: str, *fields: tuple[str, str | None]) -> int | None:
        select, arguments = _ids(table, dict(fields))
        if found := database.execute(select, arguments).fetchone():
            return int(found[0])
        row = {**dict(fields), **_buckets(dict(fields))}
        add = f"INSERT INTO {table} ({', '.join(row)}) VALUES ({', '.join('?' * len(row))})"
        return database.execute(add, [*row.values()]).lastrowid

    def row(record: Record) -> tuple[object, ...]:
        named = {name: None for name in _SUBJECT if record.get(name)}
        return (
            datetime.fromisoformat(record["time"]).timestamp(),
            id_in("kinds", *((name, record.get(name)) for name in _KIND)),
            id_in("subjects", *((name, record.get(name)) for name in _SUBJECT)) if named else None,
            record.get("origin"),
            json.dumps({**record, **named}, separators=(",", ":")),
        )

    add = "INSERT OR IGNORE INTO audit (at, kind, subject, origin, record) VALUES (?, ?, ?, ?, ?)"
    database.executemany(add, [row(record) for record in records])


def record_of(row: tuple[Any, ...]) -> Record:
    seq, text, uid, person, _ = row
    named = {name: value for name, value in (("uid", uid), ("person", person)) if value}
    return {"seq": seq, **json.loads(text), **named}


def matching(equal: Mapping[str, str | None]) -> tuple[str, Terms]:
    """The index that finds the records with these fields, and terms with their arguments."""
    if not equal:
        return "by_time", {}
    select, arguments = _ids("kinds", {name: equal[name] for name in _KIND if name in equal})
    terms = {f"kind IN ({select})": arguments}
    if not (subject := {name: equal[name] for name in _SUBJECT if name in equal}):
        return "by_kind", terms
    select, arguments = _ids("subjects", subject)
    return "by_subject", {f"subject IN ({select})": arguments, **terms}


def cards_of(database: sqlite3.Connection, person: str) -> set[str]:
    select, arguments = _ids("subjects", {"person": person})
    rows = database.execute(f"SELECT uid FROM subjects WHERE id IN ({select})", arguments)
    return {uid for (uid,) in rows if uid}


def delete(database: sqlite3.Connection, source: str, arguments: list[Any], limit: int) -> int:
    """Some of the records in `source`, and the subjects that no record is left for."""
    select = f"SELECT seq, subject FROM {source} LIMIT ?"
    with database:
        rows = database.execute(select, [*arguments, limit]).fetchall()
        database.executemany("DELETE FROM audit WHERE seq = ?", [(seq,) for seq, _ in rows])
        database.executemany(
            "UPDATE subjects SET uid = NULL, person = NULL, uid_bucket = NULL, person_bucket = NULL"
            " WHERE id = ? AND NOT EXISTS (SELECT 1 FROM audit WHERE subject = subjects.id)",
            {(subject,) for _, subject in rows},
        )
    return len(rows)


def _buckets(fields: Mapping[str, str | None]) -> dict[str, int]:
    named = {name: value for name in _SUBJECT if (value := fields.get(name))}
    return {f"{name}_bucket": zlib.crc32(text.encode()) % _BUCKETS for name, text in named.items()}


def _ids(table: str, fields: Mapping[str, str | None]) -> tuple[str, list[Any]]:
    wanted = {**fields, **_buckets(fields)}
    where = " AND ".join(f"{name} IS ?" for name in wanted) or "1"
    return f"SELECT id FROM {table} WHERE {where}", [*wanted.values()]
