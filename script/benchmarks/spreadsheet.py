"""An import of 10,000 people, from the file's bytes to the parsed policy's people."""

import statistics
import time
from collections.abc import AsyncIterator, Callable
from datetime import date, timedelta

from tapgate.access.people import holders_of, parse_people
from tapgate.access.spreadsheet import DateOrder, changes, read_people, rewrite

from . import Figure

PEOPLE = 10_000
RUNS = 3
_ORDER = DateOrder.DAY_FIRST


def _file(year: int) -> bytes:
    """Not the quickest form: a code page, no ids, a printed number and day-first dates."""
    rows = ["Key list", "Name;Card numbers;Groups;Valid from;Valid until;Desk"]
    for n in range(PEOPLE):
        start, end = (date(y, 1, 1) + timedelta(n % 365) for y in (2025, year))
        cards = f"04A1B2C3{n:06X}, {n * 256 + 1:010}"
        rows.append(
            f"Zoë Sample {n};{cards};staff, floor {n % 9};{start:%d.%m.%Y};{end:%d.%m.%Y};7"
        )
    return "\r\n".join(rows).encode("cp1252")


def _seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(RUNS):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return statistics.median(times)


async def measure() -> AsyncIterator[Figure]:
    old, new = _file(2026), _file(2027)
    current = read_people(old, date_order=_ORDER)

    def import_all() -> None:
        imported = read_people(new, date_order=_ORDER, known=current)
        result = changes(current, imported, remove_missing=True)
        holders = holders_of(parse_people(result.people))
        if (len(result.preview["changed"]), len(holders)) != (PEOPLE, 2 * PEOPLE):
            raise RuntimeError("The import did not change every person.")

    note = f"processor time, median of {RUNS}"
    yield Figure(f"Import of {PEOPLE:,} people", _seconds(import_all), "s", at_most=2, note=note)
    edited = {**current, "ada": {"name": "Ada", "cards": ["BD-32-30-63"]}}
    adding = _seconds(lambda: rewrite(old, edited, date_order=_ORDER))
    yield Figure(f"One person added to a file of {PEOPLE:,}", adding, "s", note=note)
