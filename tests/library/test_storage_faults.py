"""A disk that is full or hangs, and a file that is damaged."""

import asyncio
import os
import random
import shutil
import sqlite3
import threading
from contextlib import closing, suppress

import pytest

from tapgate.access import database
from tapgate.access.database import StorageFailed
from tests.support.errors import fails
from tests.support.house import BEN, GRANTED, House, full_disk
from tests.support.waiting import until

COUNTED = {"ada": {"max_uses": 2}, "door": {"exit_reader": "exit"}}
DAMAGE = {
    "overwritten": lambda path: path.write_bytes(b"not a database " * path.stat().st_size),
    "truncated": lambda path: os.truncate(path, 5000),
    "emptied": lambda path: os.truncate(path, 0),
}


def kept(house):
    return list(house.database.parent.glob("tapgate.db.damaged-" + "?" * 8))


async def works_without_counts(house, problem):
    assert [await house.tap(), await house.tap(BEN)] == ["storage_failed", GRANTED]
    assert (house.relay.released, house.problems) == (True, [problem])


async def test_with_a_full_disk_only_counted_cards_are_denied_and_nothing_is_lost(house):
    house.use(**COUNTED)
    announced = []
    house.site.journal.recorded.subscribe(announced.append)
    await house.tap()
    with full_disk():
        await works_without_counts(house, "storage_failed")
        assert await house.tap(reader="exit") == GRANTED
        await house.mode("lockdown")
        assert (await house.tap(BEN), house.relay.released) == ("lockdown", False)
    await until(lambda: not house.problems, 11)
    await house.restart()
    logged = [record.get("reason") or record["event_type"] for record in await house.records()]
    assert logged == [GRANTED, "storage_failed", GRANTED, GRANTED, "mode_changed", "lockdown"]
    assert (len(announced), house.front.mode, kept(house)) == (6, "lockdown", [])
    await house.mode("normal")
    assert [await house.tap(), await house.tap()] == [GRANTED, "uses_exhausted"]


async def test_a_denied_count_does_not_cut_the_last_opening_short(house):
    house.use(**COUNTED)
    with full_disk():
        assert [await house.tap(BEN), await house.tap()] == [GRANTED, "storage_failed"]
        assert house.relay.moves == ["release"]
        await asyncio.sleep(4)
        assert house.relay.moves == ["release", "secure"]


async def test_a_start_on_a_full_disk_keeps_the_lockdown_and_the_counts(house):
    house.use(**COUNTED)
    await house.tap()
    await house.mode("lockdown")
    await house.site.stop()
    with full_disk():
        await house.start()
        assert await house.tap(BEN) == "lockdown"
        await house.mode("normal")
        await works_without_counts(house, "storage_failed")
    assert [await house.tap(), await house.tap()] == [GRANTED, "uses_exhausted"]
    await house.restart()
    assert (house.front.mode, house.problems) == ("normal", [])


async def test_a_first_start_on_a_full_disk_opens_the_door(tmp_path):
    with full_disk():
        house = await House(tmp_path / "tapgate.db").__aenter__()
        house.use(**COUNTED)
        await works_without_counts(house, "storage_failed")
    await until(lambda: not house.problems, 11)
    assert (await house.tap(), len(await house.records())) == (GRANTED, 3)
    await house.__aexit__()


async def test_state_that_could_not_be_read_at_the_start_is_not_taken_for_none(house, tmp_path):
    house.use(ada={"max_uses": 1})
    await house.tap()
    house.relay.reachable = False
    await house.site.stop()
    house.relay.reachable = True
    aside = house.database.rename(tmp_path / "aside")
    house.database.mkdir()
    await house.start()
    await house.at("front")
    house.database.rmdir()
    aside.rename(house.database)
    assert [await house.tap(), await house.tap()] == ["storage_failed", "uses_exhausted"]
    assert (house.relay.moves, house.problems) == (["release", "secure"], [])


