"""Reading a tapped card's tag id: never a guess, and never in a door's way."""

import asyncio

import pytest

from tapgate.cards.identity import Card, CardType, Uid
from tapgate.errors import TapgateError
from tapgate.simulator.cards.card import TypeACard
from tapgate.simulator.cards.classic import SimClassic
from tapgate.site import Scan
from tapgate.tag_ids import read_tag_id
from tests.support.bench import ADA, OFFICE_KEY, STRANGER
from tests.support.errors import fails
from tests.support.interruptions import at_every_step
from tests.support.ndef import TAG, classic, tag_tlv, text_tlv, type2
from tests.support.waiting import until

PEOPLE = {"people": {"ada": {"cards": [ADA]}}, "rules": [{"people": ["ada"], "doors": ["front"]}]}


def read_at_each_tap(bench):
    reads = []

    def on_event(event):
        if isinstance(event, Scan):
            reads.append(asyncio.create_task(read_tag_id(bench.site.readers["front"], event.card)))

    bench.site.events.subscribe(on_event)
    return reads


async def tap(module, reads, card):
    module.present(card)
    await until(lambda: reads)
    try:
        return await reads.pop()
    finally:
        module.remove()
        await asyncio.sleep(0.5)


async def test_which_cards_have_an_id(bench):
    module, reads = await bench.reader("jmy504a"), read_at_each_tap(bench)
    assert await tap(module, reads, type2(tag_tlv("hall"))) == "hall"
    for card in (type2(text_tlv("hall")), SimClassic(ADA), TypeACard(ADA)):
        assert await tap(module, reads, card) is None
    with fails("bad_ndef", "tag id"):
        await tap(module, reads, type2(tag_tlv("x" * 101)))


@pytest.mark.parametrize("mishap", ["card pulled", "card pulled and put back", "reply lost"])
@pytest.mark.parametrize(
    ("model", "make_card", "card"),
    [
        ("jmy504a", type2, Card(Uid.parse(TAG), CardType.MIFARE_ULTRALIGHT)),
        ("jmy504a", classic, Card(Uid.parse(ADA), CardType.MIFARE_CLASSIC_1K)),
    ],
)
async def test_a_failed_read_is_never_taken_for_no_id(bench, model, mishap, make_card, card):
    module = await bench.reader(model)
    rounds = at_every_step(
        bench,
        module,
        mishap,
        lambda: make_card(tag_tlv("hall")),
        lambda: read_tag_id(bench.site.readers["front"], card),
    )
    async for _, outcome in rounds:
        assert outcome == "hall" or isinstance(outcome, TapgateError)


async def test_an_id_opens_no_door(bench):
    bench.set_policy({"doors": {"front": {"reader": "front", "lock": {"relay": "1"}}}, **PEOPLE})
    module, reads = await bench.reader("mut100"), read_at_each_tap(bench)
    assert await tap(module, reads, classic(tag_tlv(ADA), STRANGER)) == ADA
    assert (bench.outcomes, bench.relay.moves) == (["unknown_card"], [])


async def test_a_proof_goes_first(bench, model):
    door = {"reader": "front", "require": {"sector": 15, "key": "office"}}
    bench.set_policy({"doors": {"front": door}, **PEOPLE})
    card = classic(tag_tlv("hall"))
    card.set_sector(15, key_a=OFFICE_KEY)
    module, reads = await bench.reader(model), read_at_each_tap(bench)
    authenticate, sectors = card.authenticate, []
    card.authenticate = lambda block, *key: (sectors.append(block // 4), authenticate(block, *key))

    assert await tap(module, reads, card) == "hall"

    assert (sectors[:2], bench.outcomes) == ([15, 0], ["access_granted"])


async def test_a_read_under_way_gives_the_line_to_an_unlock(bench):
    bench.set_policy({"doors": {"front": {"reader": "front", "lock": {"pulse": "front"}}}})
    module, reads = await bench.reader("mut100"), read_at_each_tap(bench)
    module.present(classic(tag_tlv("x" * 100)))
    await until(lambda: any(entry.command == "read_block" for entry in module.heard))
    module.heard.clear()

    await bench.act("unlock", door="front")

    assert [entry.command for entry in module.heard].index("pulse") <= 1
    assert await reads[0] == "x" * 100
