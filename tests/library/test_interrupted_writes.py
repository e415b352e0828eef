"""Every write, with every mishap at every step: no ruined sector, double debit or false word."""

import pytest

from tapgate.cards.classic.value_block import decode_value, encode_value
from tapgate.cards.radio import Capability
from tapgate.errors import TapgateError, WriteUnconfirmed
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.cards.tags import SimSr, SimVicinity
from tapgate.simulator.cards.ultralight import SimUltralight
from tests.support.bench import ADA, KEYS
from tests.support.interruptions import MISHAPS, at_every_step

pytestmark = pytest.mark.parametrize("mishap", MISHAPS)

NEW_TRAILER = bytes.fromhex(f"{KEYS['office']}78778869{KEYS['spare']}")
REKEY = {"sector": 1, "new_key_a": "office", "new_key_b": "spare", "access": "b_writes"}


def purse():
    card = SimClassic(ADA)
    card.blocks[4] = encode_value(100, 4)
    return card


async def check(bench, model, mishap, make_card, memory, action, fields, place, new):
    module = await bench.reader(model)
    before = memory(make_card())
    after = [*before[:place], new, *before[place + 1 :]]
    rounds = at_every_step(bench, module, mishap, make_card, lambda: bench.act(action, **fields))
    async for card, outcome in rounds:
        if isinstance(outcome, WriteUnconfirmed):
            assert mishap in ("card pulled", "card swapped", "card pulled and put back")
            assert memory(card) in (before, after)
        elif isinstance(outcome, TapgateError):
            assert memory(card) == before, outcome
        else:
            assert memory(card) == after
            assert outcome.get("value") in (None, decode_value(new.ljust(16)))


@pytest.mark.parametrize(
    ("action", "fields", "block", "new"),
    [
        ("write_block", {"block": 5, "data": "AB" * 16}, 5, b"\xab" * 16),
        ("init_value", {"block": 5, "value": -7}, 5, encode_value(-7, 5)),
        ("increment_value", {"block": 4, "value": 30}, 4, encode_value(130, 4)),
        ("decrement_value", {"block": 4, "value": 30}, 4, encode_value(70, 4)),
        ("copy_value", {"block": 4, "target_block": 6}, 6, encode_value(100, 4)),
        ("change_keys", REKEY, 7, NEW_TRAILER),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
async def test_classic(bench, model, mishap, action, fields, block, new):
    await check(bench, model, mishap, purse, lambda card: card.blocks, action, fields, block, new)


@pytest.mark.needs(Capability.ULTRALIGHT)
@pytest.mark.parametrize("page", [5, 39])
async def test_pages(bench, model, mishap, page):
    def make_card():
        return SimUltralight("04-01-02-03-04-05-06")

    fields = {"page": page, "data": "01020304"}
    await check(
        bench, model, mishap, make_card, lambda c: c.pages, "write_page", fields, page, b"\1\2\3\4"
    )


@pytest.mark.parametrize(
    ("model", "action", "make_card"),
    [
        ("jmy613", "write_iso15693_block", lambda: SimVicinity("E0-04-01-00-00-00-00-01")),
        ("jmy602c", "write_sr_block", lambda: SimSr("D0-02-1C-00-00-00-00-01")),
    ],
)
async def test_tags(bench, model, mishap, action, make_card):
    fields = {"block": 8, "data": "01020304"}
    await check(bench, model, mishap, make_card, lambda c: c.blocks, action, fields, 8, b"\1\2\3\4")
