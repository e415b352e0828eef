"""A made-up audit log, as lopsided as a real one."""

import random
import time
from collections.abc import Iterator
from contextlib import closing
from datetime import UTC, datetime
from itertools import islice
from pathlib import Path

from tapgate.access import database
from tapgate.access.clock import timestamp
from tapgate.access.database import Record
from tapgate.access.decision import Denial
from tapgate.access.door_events import DENIED, GRANTED, Happening

RECORDS, PEOPLE, DOORS, DAYS = 1_000_000, 10_000, 50, 365


def card(number: int) -> str:
    return (0x04_A1_00_00_00_00_00 + number).to_bytes(7).hex("-").upper()


def _records() -> Iterator[Record]:
    """Door 0 has half of them, person 0 a quarter but none at door 1, and person 2 about 1%."""
    chance, start = random.Random(0), time.time() - DAYS * 86400
    denials, happenings = list(Denial), list(Happening)
    for index in range(RECORDS):
        door = 0 if chance.random() < 0.5 else chance.randrange(1, DOORS)
        person = 0 if chance.random() < 0.3 and door != 1 else chance.randrange(1, PEOPLE)
        person = 2 if index % 100 == 0 else person
        at = datetime.fromtimestamp(start + index * DAYS * 86400 / RECORDS, UTC)
        where = {"door": f"door{door}", "time": timestamp(at)}
        if (draw := chance.random()) < 0.15:
            yield {"event_type": chance.choice(happenings).value, **where}
            continue
        reason = chance.choice(denials).value if draw < 0.3 else None
        known = reason != Denial.UNKNOWN_CARD
        yield {
            "event_type": DENIED if reason else GRANTED,
            "reason": reason,
            "uid": card(person if known else PEOPLE + index),
            "person": f"person{person}" if known else None,
            "reader": f"reader{door}",
            "card_type": "mifare_classic_1k",
            **where,
        }


def fill(path: Path, count: int = RECORDS) -> int:
    """Returns the file's size."""
    records = islice(_records(), count)
    with closing(database.open_database(path)) as connection:
        connection.execute("PRAGMA cache_size = -200000")
        while batch := list(islice(records, 100_000)):
            database.write(connection, batch, ())
    return path.stat().st_size
