"""Reading, restoring and inspecting whole cards."""

import json

import pytest

from tapgate.actions.action import Channel
from tapgate.cards.classic.layout import is_trailer
from tapgate.cards.classic.value_block import encode_value
from tapgate.cards.radio import Capability
from tapgate.dumps.report import Skip
from tapgate.simulator.cards.card import TypeACard
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.cards.from_dump import card_from
from tapgate.simulator.cards.tags import SimVicinity
from tapgate.simulator.cards.ultralight import SimUltralight
from tests.support.bench import ADA, KEYS, OFFICE_KEY, STRANGER, heard
from tests.support.dumps import (
    SECRET_A,
    SECRET_B,
    dump_of,
    filled_card,
    forgetting,
    read_with,
    restore_with,
)
from tests.support.errors import fails
from tests.support.interruptions import MISHAPS, at_every_step

TAG = "04-01-02-03-04-05-06"
on_one_model = pytest.mark.parametrize("model", ["jmy504a"])


def whole(*blocks):
    return dict.fromkeys(blocks, (0, 16))


def writes(module):
    return heard(module, "write_block", "write_page")


@pytest.mark.parametrize("size", ["mini", "1k", "4k"])
async def test_a_dump_is_the_cards_memory_with_its_keys(bench, model, size):
    card = filled_card(ADA, size)
    card.set_sector(2, "A0A1A2A3A4A5", SECRET_B, "0F00FF")
    card.set_sector(3, key_b="0123456789AB")  # Not given, but the card shows it.
    await bench.reader(model, card=card)
    assert await read_with(bench, SECRET_B, SECRET_A) == dump_of(card)


async def test_what_no_key_reads_is_unknown(bench, model):
    card = filled_card(ADA, "mini")
    card.set_sector(2, SECRET_B, SECRET_B)
    card.set_sector(3, SECRET_A, SECRET_B, "5F05AA")  # Key A reads blocks 12 and 14 only.
    card.set_sector(4, SECRET_B, SECRET_A, "787788")
    await bench.reader(model, card=card)
    gaps = {7: (10, 16), **whole(8, 9, 10, 11, 13), 15: (10, 16), 19: (0, 6)}
    assert await read_with(bench, SECRET_A) == forgetting(dump_of(card), gaps)


async def test_a_reader_without_a_sak_does_not_trust_block_0_too_far(bench):
    card = filled_card(ADA, "4k")
    module = await bench.reader("mut100", card=card)
    for block_0 in (SimClassic(ADA, "mini").blocks[0], bytes(16)):
        card.blocks[0] = block_0
        assert await read_with(bench, SECRET_A, SECRET_B) == dump_of(card)
    module.remove()
    module.present(SimUltralight(TAG))
    with fails("wrong_key", "No key opens any sector"):
        await read_with(bench)


@pytest.mark.parametrize(
    ("model", "commands"), [("jmy504a", 16), ("jmy613", 16 * 5), ("mut100", 16 * 5 + 1)]
)
async def test_a_blank_card_takes_no_needless_command(bench, model, commands):
    module = await bench.reader(model, card=SimClassic(ADA))
    await read_with(bench)
    assert len(heard(module, "authenticate", "read_block", "read_blocks")) == commands


@on_one_model
@pytest.mark.parametrize("mishap", MISHAPS)
async def test_a_mishap_never_gives_a_false_dump(bench, model, mishap):
    def card():
        return SimClassic(ADA, "mini")

    module = await bench.reader(model)
    async for _, outcome in at_every_step(bench, module, mishap, card, lambda: read_with(bench)):
        if mishap in ("card pulled", "card swapped"):
            assert outcome.code == "card_left"
        else:
            assert outcome == dump_of(card())


async def test_restore_writes_what_differs_and_trailers_last(bench, model):
    source, target = filled_card(ADA, "mini"), SimClassic(STRANGER)
    target.set_sector(2, SECRET_B, OFFICE_KEY, "787788")
    target.blocks[1], block_0 = source.blocks[1], target.blocks[0]
    order, write = [], target.write
    target.write = lambda block, data: (order.append(block), write(block, data))
    await bench.reader(model, card=target)

    report = await restore_with(bench, dump_of(source), OFFICE_KEY)

    assert target.blocks[:20] == [block_0, *source.blocks[1:]]
    assert order == report.written == [n for n in range(2, 20) if not is_trailer(n)] + [7, 11]
    assert (report.skipped, report.unchanged) == ({0: Skip.UID}, [1, 3, 15, 19])
    again = await restore_with(bench, dump_of(source))
    assert (again.written, again.is_complete) == ([], True)


@on_one_model
async def test_restore_reports_what_it_skips(bench, model):
    source, target = filled_card(ADA, "mini"), SimClassic(STRANGER)
    source.set_sector(4, access="078F0F")
    target.set_sector(2, OFFICE_KEY, OFFICE_KEY)
    target.set_sector(3, key_b=OFFICE_KEY, access="787788")
    target.set_sector(4, access="8F0787")  # The data is read-only, but key A may change that.
    before = list(target.blocks)
    await bench.reader(model, card=target)

    dump = forgetting(dump_of(source), {5: (3, 4), 7: (10, 16)})
    report = await restore_with(bench, dump, confirm=True)

    assert report.skipped == {
        0: Skip.UID,
        5: Skip.UNKNOWN,
        7: Skip.KEY_UNKNOWN,
        **dict.fromkeys(range(8, 12), Skip.NO_KEY),
        **dict.fromkeys(range(12, 19), Skip.NOT_PERMITTED),
        19: Skip.WOULD_FREEZE,
    }
    assert not report.is_complete
    assert [n for n in range(64) if target.blocks[n] != before[n]] == report.written == [1, 2, 4, 6]


