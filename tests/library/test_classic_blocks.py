"""Reading and writing MIFARE Classic blocks, on every model."""

import asyncio
import logging
from contextlib import suppress

import pytest

from tapgate.actions.action import Channel
from tapgate.errors import CardLeft, Invalid, TapgateError
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA, OFFICE_KEY, STRANGER, heard, office_card, once
from tests.support.errors import fails
from tests.support.waiting import until

DATA = "00112233445566778899AABBCCDDEEFF"


@pytest.mark.parametrize("uid", [ADA, "04-AA-BB-AA-00-11-80"])
@pytest.mark.parametrize("block", [1, 4, 62, 131, 170, 254])
async def test_what_is_written_is_on_the_card_and_reads_back(bench, model, uid, block):
    card = SimClassic(uid, "4k")
    before = list(card.blocks)
    await bench.reader(model, card=card)
    assert await bench.act("write_block", block=block, data=DATA.lower()) == {"uid": uid}
    before[block] = bytes.fromhex(DATA)
    assert card.blocks == before
    assert await bench.act("read_block", block=block) == {"uid": uid, "data": DATA}


async def test_an_action_leaves_scanning_on_and_makes_no_tap(bench, model):
    module = await bench.reader(model, card=office_card())
    module.field.misses_every_second_request = True
    for _ in range(10):
        await bench.act("read_block", block=4, key="office")
        with fails("wrong_key"):
            await bench.act("read_block", block=4)
        await asyncio.sleep(0.1)
    module.remove()
    await module.tap(SimClassic(STRANGER))
    assert bench.uids == [STRANGER]


@pytest.mark.parametrize("block", [0, 3, 7, 127, 143, 255])
async def test_block_0_and_trailers_are_refused_unsent(bench, model, block):
    module = await bench.reader(model, card=SimClassic(ADA, "4k"))
    with fails("refused"):
        await bench.act("write_block", block=block, data=DATA)
    assert not heard(module, "write_block")


async def test_keys_in_a_trailer_are_masked(bench, model):
    card = SimClassic(ADA)
    card.set_sector(1, key_b=OFFICE_KEY)
    await bench.reader(model, card=card)
    assert (await bench.act("read_block", block=7))["data"] == "000000000000FF078069000000000000"


async def test_authenticate_sector(bench, model):
    card = office_card()
    card.set_sector(2, key_b=OFFICE_KEY, access="787788")
    await bench.reader(model, card=card)
    for fields, accepted in [
        ({"sector": 1, "key": "office"}, True),
        ({"sector": 1}, False),
        ({"sector": 2, "key": "office", "key_type": "b"}, True),
        ({"sector": 2, "key": "office"}, False),
        ({"sector": 3, "key_type": "B"}, False),  # A readable key B opens nothing.
    ]:
        result = await bench.act("authenticate_sector", **fields)
        assert result == {"uid": ADA, "authenticated": accepted}


async def test_errors_name_their_cause(bench, model):
    card = office_card()
    card.set_sector(2, access="787788")  # Only key B writes.
    card.set_sector(3, access="0F00FF")  # Only key B reads.
    module = await bench.reader(model)
    with fails("no_card"):
        await bench.act("read_block", block=4)
    module.present(card)
    with fails("wrong_card", STRANGER):
        await bench.act("write_block", block=1, data=DATA, uid=STRANGER)
    with fails("wrong_key"):
        await bench.act("write_block", block=4, data=DATA)
    with fails("not_permitted", "write block 8"):
        await bench.act("write_block", block=8, data=DATA)
    with fails("not_permitted", "read block 12"):
        await bench.act("read_block", block=12)
    module.field.on_step = module.remove
    with fails("card_left"):
        await bench.act("read_block", block=1)
    await module.wire.unplug()
    await asyncio.sleep(0.1)
    with fails("reader_offline"):
        await bench.act("read_block", block=1)
    assert not any(any(card.blocks[block]) for block in (1, 4, 8))


async def test_a_block_beyond_the_card_is_named(bench):
    await bench.reader("jmy504a", card=SimClassic(ADA))
    with fails("out_of_range", "blocks 0 to 63"):
        await bench.act("read_block", block=64)


async def test_a_write_whose_reply_is_lost_is_read_back_and_not_repeated(bench, model):
    module = await bench.reader(model, card=SimClassic(ADA))
    module.faults.lose_reply = once("write_block")
    assert await bench.act("write_block", block=4, data=DATA) == {"uid": ADA}
    assert len(heard(module, "write_block")) == 1


async def test_a_card_that_acknowledges_but_does_not_store_is_caught(bench, model):
    class WornOut(SimClassic):
        def write(self, block, data):
            pass

    await bench.reader(model, card=WornOut(ADA))
    with fails("write_failed"):
        await bench.act("write_block", block=4, data=DATA)


