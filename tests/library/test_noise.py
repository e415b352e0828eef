"""Corrupt replies whose checksum is good, and whatever else can hide a resting card."""

import asyncio

import pytest

from tapgate.protocols import ga467, mut100
from tapgate.protocols.framing import Decoder
from tapgate.protocols.ga467_frames import GA467
from tapgate.protocols.mut100_frames import Mut100Dialect
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA, STRANGER
from tests.support.house import policy
from tests.support.waiting import until

RAW = bytes.fromhex("BD323063")


def corrupt_once(module, old, new):
    """In the next reply that has `old`, with a checksum that fits. Gives what is still to do."""
    pending = [old]

    def garble(frame):
        [body] = Decoder(module.framing).feed(frame)
        if pending and old in body:
            return module.framing.wrap(body.replace(pending.pop(), new))
        return frame

    module.faults.garble = garble
    return pending


async def crackle(module):
    module.faults.noise = True
    await asyncio.sleep(0.15)
    module.faults.noise = False
    await asyncio.sleep(0.7)


async def test_a_corrupt_uid_of_a_resting_card_is_no_scan(bench, model):
    module = await bench.reader(model, card=SimClassic(ADA))
    pending = corrupt_once(module, RAW, bytes.fromhex("BD333163"))
    await asyncio.sleep(0.5)
    assert (pending, bench.uids) == ([], [])


async def test_on_a_noisy_line_a_corrupt_first_sight_is_no_scan(bench, model):
    module = await bench.reader(model)
    await crackle(module)
    pending = corrupt_once(module, RAW, bytes.fromhex("BD333163"))
    await module.tap(SimClassic(ADA), 0.3)
    assert (pending, bench.uids) == ([], [ADA])


async def test_a_tap_takes_a_second_look_only_for_an_hour_after_noise(bench):
    module = await bench.reader("jmy613")

    async def sightings():
        frames, scans, seen = [], len(bench.scans), []
        module.faults.garble = lambda frame: frames.append(frame) or frame
        stop = bench.site.events.subscribe(lambda _: seen.append(sum(RAW in f for f in frames)))
        await module.tap(SimClassic(ADA), 0.1)
        stop()
        assert len(bench.scans) == scans + 1
        return seen[0]

    assert await sightings() == 1
    await crackle(module)
    assert await sightings() == 2
    async with bench.site.readers["front"].hold():
        asyncio.get_running_loop().stall(3600)
    assert await sightings() == 1


@pytest.mark.parametrize(
    ("dialect", "request_", "body"),
    [
        (Mut100Dialect(1), mut100.ACTIVATE(), "01 16 03 BD323063"),
        (GA467, ga467.REQUEST_A(False), "00 00 86 BD323063 0400 08"),
    ],
)
def test_a_card_under_a_corrupt_status_is_not_taken_for_no_card(dialect, request_, body):
    with pytest.raises(ValueError, match="another shape"):
        dialect.reply_data(request_, bytes.fromhex(body))


async def test_lost_replies_do_not_hide_a_card_that_misses_every_second_request(bench):
    module = await bench.reader("mut100", card=SimClassic(ADA))
    module.field.misses_every_second_request = True
    lost = iter(range(3))
    module.faults.lose_reply = lambda name: (
        name == "activate" and bool(module.field.selected) and next(lost, None) is not None
    )
    await asyncio.sleep(4)
    assert (next(lost, None), bench.uids) == (None, [])


@pytest.mark.parametrize("model", ["jmy504a", "jmy602c"])
async def test_a_second_card_does_not_make_a_tap_of_a_resting_one(bench, model):
    module = await bench.reader(model, card=SimClassic(ADA))
    await module.tap(SimClassic(STRANGER), 1)
    assert bench.uids == [STRANGER]


async def test_a_dip_into_push_mode_does_not_hide_a_card_that_is_polled(bench):
    module = await bench.reader("jmy504a", card=SimClassic(ADA), scan_mode="poll")
    module.push_at_power_on = True
    for _ in range(3):
        module.power_cycle()
        await asyncio.sleep(1.3)
    assert bench.uids == []


@pytest.mark.parametrize(
    ("model", "refusal", "success"),
    [("mut100", "012904", "012900"), ("jmy613", "000086", "000090")],
)
async def test_a_corrupt_status_proves_no_key(bench, model, refusal, success):
    module = await bench.reader(model)
    bench.set_policy(policy(door={"require": {"sector": 1, "key": "office"}}))
    module.present(SimClassic(ADA))
    await until(lambda: bench.scans)
    pending = corrupt_once(module, bytes.fromhex(refusal), bytes.fromhex(success))
    await until(lambda: bench.outcomes)
    assert (pending, bench.outcomes) == ([], ["proof_failed"])
