"""Every write, with every mishap at every step: no ruined sector, double debit or false word."""

import pytest

from tapgate.cards.classic.access_bits import AccessBits
from tapgate.cards.classic.value_block import decode_value, encode_value
from tapgate.cards.radio import Capability
from tapgate.dumps.report import Report
from tapgate.errors import TapgateError, WriteUnconfirmed
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.cards.tags import SimSr, SimVicinity
from tapgate.simulator.cards.ultralight import SimUltralight
from tests.support.bench import ADA, KEYS
from tests.support.dumps import dump_of, restore_with
from tests.support.interruptions import MISHAPS, at_every_step
from tests.support.ndef import classic, message_on, text_tlv, type2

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


# One model for each way of handling Classic cards. The JMY602C and JMY635 share the JMY504A's.
@pytest.mark.parametrize("model", ["jmy504a", "jmy613", "mut100"])
async def test_restore(bench, model, mishap):
    module = await bench.reader(model)
    before, after = purse().blocks, purse().blocks
    after[5], after[7] = b"\xab" * 16, NEW_TRAILER
    dump = dump_of(purse(), only={5: after[5], 7: after[7]})
    halfway = [*after[:7], *before[7:]]

    async def work():
        await restore_with(bench, dump, report=report)

    report = Report()
    async for card, error in at_every_step(bench, module, mishap, purse, work):
        assert card.blocks in (before, halfway, after)
        changed = [n for n in (5, 7) if card.blocks[n] == after[n]]
        if isinstance(error, WriteUnconfirmed):
            assert report.written in (changed, changed[:-1])
        else:
            assert report.written == changed, error
        if error is None:
            assert report.is_complete
            assert card.blocks == after
        elif changed:
            module.remove()
            module.present(card)
            assert (await restore_with(bench, dump)).is_complete
            assert card.blocks == after
        report = Report()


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


async def check_ndef(bench, model, mishap, make_card, text):
    """Yield each interrupted card, once its message has proved whole and its outcome true."""
    module = await bench.reader(model)
    untouched, new = make_card(), text_tlv(text)

    def write():
        return bench.act("write_ndef", text=text, confirm=True)

    async for card, outcome in at_every_step(bench, module, mishap, make_card, write):
        if isinstance(outcome, WriteUnconfirmed):
            # A lost reply is always looked into, and then the write is known to have failed.
            assert mishap.startswith("card") or outcome.code == "write_failed"
            assert message_on(card) in (message_on(untouched), b"", new)
        elif isinstance(outcome, TapgateError):
            assert memory_of(card) == memory_of(untouched), outcome
        else:
            assert message_on(card) == new
        yield card, module, isinstance(outcome, WriteUnconfirmed)


def memory_of(card):
    return card.pages if isinstance(card, SimUltralight) else card.blocks


OLD = text_tlv("the old one") + b"\xfe"


@pytest.mark.parametrize(
    ("model", "make_card", "text"),
    [
        pytest.param("jmy635", lambda: type2(OLD), "new", id="type 2"),
        pytest.param("jmy613", lambda: type2(b"\xfd\x01\x77\xfe" + OLD), "new", id="split TLV"),
        pytest.param("jmy602c", lambda: type2(OLD, "ultralight"), "new", id="unformatted"),
        pytest.param("mut100", lambda: classic(OLD), "n" * 44, id="two sectors"),
    ],
)
async def test_ndef(bench, model, mishap, make_card, text):
    async for _ in check_ndef(bench, model, mishap, make_card, text):
        pass


@pytest.mark.parametrize("model", ["jmy504a"])
async def test_formatting_for_ndef(bench, model, mishap):
    def make_card():
        card = SimClassic(ADA, "mini")
        card.blocks[4] = card.blocks[12] = card.blocks[16] = b"somebody's data."
        return card

    before, finished, tried = make_card().blocks, None, []
    async for card, module, cut_short in check_ndef(bench, model, mishap, make_card, "new"):
        for trailer in card.blocks[3::4]:
            assert not AccessBits.in_trailer(trailer).freezes
            assert trailer[10:] == b"\xff" * 6
        assert card.blocks[4:8] + card.blocks[12:] == before[4:8] + before[12:]
        if cut_short and card.blocks not in tried:
            tried.append(list(card.blocks))
            module.remove()
            module.present(card)
            await bench.act("write_ndef", text="new")
            assert message_on(card) == text_tlv("new")
            assert card.blocks == (finished := finished or card.blocks)
    assert tried or mishap.startswith("reply")
