"""Pages of a million-record log, for every mix of filters and at any depth."""

import asyncio
import statistics
import time
from collections.abc import AsyncIterator, Iterator
from itertools import combinations, product
from pathlib import Path
from tempfile import TemporaryDirectory

from tapgate.access.audit import MAX_PAGE, Audit, Cursor, Query
from tapgate.access.door_events import DENIED, GRANTED
from tapgate.access.journal import Journal
from tapgate.problems import Problems

from . import Figure
from ._records import DAYS, RECORDS, card, fill

_FILTERS = ("event_type", "reason", "door", "person", "uid")
# Values that are common, that are rare, and that are common but never come together.
_VALUES = (
    (DENIED, "expired", "door0", "person0", card(0)),
    ("door_forced", "passback", "door7", "person7", card(7)),
    (GRANTED, "unknown_card", "door1", "person0", card(7)),
)
_RUNS = 3


def _queries() -> Iterator[tuple[Query, Cursor | None]]:
    now = time.time()
    mixes = {
        mix
        for values, size in product(_VALUES, range(len(_FILTERS) + 1))
        for mix in combinations(zip(_FILTERS, values, strict=True), size)
    }
    for mix in sorted(mixes):
        yield Query(dict(mix)), None
        yield Query(dict(mix), now - 300 * 86400, now - 100 * 86400), (now - 200 * 86400, RECORDS)
        yield Query(dict(mix)), (now - (DAYS - 1) * 86400, RECORDS)


async def _milliseconds(audit: Audit, query: Query, limit: int, before: Cursor | None) -> float:
    times = []
    for _ in range(_RUNS):
        start = time.perf_counter()
        await audit.page(query, limit, before)
        times.append((time.perf_counter() - start) * 1000)
    return statistics.median(times)


async def measure() -> AsyncIterator[Figure]:
    with TemporaryDirectory() as folder:
        path = Path(folder, "tapgate.db")
        size = await asyncio.to_thread(fill, path)
        yield Figure(f"Size of {RECORDS:,} records", size / 1e6, "MB")
        journal = Journal(path, Problems())
        await journal.open()
        audit, queries = Audit(journal), list(_queries())
        for limit in (50, MAX_PAGE):
            times = [await _milliseconds(audit, query, limit, at) for query, at in queries]
            slowest, _ = queries[times.index(max(times))]
            yield Figure(
                f"Slowest page of {limit:,}",
                max(times),
                "ms",
                at_most=50,
                note=f"by {', '.join(slowest.equal) or 'time'}; the median of {len(times)} "
                f"queries is {statistics.median(times):.1f} ms",
            )
        await journal.close()
