"""Querying, exporting, expiring and erasing records."""

import asyncio
import csv
import io
import itertools
import json
import random
import re
import shutil
import sqlite3
from collections import Counter
from contextlib import closing
from datetime import datetime, timedelta

import pytest

from tapgate.actions.action import Channel
from tests.support.bench import ADA, STRANGER, ZONE
from tests.support.errors import fails
from tests.support.house import BEN, GRANTED, SPARE, House, full_disk

NOON = datetime(2026, 12, 21, 12, tzinfo=ZONE)


def stamp(**ago):
    return (NOON - timedelta(**ago)).isoformat(timespec="milliseconds")


def made_up(count, people=("ada", "ben", None), cards=(ADA, BEN, None)):
    """Out of order, and with many at the same moment."""
    pick = random.Random(0).choice
    return [
        {
            "event_type": "access_denied" if (reason := pick([None, "expired"])) else GRANTED,
            "reason": reason,
            "uid": pick(cards),
            "person": pick(people),
            "door": pick(["front", "side"]),
            "time": stamp(hours=pick(range(count // 4))),
        }
        for _ in range(count)
    ]


def on_disk(house):
    # Closing a file drops the process's locks on it, which only other processes would notice.
    return b"".join(file.read_bytes() for file in house.database.parent.iterdir())


async def every_page(house, **fields):
    page = await house.act("get_log", **fields)
    records = page["records"]
    while page["next"]:
        page = await house.act("get_log", **fields, before=page["next"])
        assert page["records"]
        records += page["records"]
    return records


async def hours_pass(hours):
    for _ in range(360 * hours + 2):
        asyncio.get_running_loop().stall(10)
        await asyncio.sleep(0.001)


async def test_attempts_writes_and_changes_are_recorded_with_who_did_it(house):
    await house.tap(STRANGER)
    await house.act("unlock", door="front")
    writing = asyncio.create_task(house.act("write_block", block=4, data="AB" * 16, wait=2))
    await house.tap(SPARE)
    await writing
    await house.act("set_person", person="ben", disabled=True)
    records = await house.records()
    assert {(r["event_type"], r.get("uid") or r.get("person"), r.get("by")) for r in records} >= {
        ("access_denied", STRANGER, None),
        (GRANTED, None, "test"),
        ("card_write", SPARE, "test"),
        ("policy_changed", "ben", "test"),
    }


async def test_the_record_and_the_use_are_on_the_disk_before_the_lock_moves(
    house, tmp_path_factory
):
    house.use(ada={"max_uses": 1})
    crashed = tmp_path_factory.mktemp("crash") / "state"
    house.relay.on_release = lambda: shutil.copytree(house.database.parent, crashed)
    await house.tap()
    async with House(crashed / "tapgate.db") as other:
        other.set_policy(house.written)
        assert await other.logged(GRANTED, "person") == [("ada",)]
        assert await other.tap() == "uses_exhausted"


async def test_every_mix_of_filters_pages_through_exactly_its_records(house):
    records = [{"seq": seq, **record} for seq, record in enumerate(made_up(300), 1)]
    await house.site.journal.write_many(made_up(300))
    records.sort(key=lambda record: (record["time"], record["seq"]), reverse=True)
    filters = {
        "event_type": "access_denied", "reason": "expired",
        "door": "side", "person": "ada", "uid": BEN,
    }  # fmt: skip
    for size in range(len(filters) + 1):
        for chosen in map(dict, itertools.combinations(filters.items(), size)):
            expected = [record for record in records if chosen.items() <= record.items()]
            assert expected
            assert await every_page(house, limit=len(expected) // 3 + 1, **chosen) == expected
    that_day = [record for record in records if record["time"].startswith("2026-12-20")]
    assert await every_page(house, limit=7, since="2026-12-20", until="2026-12-20") == that_day
    assert await every_page(house, event_type=GRANTED, reason="expired") == []
    assert await every_page(house, person="nobody") == []


async def test_new_records_do_not_disturb_paging(house):
    for _ in range(4):
        await house.tap()
    first = await house.act("get_log", limit=2)
    await house.tap()
    second = await house.act("get_log", limit=2, before=first["next"])
    assert ([record["seq"] for record in second["records"]], second["next"]) == ([2, 1], None)
    with fails("invalid", "the value of next"):
        await house.act("get_log", before="2")


@pytest.mark.parametrize("count", [0, 1001])
async def test_an_export_has_every_record(house, count):
    await house.site.journal.write_many(made_up(count))
    records = await every_page(house, limit=1000)
    assert len(records) == count
    assert json.loads((await house.act("export_log", format="json"))["content"]) == records
    rows = csv.DictReader(io.StringIO((await house.act("export_log"))["content"][1:]))
    assert [(int(row["seq"]), row["time"], row["person"] or None) for row in rows] == [
        (record["seq"], record["time"], record["person"]) for record in records
    ]


async def test_exported_text_is_no_formula(house):
    house.use(people={'=Zoë,"1"': {"cards": [ADA]}})
    await house.tap()
    await house.tap(STRANGER)
    content = (await house.act("export_log", reason="no_rule"))["content"]
    [row] = csv.DictReader(io.StringIO(content.removeprefix("\ufeff")))
    assert (content[0], row["person"], row["uid"]) == ("\ufeff", '\'=Zoë,"1"', ADA)
    assert json.loads(row["details"]) == {"card_type": "mifare_classic_1k"}


async def test_an_export_that_is_too_large_for_one_answer_is_refused(house):
    await house.site.journal.write_many([{**made_up(4)[0], "by": "x" * 100_000}] * 41)
    with fails("refused", "Narrow it"):
        await house.act("export_log")


async def aged_log(house):
    house.use(audit={"keep_days": 30})
    old = [{"event_type": "test", "person": f"aged-{n}", "time": stamp(days=n)} for n in (29, 31)]
    await house.site.journal.write_many(old * 60)


async def test_old_records_expire_without_a_trace(house):
    await aged_log(house)
    await asyncio.sleep(11)
    assert await house.logged("test", "person") == [("aged-29",)] * 60
    assert b"aged-31" not in on_disk(house)


@pytest.mark.parametrize("how", ["a jump", "a start in the future", "a short wrong sync"])
async def test_a_clock_that_runs_ahead_does_not_empty_the_log(house, how):
    await aged_log(house)
    await house.act("trust_clock")
    house.machine.synced = how == "a short wrong sync"
    house.machine.set("2036-01-01 12:00")
    if how == "a start in the future":
        await house.restart()
    await asyncio.sleep(11)
    if house.machine.synced:
        house.machine.set("2026-12-21 12:01")
    await hours_pass(1)
    assert await house.logged("test", "person") == [("aged-29",)] * 60


async def test_records_expire_by_a_clock_that_stays_synchronised(house):
    await aged_log(house)
    house.machine.synced = True
    house.machine.set("2026-12-24 12:00")
    await hours_pass(1)
    assert await house.logged("test") == []


async def test_erasing_takes_a_persons_records_and_leaves_those_of_others(house):
    await house.tap(SPARE)
    await house.act("add_card", person="ben", card=SPARE)
    await house.tap(SPARE)
    await house.act("remove_card", card=SPARE)
    await house.act("add_card", person="ada", card=SPARE)
    await house.tap(SPARE)
    await house.tap(STRANGER)
    with fails("needs_confirmation"):
        await house.act("erase_person", person="ada")
    with fails("refused"):
        await house.act("erase_person", person="ada", confirm=True, channel=Channel.MQTT)
    assert await house.act("erase_person", person="ada", confirm=True) == {"records": 4}
    assert [(r["event_type"], r.get("person")) for r in await house.records()] == [
        ("policy_changed", "ben"), (GRANTED, "ben"), ("policy_changed", "ben"),
        ("access_denied", None), ("person_erased", None),
    ]  # fmt: skip
    assert await house.tap() == "unknown_card"


async def test_erasing_leaves_no_trace_in_the_files(house):
    """There are enough records and counts for SQLite to move rows between its pages."""
    cards = {f"person-{n:03}": f"AA-BB-CC-{n:02X}" for n in range(200)}
    people = {name: {"cards": card, "max_uses": 99} for name, card in cards.items()}
    house.use(people=people)
    erased = list(cards)[::20]
    records = made_up(3000, [*erased * 10, *cards])
    for record in records:
        record["uid"] = cards[record["person"]]
        house.site.usage.count_use(record["person"])
    for start in range(0, len(records), 100):
        await house.site.journal.write_many(records[start : start + 100])
    for name in erased:
        traces = name.encode(), cards[name].encode()
        assert all(trace in on_disk(house) for trace in traces)
        await house.act("erase_person", person=name, confirm=True)
        assert not any(trace in on_disk(house) for trace in traces)
    others = [record["person"] for record in records if record["person"] not in erased]
    assert [r["person"] for r in await house.records() if "door" in r] == others
    await house.restart()
    assert house.site.usage.uses(others[0]) == others.count(others[0])


async def test_erasing_reaches_a_stale_copy_of_who_is_in(house):
    names = [f"person-{n:04}" for n in range(3000)]
    house.use(people={name: {} for name in names})
    chance = random.Random(1)
    for name in chance.sample(names, len(names)):
        house.site.usage.set_entered(name, "x" * chance.randrange(1, 50), None)
    await house.site.journal.write(None)
    await house.site.journal.checkpoint()
    [(found, copies)] = Counter(re.findall(rb"person-\d{4}", on_disk(house))).most_common(1)
    assert copies > 1, "this SQLite left no stale copy; try more people"
    twice = found.decode()
    await house.act("erase_person", person=twice, confirm=True)
    assert twice.encode() not in on_disk(house)


async def test_an_erasure_that_cannot_be_finished_says_so_and_can_be_repeated(house):
    with full_disk():
        await house.tap()
        with fails("storage_failed"):
            await house.act("erase_person", person="ada", confirm=True)
    with closing(sqlite3.connect(house.database)) as outsider:
        outsider.executescript("BEGIN; SELECT * FROM audit;")
        with fails("storage_failed", "another program"):
            await house.act("erase_person", person="ada", confirm=True)
    await house.act("erase_person", person="ada", confirm=True)
    assert ADA.encode() not in on_disk(house)


async def test_a_backup_gets_a_consistent_copy_while_the_log_goes_on(house, tmp_path_factory):
    journal, copy = house.site.journal, tmp_path_factory.mktemp("backup") / "tapgate.db"
    await house.tap()
    await journal.freeze(True)
    shutil.copy(house.database, copy)
    await journal.write_many([{"event_type": "test", "by": "x" * 10**6, "time": stamp()}] * 5)
    await house.act("erase_person", person="ada", confirm=True)
    assert await house.tap(BEN) == GRANTED
    assert house.database.read_bytes() == copy.read_bytes()
    shutil.copy(f"{house.database}-wal", f"{copy}-wal")
    await journal.freeze(False)
    assert ADA.encode() not in on_disk(house)
    async with House(copy) as restored:
        assert (await restored.logged(GRANTED, "person"), restored.problems) == ([("ben",)], [])