async def test_restore_refuses_before_the_first_write(bench, model):
    source, target = filled_card(ADA, "mini"), SimClassic(STRANGER, "mini")
    module = await bench.reader(model, card=target)
    with fails("out_of_range", "needs sector 15, but this card's last is 4"):
        await restore_with(bench, dump_of(filled_card(ADA)))
    with fails("refused", "all of it is unknown"):
        await restore_with(bench, dump_of(source, only={}))
    source.set_sector(4, access="FF0781")
    with fails("refused", "sector 4 in the dump are malformed"):
        await restore_with(bench, dump_of(source), confirm=True)
    source.set_sector(4, access="078F0F")
    with fails("needs_confirmation", "sector 4"):
        await restore_with(bench, dump_of(source))
    assert not writes(module)
    await restore_with(bench, dump_of(source), confirm=True)
    assert target.blocks[1:] == source.blocks[1:]


@pytest.mark.needs(Capability.ULTRALIGHT)
async def test_pages_are_dumped_and_only_user_memory_is_restored(bench, model):
    source, target = SimUltralight(TAG), SimUltralight("04-0A-0B-0C-0D-0E-0F", "ntag215")
    source.pages[5] = source.pages[6] = source.pages[39] = b"data"
    target.pages[2] = target.pages[2][:2] + b"\x40\x00"  # Page 6 is locked.
    expected = list(target.pages)
    expected[5] = expected[39] = b"data"
    module = await bench.reader(model, card=source)
    dump = await read_with(bench)
    assert dump == forgetting(dump_of(source), {43: (0, 4), 44: (0, 4)})
    with fails("out_of_range", "user page 129"):
        await restore_with(bench, dump_of(target))
    with fails("wrong_card_type"):
        await restore_with(bench, dump_of(filled_card(ADA)))
    module.remove()
    module.present(target)

    report = await restore_with(bench, dump)

    assert (target.pages, report.written) == (expected, [5, 39])
    never = dict.fromkeys([*range(4), *range(40, 45)], Skip.NOT_USER_MEMORY)
    assert report.skipped == {**never, 6: Skip.PAGE_REFUSED}


@on_one_model
async def test_pages_behind_a_password_are_unknown(bench, model):
    card = SimUltralight(TAG, "ntag215")
    expected = dump_of(card, only=dict(enumerate(card.pages[:10])))
    del card.pages[10:]
    await bench.reader(model, card=card)
    assert await read_with(bench) == expected


@on_one_model
async def test_a_dump_becomes_a_simulated_card(bench, model):
    dump = forgetting(dump_of(filled_card(TAG, "4k")), whole(8, 9, 10, 11))
    await bench.reader(model, card=card_from(dump))
    assert await read_with(bench, SECRET_A, SECRET_B, "00" * 6) == dump


async def test_inspect_names_keys_and_shows_none(bench, model):
    card = filled_card(ADA, "mini")
    card.set_sector(2, OFFICE_KEY, KEYS["spare"], "08778F")
    card.set_sector(3, key_b=SECRET_B)
    card.blocks[8] = encode_value(-5, 8)
    await bench.reader(model, card=card)

    result = await bench.act("inspect_card", key=["office", "spare"])

    assert result["uid_spellings"] == {
        "hex": "BD323063",
        "colons": "BD:32:30:63",
        "hex_reversed": "633032BD",
        "decimal": "1664103101",
        "decimal_big_endian": "3174183011",
        "wiegand_26": "W26-048-12989",
    }
    assert [(s["key_a"], s["key_b"], s["access"]) for s in result["sectors"][:4]] == [
        ("factory", "factory", "factory"),
        (None, None, None),
        ("office", "spare", "purse"),
        ("factory", None, "factory"),
    ]
    assert result["sectors"][0]["blocks"][0]["rights"]["write"] == ""
    value, *_, trailer = result["sectors"][2]["blocks"]
    assert (value["kind"], value["value"], value["rights"]["increment"]) == ("value", -5, "B")
    assert trailer["data"] == "00000000000008778F69000000000000"
    assert not any(key in json.dumps(result) for key in (*KEYS.values(), SECRET_B))


@on_one_model
async def test_inspect_takes_keys_in_hex_from_a_shell_only(bench, model):
    await bench.reader(model, card=filled_card(ADA, "mini"))
    with fails("invalid", "not the key itself"):
        await bench.act("inspect_card", key=SECRET_A)
    result = await bench.act("inspect_card", key=[SECRET_B, SECRET_A], channel=Channel.SHELL)
    assert (result["sectors"][1]["key_a"], result["sectors"][1]["key_b"]) == ("#2", "#1")


async def test_inspect_takes_any_card(bench):
    module = await bench.reader("jmy613")

    async def inspect(card):
        module.remove()
        module.present(card)
        return await bench.act("inspect_card")

    pages = (await inspect(SimUltralight(TAG)))["pages"]
    assert pages[3] == {"page": 3, "kind": "one_time", "data": "E1101200"}
    assert pages[43] == {"page": 43, "kind": "configuration", "data": None}
    shut = await inspect(TypeACard(ADA, sak=0x09))
    assert [sector["access_bits"] for sector in shut["sectors"]] == [None] * 5
    assert "No key opens" in shut["note"]
    assert (await inspect(SimVicinity("E0-04-01-00-00-00-00-01")))["card_type"] == "iso15693"
