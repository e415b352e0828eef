"""Ultralight, ISO 15693, SR and smart cards, on every model that can handle them."""

import asyncio

import pytest

from tapgate.actions import ACTIONS
from tapgate.cards.radio import Capability
from tapgate.readers.models import MODELS
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.cards.smart import SimSmartCardA, SimSmartCardB
from tapgate.simulator.cards.tags import SimSr, SimVicinity
from tapgate.simulator.cards.ultralight import SimUltralight
from tapgate.simulator.modules.jmy import Jmy635
from tapgate.simulator.wire import TcpWire
from tests.support.bench import ADA, STRANGER, heard, once
from tests.support.errors import fails

LONG = "04-01-02-03-04-05-06"
SELECT, CHALLENGE = "00 A4 04 00", "0084000004"


@pytest.mark.needs(Capability.ULTRALIGHT)
@pytest.mark.parametrize(
    ("kind", "last_user", "last"),
    [("ultralight", 15, 15), ("ntag213", 39, 44), ("ntag215", 129, 134), ("ntag216", 225, 230)],
)
async def test_only_user_pages_are_written_without_a_confirmation(
    bench, model, kind, last_user, last
):
    module = await bench.reader(model, card=(card := SimUltralight(LONG, kind)))
    for page in (0, 1):
        with fails("refused", "UID"):
            await bench.act("write_page", page=page, data="00000000", confirm=True)
    for page in (2, 3, *range(last_user + 1, last + 1)):
        with fails("needs_confirmation"):
            await bench.act("write_page", page=page, data="FFFFFFFF")
    with fails("needs_confirmation", f"last readable page, {last}"):
        await bench.act("write_page", page=last + 1, data="FFFFFFFF")
    assert not heard(module, "write_page")
    assert await bench.act("write_page", page=last_user, data="0a0b0c0d") == {"uid": LONG}
    assert card.pages[last_user] == b"\x0a\x0b\x0c\x0d"
    read = await bench.act("read_pages", page=last_user - 5, count=6)
    assert read["data"] == "00" * 20 + "0A0B0C0D"
    with fails("not_permitted", f"page {last + 1}"):
        await bench.act("read_pages", page=last, count=2)


@pytest.mark.needs(Capability.ULTRALIGHT)
async def test_a_page_can_be_locked_on_purpose(bench, model):
    module = await bench.reader(model, card=SimUltralight(LONG))
    await bench.act("write_page", page=2, data="00002000", confirm=True)
    with fails("not_permitted", "locked"):
        await bench.act("write_page", page=5, data="01020304")
    with fails("wrong_card_type"):
        await bench.act("read_block", block=4)
    module.remove()
    module.present(SimClassic(ADA))
    with fails("wrong_card_type"):
        await bench.act("write_page", page=5, data="01020304")


async def test_iso15693_blocks(bench):
    await bench.reader("jmy613", card=(card := SimVicinity("E0-04-01-00-00-00-00-01")))
    card.locked.add(3)
    await bench.act("write_iso15693_block", block=2, data="01020304")
    assert (await bench.act("read_iso15693_blocks", block=1, count=2))["data"] == "0000000001020304"
    with fails("not_permitted", "write block 3"):
        await bench.act("write_iso15693_block", block=3, data="01020304")
    with fails("not_permitted", "read block 28"):
        await bench.act("read_iso15693_blocks", block=27, count=2)


@pytest.mark.parametrize(("chip", "data", "guarded"), [("1C", "01020304", 5), ("08", "0102", 15)])
async def test_sr_blocks(bench, chip, data, guarded):
    await bench.reader("jmy602c", card=SimSr(f"D0-02-{chip}-00-00-00-00-01"))
    await bench.act("write_sr_block", block=8, data=data)
    assert (await bench.act("read_sr_blocks", block=8))["data"] == data
    with fails("invalid", f"{len(data) // 2} bytes"):
        await bench.act("write_sr_block", block=8, data="010203")
    with fails("needs_confirmation"):
        await bench.act("write_sr_block", block=guarded, data=data)


@pytest.mark.needs(Capability.APDU)
async def test_apdus_share_one_sitting_and_scanning_resumes_without_a_tap(bench, model):
    module = await bench.reader(model, card=SimSmartCardA(LONG))
    for _ in range(3):
        result = await bench.act("send_apdus", apdus=[CHALLENGE, SELECT, CHALLENGE])
        assert (result["uid"], result["ats"]) == (LONG, "067577810280")
        assert [(len(r), r[-4:]) for r in result["responses"]] == [
            (4, "6985"), (4, "9000"), (12, "9000"),
        ]  # fmt: skip
        await asyncio.sleep(1)
        assert bench.site.readers["front"].present
    module.remove()
    await module.tap(SimClassic(STRANGER))
    assert bench.uids == [STRANGER]


@pytest.mark.needs(Capability.APDU)
async def test_an_apdu_whose_reply_is_lost_is_not_sent_again(bench, model):
    module = await bench.reader(model, card=SimSmartCardA(LONG))
    module.faults.lose_reply = once("send_apdu")
    with fails("unconfirmed", "APDU 1 of 2"):
        await bench.act("send_apdus", apdus=[SELECT, CHALLENGE])
    assert len(heard(module, "send_apdu")) == 1


@pytest.mark.needs(Capability.TYPE_B)
async def test_apdus_to_a_type_b_card(bench, model):
    await bench.reader(model, card=SimSmartCardB(ADA))
    result = await bench.act("send_apdus", apdus=SELECT)
    assert result == {"uid": ADA, "ats": None, "responses": ["9000"]}


@pytest.mark.needs(Capability.SAM)
async def test_apdus_to_a_sam(bench, model):
    await bench.reader(model)
    result = await bench.act("send_sam_apdus", apdus=[SELECT], sam_baud=38400)
    assert result == {"atr": "3B021450", "responses": ["9000"]}


async def test_what_a_model_cannot_do_is_refused_by_name(bench, model):
    await bench.reader(model)
    lacking = [a for a in ACTIONS.values() if a.needs and a.needs not in MODELS[model].at_most]
    assert lacking
    for action in lacking:
        with fails("not_supported", f"does not support {action.needs}"):
            await bench.act(action.name, **{f.name: f.example for f in action.fields if f.required})


@pytest.mark.parametrize(
    ("variant", "action", "fields"),
    [("A", "read_pages", {"page": 4}), ("M", "send_apdus", {"apdus": SELECT})],
)
async def test_a_variant_is_known_by_its_name(bench, variant, action, fields):
    await bench.connect(await bench.stack.enter_async_context(TcpWire([Jmy635(variant)])), "auto")
    with fails("not_supported", f"JMY635{variant}"):
        await bench.act(action, **fields)
