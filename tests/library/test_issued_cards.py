"""What holds for every kind of issued card, on every model that can handle it."""

import asyncio
from dataclasses import replace

import pytest

from tapgate.cards.issued import Failed, Genuine, Issued, Kind, SiteKey
from tapgate.simulator.cards.card import TypeACard
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.cards.desfire import SimDesfire
from tapgate.simulator.cards.smart import SimSmartCardA
from tapgate.simulator.cards.ultralight import SimUltralight
from tests.support.errors import fails
from tests.support.issuing import (
    BLANK,
    OTHER_UID,
    PAIRS,
    ROTATED,
    SITE_KEY,
    UID,
    Desk,
    copy_of,
    memory,
)

everywhere = pytest.mark.parametrize(("model", "kind"), PAIRS)


@everywhere
async def test_a_card_from_issue_over_rotation_to_reset(bench, model, kind):
    desk, card = await Desk.on(bench, model), BLANK[kind](UID)
    desk.module.field.misses_every_second_request = True
    issued = await desk.issue(card)
    assert (issued.kind, issued.key_version) == (kind, 1)
    issued = await desk.use(card, issued)
    issued = await desk.use(card, issued, ROTATED)
    assert (issued.key_version, issued.counter) == (1, 0 if kind.is_aes else 2)

    retired, old = ROTATED.retire(1), copy_of(card)
    assert await desk.prove(card, issued, retired) == Failed(
        "key version 1 is retired, or not in this site key"
    )
    renewed = await desk.issue(card, retired, issued)
    assert (await desk.use(card, renewed, retired)).key_version == 2
    # A gateway that never heard of the new issue learns of it from the card.
    assert (await desk.use(card, issued, retired)).key_version == 2
    assert isinstance(await desk.prove(old, renewed, ROTATED), Failed)

    for _ in range(2):
        await desk.reset(card, retired, renewed)
        assert memory(card) == memory(BLANK[kind](UID))
    assert isinstance(await desk.prove(card, renewed, retired), Failed)


@everywhere
async def test_only_the_card_itself_passes(bench, model, kind):
    desk = await Desk.on(bench, model)
    card, other, foreign = BLANK[kind](UID), BLANK[kind](OTHER_UID), BLANK[kind](UID)
    issued = await desk.issue(card)
    await desk.issue(other)
    await desk.issue(foreign, SiteKey.generate())
    impostors = [
        *(blank(UID) for blank in BLANK.values()),
        TypeACard(UID),
        SimSmartCardA(UID),
        copy_of(other, UID),
        foreign,
    ]
    for impostor in impostors:
        assert isinstance(await desk.prove(impostor, issued), Failed)
    assert isinstance(await desk.prove(card, issued), Genuine)

    before = memory(foreign)
    for change in (desk.issue, desk.reset):
        with fails("in_use", "left alone"):
            await change(foreign)
        with fails("refused", "can only check cards"):
            await change(card, SITE_KEY.for_proving())
    assert memory(foreign) == before


@everywhere
async def test_a_card_swapped_for_its_uid_at_any_step_does_not_pass(bench, model, kind):
    desk, card = await Desk.on(bench, model), BLANK[kind](UID)
    issued = await desk.issue(card)
    steps = []
    desk.module.field.on_step = lambda: steps.append(None)
    issued = await desk.use(card, issued)
    assert len(steps) >= 8
    for step in range(len(steps)):
        impostor, ahead = BLANK[kind](UID), iter(range(step, -1, -1))

        def swap(impostor=impostor, ahead=ahead):
            if next(ahead, None) == 0:
                desk.module.remove()
                desk.module.present(impostor)

        desk.module.field.on_step = swap
        assert isinstance(await desk.prove(card, issued), Failed)
        assert memory(impostor) == memory(BLANK[kind](UID))
    await desk.use(card, issued)


@pytest.mark.parametrize("kind", [Kind.DESFIRE, Kind.NTAG424])
async def test_an_aes_card_never_passes_or_is_reissued_as_classic(bench, model, kind):
    desk, weaker = await Desk.on(bench, model), SimClassic(UID)
    # Even one with this site's own keys for that UID.
    await desk.issue(weaker)
    issued = Issued(kind, 1)
    desk.module.heard.clear()
    assert isinstance(await desk.prove(weaker, issued), Failed)
    assert isinstance(await desk.prove(weaker, replace(issued, sector=4)), Failed)
    with fails("refused", "issued as an AES card"):
        await desk.issue(weaker, previous=issued)
    assert not [heard for heard in desk.module.heard if "block" in heard.command]


@everywhere
async def test_scanning_goes_on_after_a_proof(bench, model, kind):
    desk, card = await Desk.on(bench, model), BLANK[kind](UID)
    desk.module.present(card)
    await asyncio.sleep(0.1)
    await desk.use(None, await desk.issue(None))
    await asyncio.sleep(0.5)
    assert desk.reader.present
    desk.module.remove()
    desk.module.present(SimClassic(OTHER_UID))
    await asyncio.sleep(0.1)
    assert bench.uids == [UID, OTHER_UID]


async def test_other_cards_are_not_issued(bench):
    desk = await Desk.on(bench, "jmy504a")
    for card in (SimUltralight(UID), SimSmartCardA(UID), SimDesfire(UID, "d40"), TypeACard(UID, 1)):
        with fails("wrong_card_type", "cannot be issued"):
            await desk.issue(card)
    with fails("refused", "makes up its UID"):
        await desk.issue(SimDesfire("08-12-34-56"))
    with fails("in_use", "no MIFARE Classic card"):
        await (await Desk.on(bench, "mut100", "shed")).issue(SimDesfire(UID))
