"""The audit log as CSV or JSON, piece by piece."""

import asyncio
import csv
import io
import json
from collections.abc import AsyncIterator

from ..haste import quick_turns, then_resting
from .audit import Audit, Query
from .database import Record
from .spreadsheet import safe_cell

FORMATS = ("csv", "json")
_COLUMNS = ("seq", "time", "event_type", "reason", "door", "reader", "person", "uid", "by")


async def export(audit: Audit, query: Query, form: str) -> AsyncIterator[str]:
    """Newest first. The byte-order mark tells Excel that the CSV is UTF-8."""
    as_csv = form == "csv"
    yield f"\ufeff{','.join(_COLUMNS)},details\r\n" if as_csv else "[\n"
    separator = ""
    async for records in audit.pages(query):
        if records:
            async with then_resting():
                with quick_turns():
                    text = await asyncio.to_thread(_csv if as_csv else _json, records)
            yield separator + text
            separator = "" if as_csv else ",\n"
    yield "" if as_csv else "\n]\n"


def _json(records: list[Record]) -> str:
    return ",\n".join(json.dumps(record, ensure_ascii=False) for record in records)


def _csv(records: list[Record]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    for record in records:
        rest = {name: value for name, value in record.items() if name not in _COLUMNS}
        cells = {name: record.get(name) for name in _COLUMNS}
        cells["details"] = json.dumps(rest, ensure_ascii=False) if rest else None
        writer.writerow(
            safe_cell(cell) if isinstance(cell, str) and name != "time" else cell
            for name, cell in cells.items()
        )
    return text.getvalue()
