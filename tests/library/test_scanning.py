"""The scan loop's contract, on every model."""

import asyncio

import pytest

from tapgate.readers.models import MODELS, parse_reader
from tapgate.simulator.cards.card import TypeACard
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA, STRANGER, heard, once, side_by_side
from tests.support.waiting import until


@pytest.mark.parametrize("uid", [ADA, "04-AA-BB-AA-00-11-80", "04-01-02-03-04-05-06-07-08-AA"])
async def test_a_tap_is_one_scan(bench, model, uid):
    module = await bench.reader(model)
    reader = bench.site.readers["front"]
    module.present(SimClassic(uid))
    await asyncio.sleep(5)
    assert (bench.uids, reader.present) == ([uid], True)
    module.remove()
    await asyncio.sleep(1)
    assert (bench.uids, reader.present) == ([uid], False)


async def test_a_scan_has_the_public_fields(bench):
    await (await bench.reader("jmy504a")).tap(SimClassic(ADA))
    await (await bench.reader("mut100", "shed")).tap(SimClassic(ADA))
    common = {"uid": ADA, "uid_decimal": "1664103101", "random_uid": False}
    times = [scan.pop("time") for scan in bench.scans]
    assert bench.scans == [
        {
            **common,
            "reader": "front",
            "card_type": "mifare_classic_1k",
            "atqa": "0004",
            "sak": "08",
        },
        {**common, "reader": "shed", "card_type": "iso14443a"},
    ]
    assert all(time[-6] in "+-" for time in times)


async def test_a_resting_card_that_misses_polls_is_one_tap(bench, model):
    module = await bench.reader(model)
    module.field.misses_every_second_request = True
    await module.tap(SimClassic(ADA), 10)
    assert bench.uids == [ADA]


async def test_a_card_lifted_for_half_a_second_is_a_new_tap(bench, model):
    module = await bench.reader(model)
    for n in range(10):
        await module.tap(SimClassic(ADA), 0.3 + n * 0.013)
    assert bench.uids == [ADA] * 10


async def test_a_stalled_computer_makes_no_second_tap(bench, model):
    module = await bench.reader(model)
    module.field.misses_every_second_request = True
    module.present(SimClassic(ADA))
    for n in range(20):
        await asyncio.sleep(0.3 + n * 0.007)
        asyncio.get_running_loop().stall(0.45)
    assert bench.uids == [ADA]


async def test_one_card_straight_after_another_is_a_tap(bench, model):
    module = await bench.reader(model)
    for uid in (ADA, STRANGER):
        module.remove()
        module.present(SimClassic(uid))
        await asyncio.sleep(0.2)
    assert bench.uids == [ADA, STRANGER]


async def test_two_cards_that_answer_in_turns_are_a_tap_each(bench):
    module = await bench.reader("mut100")
    module.present(SimClassic(ADA))
    module.present(SimClassic(STRANGER))
    await asyncio.sleep(3)
    assert sorted(bench.uids) == [STRANGER, ADA]


async def test_a_phone_that_keeps_changing_its_uid_is_one_random_tap(bench, model):
    module = await bench.reader(model)
    for n in range(10):
        module.remove()
        module.present(TypeACard(f"08-00-00-0{n}"))
        await asyncio.sleep(0.15)
    assert [scan["random_uid"] for scan in bench.scans] == [True]


async def test_a_card_lying_there_at_the_start_is_present_but_no_tap(bench, model):
    module = await bench.module(model)
    module.field.misses_every_second_request = True
    module.present(SimClassic(ADA))
    reader = await bench.connect(module, model)
    assert reader.present
    await asyncio.sleep(2)
    assert bench.uids == []


@pytest.mark.parametrize("outage", ["silent", "unplugged"])
async def test_an_outage_shows_and_heals_within_three_seconds(bench, model, outage):
    module = await bench.reader(model)
    reader = bench.site.readers["front"]
    for seconds in (0.1, 0.35, 0.8, 60):
        module.faults.silent = outage == "silent"
        if outage == "unplugged":
            await module.wire.unplug()
        await until(lambda: not reader.online, 3)
        assert not reader.present
        module.present(SimClassic(ADA))
        await asyncio.sleep(seconds)
        module.power_cycle()
        module.faults.silent = False
        await module.wire.plug_in()
        await until(lambda: reader.online, 3)
        assert reader.present
        await asyncio.sleep(1)
        module.remove()
        await asyncio.sleep(1)
    await module.tap(SimClassic(STRANGER))
    assert bench.uids == [STRANGER]


async def test_a_reader_missing_at_the_start_stops_nothing_else(bench, model):
    missing = await bench.module(model)
    await missing.wire.unplug()
    late = bench.site.add_reader("late", parse_reader({"port": missing.port, "model": model}))
    await (await bench.reader(model)).tap(SimClassic(ADA))
    assert (bench.uids, late.online) == ([ADA], False)
    assert "nothing is listening" in str(late.why_offline)
    await missing.wire.plug_in()
    await until(lambda: late.online, 3)


@pytest.mark.parametrize("fault", ["noise", "split"])
async def test_a_bad_line_changes_nothing(bench, model, fault):
    module = await bench.reader(model)
    changes = []
    reader = bench.site.readers["front"]
    reader.events.subscribe(lambda _: changes.append(reader.online))
    setattr(module.faults, fault, True)
    for _ in range(5):
        await module.tap(SimClassic(ADA), 1)
        await asyncio.sleep(0.3)
    assert bench.uids == [ADA] * 5
    assert all(changes)


async def test_a_lost_reply_is_neither_an_outage_nor_a_removal(bench, model):
    module = await bench.reader(model)
    module.present(SimClassic(ADA))
    await until(lambda: bench.uids)
    changes = []
    bench.site.events.subscribe(changes.append)
    module.faults.lose_reply = once("activate" if model == "mut100" else "request_a")
    await asyncio.sleep(3)
    assert changes == []


async def test_a_chosen_search_interval_is_kept(bench):
    module = await bench.module("jmy602c")
    module.search_interval = 10
    module.field.misses_every_second_request = True
    await bench.connect(module, "jmy602c")
    await module.tap(SimClassic(ADA), 5)
    assert (module.search_interval, bench.uids) == (10, [ADA])


async def test_auto_search_is_on_and_its_stored_interval_is_written_once(bench):
    module = await bench.reader("jmy504a")
    await asyncio.sleep(0.1)
    assert (module.mode, module.search_interval) == (0b011, 1)
    await bench.site.remove_reader("front")
    await bench.connect(module, "jmy504a")
    assert len(heard(module, "set_search_interval")) == 1


@pytest.mark.parametrize("push", [False, True])
async def test_a_power_dip_under_a_resting_card_makes_no_tap(bench, push):
    module = await bench.reader("jmy504a")
    module.push_at_power_on = push
    module.present(SimClassic(ADA))
    for n in range(5):
        await asyncio.sleep(1.5 + n * 0.21)
        module.power_cycle()
    await asyncio.sleep(1.5)
    assert (bench.uids, module.mode) == ([ADA], 0b001)
    module.remove()
    await asyncio.sleep(0.5)
    assert module.mode == 0b011


@pytest.mark.real_time
async def test_a_serial_port_that_vanishes_and_returns():
    async def check(bench, model):
        module = await bench.module(model, pty=True)
        reader = await bench.connect(module, model)
        await module.wire.unplug()
        await until(lambda: "does not exist" in str(reader.why_offline))
        await module.wire.plug_in()
        await until(lambda: reader.online)
        module.present(SimClassic(ADA))
        await until(lambda: bench.uids == [ADA])

    await side_by_side(check, [(model,) for model in MODELS])
