"""From a tap to a lock, and the rules that keep a door safe."""

import asyncio
import shutil
import sqlite3
from contextlib import closing

import pytest

from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA, STRANGER, Bench, heard, office_card, once
from tests.support.errors import fails
from tests.support.house import full_disk
from tests.support.waiting import until

BEN = "04-AA-BB-AA-00-11-80"
BY_KEY = {"sector": 1, "key": "office"}
CARD_COMMANDS = ("authenticate", "read_block", "read_blocks")


def policy(**door):
    return {
        "doors": {"front": {"reader": "front", "lock": {"relay": "one"}, **door}},
        "people": {"ada": {"cards": [ADA], "groups": ["family"]}, "ben": {"cards": [BEN]}},
        "rules": [{"groups": ["family"], "doors": ["front"]}],
    }


def pulses(module):
    return [entry.arguments for entry in heard(module, "pulse")]


async def test_a_known_card_opens_and_the_lock_closes_after_its_time(bench, model):
    bench.set_policy(policy())
    module = await bench.reader(model)
    module.present(SimClassic(ADA))
    await until(lambda: bench.relay.released)
    await asyncio.sleep(4.9)
    assert bench.relay.moves == ["release"]
    await asyncio.sleep(0.2)
    assert bench.relay.moves == ["release", "secure"]
    [event] = bench.door_events
    assert await bench.records() == [{"seq": 1, **event}]
    del event["time"]
    assert event.pop("card_type") == bench.scans[0]["card_type"]
    assert event == {
        "event_type": "access_granted", "reason": None,
        "uid": ADA, "person": "ada", "door": "front", "reader": "front",
    }  # fmt: skip


async def test_the_rules_are_asked_before_any_key_is_tried(bench, model):
    bench.set_policy(policy(require=BY_KEY))
    module = await bench.reader(model)
    await module.tap(office_card(STRANGER))
    await module.tap(office_card(BEN))
    assert bench.outcomes == ["unknown_card", "no_rule"]
    assert [event["person"] for event in bench.door_events] == [None, "ben"]
    assert (heard(module, *CARD_COMMANDS), bench.relay.moves) == ([], [])


async def test_a_copied_uid_without_the_key_is_denied(bench, model):
    bench.set_policy(policy(require=BY_KEY))
    module = await bench.reader(model)
    module.field.misses_every_second_request = True
    await module.tap(SimClassic(ADA), 1)
    assert (bench.outcomes, bench.relay.moves) == (["proof_failed"], [])
    await module.tap(office_card(), 1)
    assert bench.outcomes == ["proof_failed", "access_granted"]


async def test_a_door_may_require_a_blocks_content(bench, model):
    bench.set_policy(policy(require={**BY_KEY, "block": 5, "equals": "AB" * 16}))
    module = await bench.reader(model)
    card = office_card()
    await module.tap(card)
    card.blocks[5] = b"\xab" * 16
    await module.tap(card)
    assert bench.outcomes == ["proof_failed", "access_granted"]


@pytest.mark.parametrize("when", ["after the scan", "at the first command"])
async def test_another_card_cannot_give_the_proof(bench, model, when):
    bench.set_policy(policy(require=BY_KEY))
    module = await bench.reader(model)

    def swap(*_):
        module.remove()
        module.present(office_card(STRANGER))

    if when == "after the scan":
        bench.site.events.subscribe(lambda _: bench.uids == [ADA] and swap())
    else:
        module.field.on_step = swap
    await module.tap(SimClassic(ADA), 1)
    assert (bench.outcomes[0], bench.relay.moves) == ("proof_failed", [])


async def test_a_reader_that_dies_during_the_proof_denies(bench, model):
    bench.set_policy(policy(require=BY_KEY))
    module = await bench.reader(model)
    module.field.on_step = lambda: setattr(module.faults, "silent", True)
    await module.tap(office_card(), 5)
    assert (bench.outcomes, bench.relay.moves) == (["proof_failed"], [])


