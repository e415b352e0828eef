"""Issued DESFire and NTAG 424 DNA cards."""

import pytest

from tapgate.cards.aes import FACTORY_KEY, AesKey
from tapgate.cards.issued import Failed, Kind
from tapgate.simulator.cards.desfire import SimApplication, SimDesfire
from tapgate.simulator.cards.native import StoredKey
from tapgate.simulator.cards.ntag424 import SimNtag424
from tapgate.simulator.cards.smart import Applet, SimSmartCardA
from tests.support.bench import heard
from tests.support.errors import fails
from tests.support.issuing import BLANK, PAIRS, UID, Desk, memory

AES_PAIRS = [(model, kind) for model, kind in PAIRS if kind.is_aes]


def stored(*secrets):
    return [StoredKey(AesKey(bytes.fromhex(secret)), 1) for secret in secrets]


class Recording(Applet):
    """Gives these replies in turn, whatever it is asked."""

    def __init__(self, replies):
        super().__init__()
        self.replies = list(replies)

    def process(self, apdu):
        return self.replies.pop(0) if len(self.replies) > 1 else self.replies[0]


@pytest.mark.parametrize("generation", ["ev1", "ev2", "ev3"])
async def test_a_desfire_gets_an_application_beside_its_others(bench, generation):
    desk, card = await Desk.on(bench, "jmy504a"), SimDesfire(UID, generation)
    card.applet.applications[b"BUS"] = SimApplication(0x0F, [StoredKey()])
    before = memory(card)
    await desk.use(card, await desk.issue(card))
    keys = stored("e1eedd553f56c88c0c38d79e9cae429f", "127472d9eef84f93f65bb195262e1e0a")
    assert memory(card) == {**before, b"TG1": SimApplication(0x09, keys)}
    await desk.reset(card)
    assert memory(card) == before
    apdus = {entry.arguments[0].hex() for entry in heard(desk.module, "send_apdu")}
    assert {apdu for apdu in apdus if apdu[2:4] in ("5a", "ca", "da")} == {
        "905a00000300000000",
        "90ca000005544731098200",
        "905a00000354473100",
        "90da00000354473100",
    }


async def test_a_desfire_whose_master_key_guards_its_applications(bench):
    desk, card = await Desk.on(bench, "jmy504a"), SimDesfire(UID)
    card.applet.master_settings = 0x0B
    with fails("not_permitted", "without its master key"):
        await desk.issue(card)
    card.applet.master_settings = 0x0F
    await desk.issue(card)
    card.applet.master_settings = 0x0B
    await desk.reset(card)
    assert memory(card) == {b"TG1": SimApplication(0x09, [StoredKey()] * 2)}
    await desk.use(card, await desk.issue(card))


async def test_a_full_desfire_says_so(bench):
    desk, card = await Desk.on(bench, "jmy504a"), SimDesfire(UID)
    card.applet.applications = {n.to_bytes(3): SimApplication(0x0F, []) for n in range(1, 29)}
    with fails("card_error", "'create application' with status 910E (out of memory)"):
        await desk.issue(card)


async def test_an_ntag_gets_two_keys_unless_one_is_taken(bench):
    desk, card = await Desk.on(bench, "jmy504a"), SimNtag424(UID)
    card.applet.keys[1:3] = taken = stored("11" * 16, "22" * 16)
    with fails("in_use", "Key 1"):
        await desk.issue(card)
    assert card.applet.keys[0].key == FACTORY_KEY
    card.applet.keys[1] = StoredKey()
    await desk.issue(card)
    keys = stored("1977b115c4c01757596df4c49be904b6", "f4227348318088721e530d9108334334")
    assert memory(card) == [*keys, taken[1], StoredKey(), StoredKey()]


async def test_an_ntag_that_stalls_is_asked_again_but_not_for_ever(bench):
    desk, card = await Desk.on(bench, "jmy504a"), SimNtag424(UID)
    issued = await desk.issue(card)
    card.applet.delays = 20
    assert "authentication delay" in (await desk.prove(card, issued)).why
    await desk.use(card, issued)


@pytest.mark.parametrize(("model", "kind"), AES_PAIRS)
async def test_a_replayed_exchange_does_not_pass(bench, model, kind):
    desk, card = await Desk.on(bench, model), BLANK[kind](UID)
    issued = await desk.issue(card)
    replies, process = [], card.applet.process
    card.applet.process = lambda apdu: replies.append(process(apdu)) or replies[-1]
    await desk.use(card, issued)
    assert len(replies) == 3
    replayer = SimSmartCardA(UID, Recording(replies))
    assert await desk.prove(replayer, issued) == Failed("the card does not have its key")


@pytest.mark.parametrize("kind", [Kind.DESFIRE, Kind.NTAG424])
async def test_malformed_replies_do_not_pass(bench, kind):
    desk = await Desk.on(bench, "jmy504a")
    issued = await desk.issue(BLANK[kind](UID))
    selected = b"\x91\x00" if kind is Kind.DESFIRE else b"\x90\x00"
    for reply in (b"\x91", b"\x91\x00", b"\x91\xaf", bytes(15) + b"\x91\xaf"):
        for before in ([], [selected], [selected, bytes(16) + b"\x91\xaf"]):
            card = SimSmartCardA(UID, Recording([*before, reply]))
            assert isinstance(await desk.prove(card, issued), Failed)
        with fails("wrong_card_type"):
            await desk.issue(SimSmartCardA(UID, Recording([reply])))