@pytest.mark.parametrize("damage", DAMAGE)
async def test_a_file_that_is_damaged_at_the_start_is_kept(house, damage):
    house.use(**COUNTED)
    await house.tap()
    await house.site.stop()
    DAMAGE[damage](house.database)
    damaged = house.database.read_bytes()
    await house.start()
    await works_without_counts(house, "log_damaged")
    await house.restart()
    await works_without_counts(house, "log_damaged")
    assert [file.read_bytes() for file in kept(house)] == [damaged]
    await house.act("acknowledge_damage")
    await house.restart()
    assert (house.problems, await house.tap()) == ([], GRANTED)


@pytest.mark.parametrize("damage", [*DAMAGE, "deleted"])
async def test_damage_while_running_is_noticed_and_what_is_known_is_carried_over(house, damage):
    house.use(**COUNTED)
    await house.tap()
    DAMAGE.get(damage, os.unlink)(house.database)
    await works_without_counts(house, "log_damaged")
    assert len(kept(house)) == (damage != "deleted")
    await house.restart()
    assert await house.logged(GRANTED, "person") == [("ben",)]
    await house.act("acknowledge_damage")
    assert [await house.tap(), await house.tap()] == [GRANTED, "uses_exhausted"]


async def test_damage_on_a_full_disk_is_not_forgotten(house):
    house.use(**COUNTED)
    await house.site.stop()
    DAMAGE["truncated"](house.database)
    with full_disk():
        await house.start()
        await works_without_counts(house, "storage_failed")
        await house.site.stop()
    await house.start()
    await works_without_counts(house, "log_damaged")


async def test_damage_that_only_a_query_finds_keeps_the_lockdown(house):
    await house.tap()
    await house.mode("lockdown")
    with closing(sqlite3.connect(house.database)) as outsider, outsider:
        outsider.execute("UPDATE audit SET record = '{garbled' WHERE seq = 1")
    with fails("storage_failed", "garbled"):
        await house.act("get_log")
    await house.restart()
    assert (house.problems, house.front.mode, len(kept(house))) == (["log_damaged"], "lockdown", 1)
    assert (await house.act("get_log"))["records"] == []


async def test_no_garbled_page_keeps_a_door_shut(house, tmp_path_factory):
    house.use(**COUNTED)
    await house.tap()
    await house.site.stop()
    sound, chance = house.database.read_bytes(), random.Random(0)
    for page in range(0, len(sound), 4096):
        for start, length in ((page, 4096), (page + 4096 - chance.randrange(20, 300), 20)):
            path = tmp_path_factory.mktemp("garbled") / "tapgate.db"
            path.write_bytes(sound[:start] + chance.randbytes(length) + sound[start + length :])
            async with House(path) as other:
                other.use()
                await other.act("unlock", door="front")
                with suppress(StorageFailed):
                    await other.act("get_log")
                await other.act("unlock", door="front")
                assert other.problems in ([], ["log_damaged"]), start
                assert (await other.act("get_log"))["records"], start
            assert other.relay.moves == ["release", "release", "secure"]
            shutil.rmtree(path.parent)
    await house.start()


@pytest.mark.real_time
async def test_a_disk_that_hangs_neither_shuts_the_door_nor_opens_it_later(house, monkeypatch):
    monkeypatch.setattr("tapgate.access.journal._PATIENCE_SECONDS", 0.05)
    house.use(**COUNTED)
    awake, write = threading.Event(), database.write
    monkeypatch.setattr(database, "write", lambda *job: awake.wait(20) and write(*job))
    try:
        await house.tap()
        await house.tap(BEN)
        await until(lambda: house.outcomes == ["storage_failed", GRANTED])
        assert house.problems == ["storage_failed"]
    finally:
        awake.set()
    await until(lambda: not house.problems)
    assert (house.relay.moves, house.site.usage.uses("ada")) == (["release"], 0)