async def test_a_card_lying_on_the_reader_never_opens(bench, model):
    bench.set_policy(policy())
    module = await bench.reader(model, card=SimClassic(ADA))
    await module.wire.unplug()
    await asyncio.sleep(2)
    await module.wire.plug_in()
    bench.set_policy(policy())
    await asyncio.sleep(5)
    assert bench.site.readers["front"].present
    assert (bench.door_events, bench.relay.moves) == ([], [])


async def test_a_second_tap_keeps_the_door_open_longer(bench):
    bench.set_policy(policy(unlock_seconds=2))
    module = await bench.reader("jmy504a")
    await module.tap(SimClassic(ADA))
    await module.tap(SimClassic(ADA))
    await asyncio.sleep(0.5)
    assert bench.relay.moves == ["release", "release"]
    await asyncio.sleep(1)
    assert bench.relay.moves == ["release", "release", "secure"]


async def test_two_doors_may_share_a_lock(bench):
    door = {"lock": {"relay": "one"}, "unlock_seconds": 2}
    bench.set_policy({"doors": {"in": door, "out": door}})
    await bench.act("unlock", door="in")
    await asyncio.sleep(1)
    await bench.act("unlock", door="out")
    await asyncio.sleep(1.5)
    assert bench.relay.released
    await asyncio.sleep(1)
    assert not bench.relay.released


async def test_a_lock_that_somebody_else_unlocked_is_left_alone(bench):
    bench.set_policy(policy())
    bench.relay.released = True
    await bench.act("unlock", door="front")
    await asyncio.sleep(10)
    await bench.site.stop()
    await bench.start()
    await asyncio.sleep(1)
    assert bench.relay.moves == ["release"]


async def test_a_lock_that_relocks_itself_is_not_told_to(bench):
    bench.set_policy(policy(lock={"relay": "one", "relocks_itself": True}))
    await bench.act("unlock", door="front")
    await asyncio.sleep(10)
    assert bench.relay.moves == ["release"]


async def test_an_unlock_that_cannot_be_delivered_is_dropped_and_reported(bench):
    bench.set_policy(policy())
    module = await bench.reader("jmy504a")
    bench.relay.reachable = False
    await module.tap(SimClassic(ADA))
    with fails("lock_failed"):
        await bench.act("unlock", door="front")
    bench.relay.reachable = True
    await asyncio.sleep(10)
    assert (bench.outcomes, bench.relay.moves) == (["lock_failed"] * 2, [])


async def test_locking_is_retried_even_after_the_door_left_the_policy(bench):
    bench.set_policy(policy())
    await bench.act("unlock", door="front")
    bench.set_policy({})
    bench.relay.reachable = False
    await asyncio.sleep(60)
    bench.relay.reachable = True
    await until(lambda: not bench.relay.released, 2)


async def test_a_stop_locks_at_once(bench):
    bench.set_policy(policy(unlock_seconds=60))
    await bench.act("unlock", door="front")
    await bench.site.stop()
    assert bench.relay.moves == ["release", "secure"]
    await bench.start()
    await asyncio.sleep(1)
    assert bench.relay.moves == ["release", "secure"]


async def test_after_a_crash_as_the_lock_moves_the_record_stands_and_it_is_locked(bench, tmp_path):
    bench.set_policy(policy())
    crashed = tmp_path.with_name(f"{tmp_path.name}-crashed")
    bench.relay.on_release = lambda: shutil.copytree(tmp_path, crashed)
    await (await bench.reader("jmy504a")).tap(SimClassic(ADA))
    async with Bench(crashed / "tapgate.db") as restarted:
        await until(lambda: restarted.relay.moves == ["secure"], 1)
        assert [record["uid"] for record in await restarted.records()] == [ADA]


