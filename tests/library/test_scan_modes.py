"""Push mode, plain polling and the families other than type A."""

import asyncio

import pytest

from tapgate.errors import Invalid
from tapgate.readers.models import parse_reader
from tapgate.schema import validate
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.cards.smart import SimResidentId, SimSmartCardB
from tapgate.simulator.cards.tags import SimFelica, SimSr, SimVicinity
from tapgate.simulator.modules.jmy import Jmy635
from tapgate.simulator.wire import TcpWire
from tests.support.bench import ADA, STRANGER, heard
from tests.support.errors import fails
from tests.support.waiting import until

RESIDENT = "01-02-03-04-05-06-07-08"
OTHERS = [
    *[
        (name, "iso14443b", SimSmartCardB, "20-02-E9-6C")
        for name in ("jmy602c", "jmy613", "jmy635")
    ],
    ("jmy602c", "st_sr", SimSr, "D0-02-1C-01-02-03-04-05"),
    ("jmy602c", "st_sr", SimSr, "D0-02-08-01-02-03-04-05"),
    ("jmy613", "iso15693", SimVicinity, "E0-04-01-00-17-08-37-C0"),
    ("jmy613", "felica", SimFelica, "01-2E-34-E7-30-55-AB-6A"),
    ("jmy613", "resident_id", SimResidentId, RESIDENT),
]


@pytest.fixture(params=["jmy504a", "mut100"])
async def pusher(bench, request):
    module = await bench.module(request.param)
    module.pushes = True
    module.present(SimClassic(STRANGER))
    await bench.connect(module, request.param, scan_mode="push")
    return module


async def test_pushed_cards_are_taps_but_not_one_lying_there_at_the_start(bench, pusher):
    await asyncio.sleep(3)
    pusher.remove()
    for seconds in (5, 0.3, 0.3):
        await pusher.tap(SimClassic(ADA), seconds)
    assert bench.uids == [ADA] * 3
    assert not heard(pusher, "request_a", "activate")


async def test_a_pushing_reader_goes_offline_and_comes_back_without_a_tap(bench, pusher):
    reader = bench.site.readers["front"]
    pusher.faults.silent = True
    await until(lambda: not reader.online, 3)
    pusher.power_cycle()
    pusher.faults.silent = False
    await until(lambda: reader.online, 3)
    await asyncio.sleep(3)
    assert bench.uids == []


async def test_push_mode_refuses_card_actions_by_name(bench, pusher):
    with fails("not_supported", "MIFARE Classic commands in push mode"):
        await bench.act("read_block", block=4)


@pytest.mark.parametrize(("mode", "taps"), [("auto_search", 0), ("poll", 2)])
async def test_only_plain_polling_sees_into_a_wallet(bench, mode, taps):
    module = await bench.reader("jmy504a", scan_mode=mode)
    await asyncio.sleep(0.1)
    module.present(SimClassic(STRANGER))
    module.present(SimClassic(ADA))
    await asyncio.sleep(1)
    assert len(bench.uids) == taps


@pytest.mark.parametrize(("name", "family", "kind", "uid"), OTHERS)
async def test_another_family_is_scanned_only_when_chosen(bench, name, family, kind, uid):
    await (await bench.reader(name, "plain")).tap(kind(uid))
    assert bench.uids == []
    module = await bench.reader(name, families=["iso14443a", family])
    for card in (kind(uid), kind(uid), SimClassic(ADA)):
        await module.tap(card, 2)
    assert [(scan["uid"], scan["card_type"]) for scan in bench.scans] == [
        (uid, family), (uid, family), (ADA, "mifare_classic_1k"),
    ]  # fmt: skip


async def test_a_random_pupi_is_one_tap_and_says_that_it_may_be_random(bench):
    module = await bench.reader("jmy635", families="iso14443b")
    await module.tap(SimSmartCardB(ADA, random_pupi=True), 3)
    [scan] = bench.scans
    assert (scan["maybe_random_uid"], "random_uid" in scan) == (True, False)


async def test_the_pupi_that_all_resident_ids_share_is_no_credential(bench):
    await (await bench.reader("jmy613", families="iso14443b")).tap(SimResidentId(RESIDENT))
    assert bench.uids == []


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"model": "mut100", "families": "felica"}, "families: the MUT100 does not scan FeliCa"),
        ({"families": ["st_sr", "felica"]}, "families: the JMY602C does not scan FeliCa"),
        ({"model": "jmy625", "scan_mode": "push"}, "scan_mode: the JMY613 does not push"),
        ({"model": "jmy635", "address": 2}, "address: the JMY635 does not have an address"),
        ({"model": "mut100", "port": "i2c://1"}, "port: the MUT100 does not connect by i2c"),
        ({"families": []}, "at least one"),
    ],
)
def test_what_a_model_cannot_do_is_refused_by_name(settings, message):
    with pytest.raises(Invalid, match=message):
        validate(parse_reader, {"port": "/dev/made-up", **settings})


async def test_a_variant_without_type_b_says_so(bench):
    wire = await bench.stack.enter_async_context(TcpWire([Jmy635("M")]))
    settings = {"port": wire.port, "families": "iso14443b"}
    with fails("not_supported", "JMY635M does not support ISO 14443 type B"):
        await bench.site.add_reader("front", parse_reader(settings)).first_attempt()
