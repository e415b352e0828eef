"""Reading the audit log, and removing from it."""

import json
import re
import sqlite3
from collections.abc import AsyncIterator, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from .database import INDEXES, Record, index_name
from .journal import Journal

MAX_PAGE = 1000
# A tap waits for at most one such batch.
_DELETED_AT_ONCE = 50

# The time and `seq` of a page's last record.
Cursor = tuple[float, int]


@dataclass(frozen=True)
class Query:
    """`equal` holds some of `database.COLUMNS`. `since` is included, and `until` is not."""

    equal: Mapping[str, str] = field(default_factory=dict)
    since: float | None = None
    until: float | None = None

    def sql(self, before: Cursor | None = None) -> tuple[str, list[Any]]:
        """What follows FROM, and its arguments."""
        terms = {f"{column} = ?": value for column, value in self.equal.items()}
        # SQLite narrows an index by one upper bound only, so a cursor replaces `until`.
        until = {"at <= ?": before[0]} if before else {"at < ?": self.until}
        bounds = {"at >= ?": self.since, **until}
        given = {**terms, **{term: at for term, at in bounds.items() if at is not None}}
        arguments: list[Any] = [*given.values(), *(before or ())]
        where = " AND ".join([*given, *["(at < ? OR seq < ?)"] * bool(before)]) or "1"
        # Without statistics, SQLite would as soon read a door's million records as a card's ten.
        index = next(columns for columns in INDEXES if self.equal.keys() >= set(columns))
        return f"audit INDEXED BY {index_name(index)} WHERE {where}", arguments


@dataclass(frozen=True)
class Page:
    records: list[Record]
    next: str | None


def parse_cursor(raw: object) -> Cursor:
    if not (match := re.fullmatch(r"(-?\d{1,12}\.\d{1,9}):(\d{1,18})", str(raw), re.ASCII)):
        raise ValueError("expected the value of next from the page before")
    return float(match[1]), int(match[2])


class Audit:
    def __init__(self, journal: Journal) -> None:
        self._journal = journal

    async def page(self, query: Query, limit: int, before: Cursor | None = None) -> Page:
        """Newest first. Paging is not disturbed by records that arrive meanwhile."""
        source, arguments = query.sql(before)
        select = f"SELECT seq, record, at FROM {source} ORDER BY at DESC, seq DESC LIMIT ?"

        def read(database: sqlite3.Connection) -> Page:
            rows = database.execute(select, [*arguments, limit + 1]).fetchall()
            seq, _, at = rows[limit - 1] if len(rows) > limit else (None, None, None)
            return Page(_records(rows[:limit]), f"{at!r}:{seq}" if seq else None)

        return await self._journal.read(read)

    async def pages(self, query: Query) -> AsyncIterator[list[Record]]:
        """All that match, for an export of any size."""
        page = await self.page(query, MAX_PAGE)
        yield page.records
        while page.next:
            page = await self.page(query, MAX_PAGE, parse_cursor(page.next))
            yield page.records

    async def after(self, seq: int, limit: int = 100) -> list[Record]:
        """The next records in the order of their writing."""
        select = "SELECT seq, record FROM audit WHERE seq > ? ORDER BY seq LIMIT ?"
        return await self._journal.read(lambda db: _records(db.execute(select, (seq, limit))))

    async def delete(self, query: Query) -> int:
        """Overwrite the matching records on the disk, and return how many there were."""
        source, arguments = query.sql()
        delete = f"DELETE FROM audit WHERE seq IN (SELECT seq FROM {source} LIMIT ?)"

        def some(database: sqlite3.Connection) -> int:
            with database:
                return database.execute(delete, [*arguments, _DELETED_AT_ONCE]).rowcount

        total = 0
        while count := await self._journal.change(some):
            total += count
        if total:
            await self._journal.checkpoint()
        return total

    async def erase(self, person: str, uids: Iterable[str]) -> int:
        """A person's records, and those of their cards that name nobody."""
        source, arguments = Query({"person": person}).sql()
        select = f"SELECT DISTINCT uid FROM {source} AND uid IS NOT NULL"
        used = await self._journal.read(lambda db: db.execute(select, arguments).fetchall())
        total = 0
        for uid in {*uids, *(uid for (uid,) in used)}:
            total += await self.delete(_Unowned({"uid": uid}))
        return total + await self.delete(Query({"person": person}))


class _Unowned(Query):
    """A card may have been somebody else's before, and their records are theirs."""

    def sql(self, before: Cursor | None = None) -> tuple[str, list[Any]]:
        source, arguments = super().sql(before)
        return f"{source} AND person IS NULL", arguments


def _records(rows: Iterable[tuple[Any, ...]]) -> list[Record]:
    return [{"seq": row[0], **json.loads(row[1])} for row in rows]