async def test_a_late_reply_is_not_taken_for_the_next_read(bench, model):
    card = SimClassic(ADA)
    card.blocks[4], card.blocks[5] = b"\4" * 16, b"\5" * 16
    module = await bench.reader(model, card=card)
    late = once("read_block")
    module.faults.delay = lambda name: 0.7 if late(name) else 0
    assert (await bench.act("read_block", block=4))["data"] == "04" * 16
    assert (await bench.act("read_block", block=5))["data"] == "05" * 16


@pytest.mark.parametrize("step", range(4))
async def test_a_card_swapped_in_midway_is_never_written(bench, model, step):
    other = SimClassic(STRANGER)
    module = await bench.reader(model, card=SimClassic(ADA))
    steps = iter(range(100))

    def swap():
        if next(steps) == step:
            module.remove()
            module.present(other)

    module.field.on_step = swap
    with fails("card_left"):
        await bench.act("write_block", block=4, data=DATA)
    assert other.blocks[4] == bytes(16)


async def test_wait_waits_for_the_named_card(bench, model):
    module = await bench.reader(model)
    action = asyncio.create_task(bench.act("read_block", block=4, wait=5, uid=ADA))
    await module.tap(SimClassic(STRANGER))
    assert not action.done()
    await module.tap(SimClassic(ADA))
    assert action.result()["uid"] == ADA
    assert bench.uids == [STRANGER, ADA]
    with fails("no_card"):
        await bench.act("read_block", block=4, wait=1)


async def test_actions_go_ahead_of_scanning_but_cannot_starve_it(bench):
    module = await bench.reader("jmy504a", card=SimClassic(ADA))
    await asyncio.sleep(0.1)
    module.heard.clear()
    await asyncio.gather(*(bench.act("read_block", block=4) for _ in range(5)))
    commands = [entry.command for entry in heard(module, "request_a", "read_block")]
    assert commands[-10:] == ["request_a", "read_block"] * 5

    async def hog():
        while True:
            with suppress(CardLeft):
                await bench.act("read_block", block=4)

    hogs = asyncio.gather(hog(), hog(), hog())
    await asyncio.sleep(0.2)
    module.remove()
    module.present(SimClassic(STRANGER))
    await until(lambda: bench.uids == [STRANGER], 3)
    hogs.cancel()
    with pytest.raises(asyncio.CancelledError):
        await hogs


async def test_a_cancelled_action_leaves_the_reader_working(bench, model):
    module = await bench.reader(model, card=SimClassic(ADA))
    for n in range(12):
        action = asyncio.create_task(bench.act("read_block", block=0))
        await asyncio.sleep(n * 0.008)
        action.cancel()
        assert (await bench.act("read_block", block=4))["data"] == "00" * 16
    await asyncio.sleep(0.2)
    module.remove()
    await module.tap(SimClassic(STRANGER))
    assert bench.uids == [STRANGER]


async def test_only_a_shell_takes_a_key_in_hex(bench):
    await bench.reader("jmy504a", card=office_card())
    assert await bench.act("read_block", block=4, key=OFFICE_KEY, channel=Channel.SHELL)
    for channel in (Channel.MQTT, Channel.ADMIN, Channel.AUTOMATION):
        with pytest.raises(Invalid, match="not the key itself") as refusal:
            await bench.act("read_block", block=4, key=OFFICE_KEY, channel=channel)
        assert OFFICE_KEY not in str(refusal.value)


@pytest.mark.real_time
async def test_keys_stay_out_of_debug_logs_errors_and_records(bench, model, caplog):
    caplog.set_level(logging.DEBUG)
    module = await bench.module(model, pty=True)
    module.present(office_card())
    await bench.connect(module, model)
    await bench.act("write_block", block=4, data=DATA, key="office")
    with pytest.raises(TapgateError) as error:
        await bench.act("read_block", block=8, key="office")
    seen = f"{caplog.text}{error.getrepr(showlocals=True, chain=True)}{await bench.records()}"
    secret = bytes.fromhex(OFFICE_KEY)
    assert "serialx" in caplog.text
    for spelling in (secret.hex(), secret.hex(" "), repr(secret)[2:-1]):
        assert spelling.lower() not in seen.lower()


async def test_a_write_is_audited_without_its_data(bench):
    await bench.reader("jmy504a", card=SimClassic(ADA))
    await bench.act("write_block", block=4, data=DATA)
    [record] = await bench.records()
    del record["time"]
    assert record == {
        "seq": 1, "event_type": "card_write", "action": "write_block", "block": 4,
        "uid": ADA, "reader": "front", "by": "test", "error": None,
    }  # fmt: skip
