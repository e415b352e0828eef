"""Issued MIFARE Classic cards: copies show, and nothing else looks like one."""

from dataclasses import replace

import pytest

from tapgate.cards.identity import Uid
from tapgate.cards.issued import CloneSuspected, Failed, Genuine
from tapgate.cards.issued.record import Record
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA, OFFICE_KEY
from tests.support.errors import fails
from tests.support.issuing import OTHER_UID, SITE_KEY, UID, Desk, copy_of, memory

SLOTS, TRAILER = slice(16, 18), 19
NO_RECORD = Failed("the card has no authentic record")


@pytest.fixture
def clock(monkeypatch):
    return lambda seconds: monkeypatch.setattr("time.time", lambda: seconds)


async def test_the_sector_is_format_1_and_the_rest_is_left_alone(bench, model, clock):
    clock(1_800_000_000)
    desk, card = await Desk.on(bench, model), SimClassic(ADA)
    await desk.use(card, await desk.issue(card))
    assert [block.hex(" ", 2) for block in card.blocks[16:20]] == [
        "0101 29e8 d608 0000 0000 e8fc d78a f4fd",
        "0101 29e8 d608 0000 0001 a10a a7d2 6dc0",
        "0000 0000 0000 0000 0000 0000 0000 0000",
        "21e5 5e17 80e2 7f07 8869 855c 0080 a3c2",
    ]
    blank = SimClassic(ADA).blocks
    assert card.blocks[:16] + card.blocks[20:] == blank[:16] + blank[20:]


@pytest.mark.parametrize("copy_goes_first", [False, True])
async def test_a_full_copy_shows_once_either_card_was_used(bench, model, copy_goes_first):
    desk, card = await Desk.on(bench, model), SimClassic(UID)
    issued = await desk.issue(card)
    twin = copy_of(card)
    first, second = (twin, card) if copy_goes_first else (card, twin)
    issued = await desk.use(first, issued)
    for _ in range(2):
        assert await desk.prove(second, issued) == CloneSuspected(counter=0, expected=1)
    assert isinstance(await desk.prove(copy_of(second), issued.cleared()), Genuine)

    renewed = await desk.issue(card, previous=issued)
    assert await desk.prove(twin, renewed) == Failed("the card is of an issue that was replaced")
    await desk.use(card, renewed)


async def test_a_replay_of_an_earlier_tap_shows(bench, model):
    desk, card = await Desk.on(bench, model), SimClassic(UID)
    issued = await desk.use(card, await desk.issue(card))
    heard = card.blocks[SLOTS]
    issued = await desk.use(card, issued)
    card.blocks[SLOTS] = heard
    assert await desk.prove(card, issued) == CloneSuspected(counter=1, expected=2)


async def test_a_copy_whose_counter_stands_still_does_not_pass(bench, model):
    desk, card = await Desk.on(bench, model), SimClassic(UID)
    issued = await desk.issue(card)
    trailer = card.blocks[TRAILER]
    card.set_sector(4, trailer[:6].hex(), trailer[10:].hex(), access="078F0F")
    assert await desk.prove(card, issued) == Failed("the card did not move its counter")


async def test_gateways_that_seldom_see_the_card_raise_no_alarm(bench, model):
    desk, card = await Desk.on(bench, model), SimClassic(UID)
    front = shed = await desk.issue(card)
    for _ in range(5):
        front = await desk.use(card, front)
    shed = await desk.use(card, shed)
    assert (front.counter, shed.counter) == (5, 6)
    front = await desk.issue(card, previous=front)
    assert await desk.use(card, shed) == replace(front, counter=1)


async def test_knowing_the_keys_is_not_enough_to_make_a_record(bench):
    desk, card, other = await Desk.on(bench, "jmy504a"), SimClassic(UID), SimClassic(OTHER_UID)
    issued = await desk.issue(card)
    record = card.blocks[16]
    await desk.issue(other)
    await desk.issue(card, sector=5)
    changed = [record[:n] + bytes([record[n] ^ 1]) + record[n + 1 :] for n in range(16)]
    for forged in (other.blocks[16], card.blocks[20], *changed):
        card.blocks[16] = forged
        assert await desk.prove(card, issued) == NO_RECORD


async def test_a_new_issue_outranks_the_old_whatever_was_forgotten(bench, clock):
    desk, card = await Desk.on(bench, "jmy504a"), SimClassic(UID)
    clock(1000)
    first = await desk.issue(card)
    clock(0)
    from_the_card = await desk.issue(card)
    await desk.reset(card)
    from_the_site = await desk.issue(card, previous=from_the_card)
    await desk.reset(card)
    clock(1001)
    from_the_clock = await desk.issue(card)
    assert first.serial < from_the_card.serial < from_the_site.serial < from_the_clock.serial


async def test_a_counter_does_not_wrap(bench):
    desk, card = await Desk.on(bench, "jmy504a"), SimClassic(UID)
    issued = await desk.issue(card)
    last = Record(issued.serial, 2**24 - 1, 1)
    card.blocks[17] = last.encode(SITE_KEY.current, Uid.parse(UID), 4)
    assert await desk.prove(card, issued) == Failed("the card's counter is used up; reissue it")
    await desk.use(card, await desk.issue(card))


async def test_a_sector_in_use_is_refused_and_another_will_do(bench, model):
    desk, card = await Desk.on(bench, model), SimClassic(UID, "4k")
    card.blocks[6] = bytes(15) + b"\1"
    card.set_sector(2, key_a=OFFICE_KEY)
    card.set_sector(3, key_b=OFFICE_KEY)
    card.set_sector(4, access="787788")
    before = memory(card)
    for change in (desk.issue, desk.reset):
        for sector in range(1, 5):
            with fails("in_use", f"ector {sector}"):
                await change(card, sector=sector)
        for sector in (0, 32):
            with fails("invalid", "sector: expected a whole number from 1 to 31"):
                await change(card, sector=sector)
    issued = await desk.issue(card, previous=await desk.issue(card, sector=31))
    assert (await desk.use(card, issued)).sector == 31
    await desk.reset(card, previous=issued)
    assert memory(card) == before


async def test_a_tap_is_one_read_and_one_write(bench):
    desk, card = await Desk.on(bench, "jmy504a"), SimClassic(UID, "mini")
    issued = await desk.issue(card)
    desk.module.heard.clear()
    await desk.use(card, issued)
    finding = ("request_a", "set_mode")
    commands = [heard.command for heard in desk.module.heard if heard.command not in finding]
    assert commands == ["read_blocks", "write_block"]