async def test_a_crash_on_a_full_disk_leaves_no_lock_released(bench, tmp_path):
    bench.set_policy(policy())
    with full_disk():
        await bench.act("unlock", door="front")
    crashed = shutil.copytree(tmp_path, tmp_path.with_name(f"{tmp_path.name}-crashed"))
    async with Bench(crashed / "tapgate.db") as restarted:
        restarted.set_policy(policy())
        await until(lambda: restarted.relay.moves == ["secure"], 3)
        await restarted.restart()
        await asyncio.sleep(5)
        assert restarted.relay.moves == ["secure"]


async def test_a_file_from_a_newer_release_is_refused_untouched(tmp_path):
    path = tmp_path / "tapgate.db"
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 99")
    before = path.read_bytes()
    with fails("storage_failed", "newer Tapgate"):
        await Bench(path).start()
    assert path.read_bytes() == before


async def test_a_mut100_is_silent_unless_it_may_beep(bench):
    bench.set_policy(policy())
    module = await bench.reader("mut100")
    await module.tap(SimClassic(ADA))
    await module.tap(SimClassic(STRANGER))
    assert (len(bench.outcomes), pulses(module)) == (2, [])


async def test_granted_and_denied_sound_different(bench):
    bench.set_policy(policy())
    module = await bench.reader("mut100", beep=True)
    await module.tap(SimClassic(ADA))
    await module.tap(SimClassic(STRANGER))
    assert pulses(module) == [[1, 10, 0], [3, 5, 5]]


async def test_a_reader_that_drives_a_lock_pulses_only_to_unlock(bench):
    module = await bench.reader("mut100", beep=True)
    bench.set_policy(policy(lock={"pulse": "front"}))
    await module.tap(SimClassic(STRANGER))
    with fails("refused", "would open the door"):
        await bench.act("pulse")
    assert pulses(module) == []
    await module.tap(SimClassic(ADA))
    await asyncio.sleep(5)
    assert pulses(module) == [[1, 200, 0]]


async def test_an_unlock_pulse_is_never_sent_twice_or_late(bench):
    bench.set_policy(policy(lock={"pulse": "front"}, unlock_seconds=2.5))
    module = await bench.reader("mut100")
    module.faults.lose_reply = once("pulse")
    with fails("lock_failed"):
        await bench.act("unlock", door="front")
    await module.wire.unplug()
    await asyncio.sleep(1)
    with fails("lock_failed", "offline"):
        await bench.act("unlock", door="front")
    await module.wire.plug_in()
    await asyncio.sleep(5)
    assert pulses(module) == [[1, 250, 0]]


async def test_a_module_that_is_deaf_while_it_pulses_stays_online(bench):
    module = await bench.reader("mut100")
    await bench.act("pulse", count=2, on_ms=2000, off_ms=500)
    module.faults.silent = True
    await asyncio.sleep(4.9)
    assert bench.site.readers["front"].online
    await until(lambda: not bench.site.readers["front"].online, 3)


async def test_pulse_checks_its_limits_and_the_reader(bench):
    module = await bench.reader("mut100")
    await bench.act("pulse", count=2, on_ms=200, off_ms=200)
    with fails("invalid", "2500 ms"):
        await bench.act("pulse", on_ms=2000, off_ms=600)
    assert pulses(module) == [[2, 20, 20]]
    await bench.reader("jmy504a", "hall")
    with fails("not_supported", "JMY504A"):
        await bench.act("pulse", "hall")


async def test_a_flood_of_unknown_cards_is_denied_in_full_and_recorded_in_part(house):
    module = await house.at("front")
    for n in range(310):
        module.present(SimClassic(f"1122{n:04X}"))
        await asyncio.sleep(0.06)
        module.remove()
    assert house.outcomes == ["unknown_card"] * 310
    assert await house.tap() == "access_granted"
    async with house.site.readers["front"].hold():
        asyncio.get_running_loop().stall(60)
    await house.tap(STRANGER)
    denials = [r for r in await house.records() if r.get("reason") == "unknown_card"]
    assert [record.get("unrecorded") for record in denials] == [None] * 300 + [10]
