"""Sectors, values and keys of MIFARE Classic cards, on every model."""

import pytest

from tapgate.cards.classic.access_bits import PRESETS, AccessBits
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA, KEYS, OFFICE_KEY, heard, once
from tests.support.errors import fails

NEW_KEYS = {"new_key_a": "office", "new_key_b": "spare"}


@pytest.mark.parametrize(("sector", "first", "count"), [(1, 4, 4), (39, 240, 16)])
async def test_read_sector(bench, model, sector, first, count):
    card = SimClassic(ADA, "4k")
    card.set_sector(sector, key_b=OFFICE_KEY)
    for block in range(first, first + count - 1):
        card.blocks[block] = bytes([block]) * 16
    await bench.reader(model, card=card)
    result = await bench.act("read_sector", sector=sector)
    assert (result["uid"], result["access_bits"]) == (ADA, "FF0780")
    assert [(row["block"], row["data"]) for row in result["blocks"]] == [
        *[(block, f"{block:02X}" * 16) for block in range(first, first + count - 1)],
        (first + count - 1, "000000000000FF078069000000000000"),
    ]
    assert result["blocks"][0]["rights"] == dict.fromkeys(
        ("read", "write", "increment", "decrement"), "A"
    )


async def test_blocks_that_the_key_may_not_read_are_marked(bench, model):
    card = SimClassic(ADA, "4k")
    card.set_sector(32, access=AccessBits((0b000, 0b011, 0b100, 0b011)).encode().hex())
    await bench.reader(model, card=card)
    rows = (await bench.act("read_sector", sector=32))["blocks"]
    assert [row["block"] for row in rows if row["data"] is None] == [133, 134, 135, 136, 137]
    with fails("wrong_key"):
        await bench.act("read_sector", sector=32, key="office")


async def test_values_are_signed_and_never_wrap(bench, model):
    await bench.reader(model, card=(card := SimClassic(ADA, "4k")))
    with fails("not_a_value"):
        await bench.act("increment_value", block=130, value=1)
    for action, fields, value in [
        ("init_value", {"value": 5}, 5),
        ("decrement_value", {"value": 8}, -3),
        ("increment_value", {"value": 0}, -3),
        ("copy_value", {"target_block": 140}, -3),
        ("increment_value", {"value": 2**31 - 1}, 2**31 - 4),
        ("read_value", {}, 2**31 - 4),
    ]:
        assert await bench.act(action, block=130, **fields) == {"uid": ADA, "value": value}
    assert card.blocks[140].hex() == "fdffffff02000000fdffffff827d827d"
    with fails("overflow"):
        await bench.act("increment_value", block=130, value=4)
    with fails("overflow"):
        await bench.act("decrement_value", block=140, value=2**31 - 1)
    assert (await bench.act("read_value", block=130))["value"] == 2**31 - 4


@pytest.mark.parametrize(
    ("action", "fields", "code"),
    [
        ("init_value", {"block": 7, "value": 1}, "refused"),
        ("init_value", {"block": 4, "value": 2**31}, "invalid"),
        ("decrement_value", {"block": 4, "value": -1}, "invalid"),
        ("decrement_value", {"block": 4, "value": 1.5}, "invalid"),
        ("copy_value", {"block": 4, "target_block": 7}, "refused"),
        ("copy_value", {"block": 4, "target_block": 8}, "refused"),
        ("change_keys", {"sector": 1, **NEW_KEYS, "access": "FF0781", "confirm": True}, "invalid"),
        ("change_keys", {"sector": 1, **NEW_KEYS, "new_key_a": OFFICE_KEY}, "invalid"),
    ],
)
async def test_a_harmful_request_is_refused_before_a_card_is_asked_for(bench, action, fields, code):
    await bench.reader("jmy504a")
    with fails(code):
        await bench.act(action, **fields)


async def test_a_purse_lets_key_a_only_spend(bench, model):
    await bench.reader(model, card=SimClassic(ADA))
    await bench.act("init_value", block=4, value=10)
    await bench.act("change_keys", sector=1, access="purse", **NEW_KEYS)
    assert (await bench.act("decrement_value", block=4, value=3, key="office"))["value"] == 7
    with fails("not_permitted", "key A increment block 4"):
        await bench.act("increment_value", block=4, value=3, key="office")
    topped_up = await bench.act("increment_value", block=4, value=3, key="spare", key_type="B")
    assert topped_up["value"] == 10


@pytest.mark.parametrize("preset", [name for name in PRESETS if name != "read_only"])
async def test_keys_change_and_change_back(bench, model, preset):
    await bench.reader(model, card=(card := SimClassic(ADA, "4k")))
    assert await bench.act("change_keys", sector=33, access=preset, **NEW_KEYS) == {"uid": ADA}
    assert card.blocks[159].hex().upper() == f"{OFFICE_KEY}{PRESETS[preset]}69{KEYS['spare']}"
    back = {"sector": 33, "new_key_a": "factory", "new_key_b": "factory", "access": "ff 07 80"}
    if preset != "factory":
        with fails("not_permitted", "key A change the keys"):
            await bench.act("change_keys", key="office", **back)
    owner = {"key": "office"} if preset == "factory" else {"key": "spare", "key_type": "B"}
    await bench.act("change_keys", **owner, **back)
    assert card.blocks == SimClassic(ADA, "4k").blocks


@pytest.mark.parametrize("condition", range(8))
async def test_bits_that_freeze_a_sector_need_a_confirmation(bench, condition):
    module = await bench.reader("jmy504a", card=(card := SimClassic(ADA)))
    bits = AccessBits((0, 0, 0, condition)).encode()
    fields = {"sector": 1, "access": bits.hex(), **NEW_KEYS}
    if freezes := condition not in (0b001, 0b011):
        with fails("needs_confirmation"):
            await bench.act("change_keys", **fields)
        assert not heard(module, "write_block")
    await bench.act("change_keys", **fields, confirm=freezes)
    assert card.blocks[7][6:9] == bits


async def test_after_a_lost_reply_it_says_which_key_works(bench, model):
    class Deaf(SimClassic):
        def write(self, block, data):
            pass

    module = await bench.reader(model, card=SimClassic(ADA))
    module.faults.lose_reply = once("write_block")
    assert "new keys work" in (await bench.act("change_keys", sector=1, **NEW_KEYS))["note"]
    module.remove()
    module.present(Deaf(ADA))
    module.faults.lose_reply = once("write_block")
    with fails("write_failed", "the old key still works"):
        await bench.act("change_keys", sector=1, **NEW_KEYS)


async def test_a_readable_key_b_is_explained(bench):
    await bench.reader("jmy504a", card=SimClassic(ADA))
    with fails("wrong_key", "Where key B can be read"):
        await bench.act("read_block", block=4, key_type="B")
