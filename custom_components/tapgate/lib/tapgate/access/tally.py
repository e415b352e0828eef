"""Counting the audit log's records by day and by hour."""

import sqlite3
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import Any

from .audit import Query
from .door_events import DOOR_EVENT_TYPES
from .journal import Journal

# Every zone's hours begin on a quarter of UTC's.
_STEP_SECONDS = 900


async def tally(journal: Journal, query: Query, start: datetime, last: date) -> dict[str, Any]:
    """From `start` to the end of the day `last`, in the zone of `start`.

    There is a series for the query's event type, or else for grants and for denials.
    """
    zone, first = start.tzinfo, start.date()
    days = [first + timedelta(step) for step in range((last - first).days + 1)]
    end = datetime.combine(last + timedelta(1), time(), zone).timestamp()
    within = replace(
        query, since=max(query.since or 0, start.timestamp()), until=min(query.until or end, end)
    )
    kinds = [only] if (only := query.equal.get("event_type")) else DOOR_EVENT_TYPES

    def series(database: sqlite3.Connection, kind: str) -> dict[str, Any]:
        source, arguments = replace(within, equal={**query.equal, "event_type": kind}).sql()
        select = f"SELECT CAST(at / {_STEP_SECONDS} AS INTEGER), COUNT(*) FROM {source} GROUP BY 1"
        by_day, by_hour = [0] * len(days), [0] * 24
        for step, count in database.execute(select, arguments):
            local = datetime.fromtimestamp(step * _STEP_SECONDS, zone)
            by_day[(local.date() - first).days] += count
            by_hour[local.hour] += count
        return {"event_type": kind, "by_day": by_day, "by_hour": by_hour}

    counted = await journal.read(lambda database: [series(database, kind) for kind in kinds])
    return {"days": [day.isoformat() for day in days], "series": counted}
