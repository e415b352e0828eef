"""Reading the audit log, and removing from it."""

import re
import sqlite3
from collections.abc import AsyncIterator, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from ..events import Broadcast
from ..haste import then_resting
from . import audit_rows, database
from .database import Record
from .journal import Journal

MAX_PAGE = 1000
# A tap waits for at most one such batch.
_DELETED_AT_ONCE = 25

# The time and `seq` of a page's last record.
Cursor = tuple[float, int]


@dataclass(frozen=True)
class Query:
    """`equal` holds some of event_type, reason, door, person and uid. `until` is not included."""

    equal: Mapping[str, str | None] = field(default_factory=dict)
    since: float | None = None
    until: float | None = None

    def sql(self, before: Cursor | None = None) -> tuple[str, list[Any]]:
        """What follows FROM, and its arguments."""
        index, terms = audit_rows.matching(self.equal)
        if self.since is not None:
            terms["at >= ?"] = [self.since]
        # SQLite narrows an index by one upper bound only, so it gets the tighter one.
        if before and (self.until is None or before[0] < self.until):
            terms["at <= ? AND (at < ? OR seq < ?)"] = [before[0], *before]
        elif self.until is not None:
            terms["at < ?"] = [self.until]
        source = f"audit INDEXED BY {index} WHERE {' AND '.join(terms) or 1}"
        return source, [argument for arguments in terms.values() for argument in arguments]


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
        # A person and their UIDs.
        self.erasing: Broadcast[tuple[str, list[str]]] = Broadcast()

    async def page(self, query: Query, limit: int, before: Cursor | None = None) -> Page:
        """Newest first. Paging is not disturbed by records that arrive meanwhile."""
        source, arguments = query.sql(before)
        order = "ORDER BY at DESC, seq DESC"
        rest = f"WHERE seq IN (SELECT seq FROM {source} {order} LIMIT ?) {order}"
        found = await self._select(rest, [*arguments, limit + 1])
        last, at = found[limit - 1] if len(found) > limit else (None, None)
        following = f"{at!r}:{last['seq']}" if last else None
        return Page([record for record, _ in found[:limit]], following)

    async def pages(self, query: Query) -> AsyncIterator[list[Record]]:
        """All that match, for an export of any size."""
        page = await self.page(query, MAX_PAGE)
        yield page.records
        while page.next:
            async with then_resting():
                page = await self.page(query, MAX_PAGE, parse_cursor(page.next))
            yield page.records

    async def after(self, seq: int, limit: int = 100) -> list[Record]:
        """The next records in the order of their writing."""
        found = await self._select("WHERE seq > ? ORDER BY seq LIMIT ?", [seq, limit])
        return [record for record, _ in found]

    async def last_seq(self) -> int:
        """Also if that record has been deleted."""
        select = "SELECT coalesce(max(seq), 0) FROM sqlite_sequence"
        return int(await self._journal.read(lambda db: db.execute(select).fetchone()[0]))

    async def expire(self, before: float) -> None:
        if await self._delete(Query(until=before)):
            await self._journal.checkpoint()

    async def erase(self, person: str, uids: Iterable[str], until: float | None = None) -> int:
        """Overwrite a person's records, and those of their cards that name nobody."""
        # Records that wait for a full disk must not turn up afterwards.
        await self._journal.write(None, required=True)
        used = await self._journal.read(partial(audit_rows.cards_of, person=person))
        total, cards = 0, sorted({*uids, *used})
        if until is None:
            self.erasing.send((person, cards))
        for uid in cards:
            # A card may have been somebody else's before, and their records are theirs.
            total += await self._delete(Query({"uid": uid, "person": None}, until=until))
        total += await self._delete(Query({"person": person}, until=until))
        await self._journal.change(database.rewrite_state)
        await self._journal.checkpoint()
        return total

    async def _delete(self, query: Query) -> int:
        source, arguments = query.sql()
        some = partial(
            audit_rows.delete, source=source, arguments=arguments, limit=_DELETED_AT_ONCE
        )
        total = 0
        while True:
            async with then_resting():
                if not (count := await self._journal.change(some)):
                    return total
            total += count

    async def _select(self, rest: str, arguments: list[Any]) -> list[tuple[Record, float]]:
        def read(connection: sqlite3.Connection) -> list[tuple[Record, float]]:
            with database.reading_stored():
                rows = connection.execute(f"{audit_rows.SELECT} {rest}", arguments)
                return [(audit_rows.record_of(row), row[-1]) for row in rows]

        return await self._journal.read(read)
