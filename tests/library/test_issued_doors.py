"""Doors that require issued cards, and the actions around them."""

import asyncio
import json

import pytest

from tapgate.access.policy_schema import check_readers
from tapgate.actions.action import Channel
from tapgate.cards.issued import Kind
from tapgate.cards.radio import Capability
from tapgate.readers.models import MODELS
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.cards.desfire import SimDesfire
from tests.support.bench import ADA, STRANGER, Bench
from tests.support.errors import fails
from tests.support.issuing import BLANK, PAIRS, UID, copy_of, memory

GRANTED = "access_granted"
PASSPHRASE = {"passphrase": "correct horse battery", "channel": Channel.SHELL}


def policy(require="issued", cards=(UID,)):
    return {
        "doors": {"front": {"reader": "front", "lock": {"relay": "one"}, "require": require}},
        "people": {"ada": {"cards": list(cards)}, "ben": {"cards": [ADA]}},
        "rules": [{"people": ["ada"], "doors": ["front"]}],
    }


class Front:
    """The door's reader, and one at a desk."""

    @classmethod
    async def of(cls, bench, model="jmy504a", **options):
        self = cls()
        bench.set_policy(policy(**options))
        self.bench = bench
        self.door, self.desk = await bench.reader(model), await bench.reader(model, "desk")
        return self

    async def at_desk(self, action, card, **fields):
        self.desk.present(card)
        try:
            return await self.bench.act(action, "desk", **fields)
        finally:
            self.desk.remove()

    async def issued(self, card=None, **fields):
        card = card or SimClassic(UID)
        await self.at_desk("issue_card", card, **fields)
        return card

    async def taps(self, *cards):
        before = len(self.bench.outcomes)
        for card in cards:
            await self.door.tap(card, 1)
        return self.bench.outcomes[before:]


@pytest.mark.parametrize(("model", "kind"), PAIRS)
async def test_an_issued_card_opens_and_a_copy_of_its_uid_does_not(bench, model, kind):
    front = await Front.of(bench, model)
    card = BLANK[kind](UID)
    assert await front.taps(card) == ["proof_failed"]
    assert await front.at_desk("issue_card", card) == {"uid": UID, "kind": kind, "key_version": 1}
    assert await front.taps(card, BLANK[kind](UID), card) == [GRANTED, "proof_failed", GRANTED]


async def test_a_full_copy_raises_one_alarm_and_blocks_the_card_through_a_restart(bench):
    front = await Front.of(bench)
    card = await front.issued()
    twin = copy_of(card)
    assert await front.taps(card, twin, card) == [GRANTED, "clone_suspected", "clone_suspected"]
    assert (bench.happened, bench.problems) == (["clone_alarm"], ["clone_suspected"])
    await bench.restart()
    assert bench.problems == ["clone_suspected"]
    front = await Front.of(bench, require="uid")
    assert await front.taps(card) == ["clone_suspected"]


async def test_reissuing_lifts_the_block_and_shuts_the_copy_out_without_an_alarm(bench):
    front = await Front.of(bench)
    card = await front.issued()
    twin = copy_of(card)
    await front.taps(twin, card)
    await front.issued(card)
    assert await front.taps(card, twin, card) == [GRANTED, "proof_failed", GRANTED]
    assert bench.problems == []


async def test_unblocking_believes_the_next_card(bench):
    front = await Front.of(bench)
    card = await front.issued()
    with fails("invalid", "neither blocked nor revoked"):
        await bench.act("unblock_card", card=UID)
    twin = copy_of(card)
    await front.taps(twin, twin, card)
    await bench.act("unblock_card", card=UID)
    assert await front.taps(card, card) == [GRANTED, GRANTED]


async def test_aes_doors_take_no_classic_and_an_aes_card_never_passes_as_one(bench):
    front = await Front.of(bench, require="aes")
    classic = await front.issued()
    assert await front.taps(classic) == ["proof_failed"]
    smart = await front.issued(SimDesfire(UID))
    assert await front.taps(smart) == [GRANTED]
    bench.set_policy(policy())
    assert await front.taps(classic, smart) == ["proof_failed", GRANTED]


async def test_a_reader_that_cannot_give_the_proof_is_a_policy_error(bench):
    bench.set_policy(policy("aes"))
    with fails("invalid", "doors.front.reader: this needs APDUs"):
        check_readers(bench.site.policy, {"front": MODELS["mut100"].at_most})
    bench.set_policy(policy("issued"))
    with fails("invalid", "MIFARE Classic"):
        check_readers(bench.site.policy, {"front": frozenset({Capability.PULSE})})


async def test_a_revoked_card_opens_nothing_until_it_is_issued_again(bench):
    front = await Front.of(bench)
    card = await front.issued()
    assert await bench.act("revoke_card", card=UID) == {"person": "ada"}
    bench.set_policy(policy("uid"))
    assert await front.taps(card) == ["disabled"]
    await front.issued(card)
    assert await front.taps(card) == [GRANTED]


@pytest.mark.parametrize("kind", Kind)
async def test_a_reset_card_is_as_new_and_an_earlier_copy_is_worthless(bench, kind):
    front = await Front.of(bench)
    card = await front.issued(BLANK[kind](UID), sector=3)
    twin = copy_of(card)
    await front.at_desk("reset_card", card)
    assert memory(card) == memory(BLANK[kind](UID))
    assert await front.taps(card, twin) == ["proof_failed"] * 2


async def test_one_tap_makes_a_persons_card_while_other_cards_are_decided_as_usual(bench):
    front = await Front.of(bench, cards=())
    issuing = asyncio.create_task(bench.act("issue_card", person="ada", wait=30))
    bens, card = SimClassic(ADA), SimClassic(STRANGER)
    assert await front.taps(bens) == ["no_rule"]
    await front.door.tap(card, 3)
    assert (await issuing)["uid"] == STRANGER
    assert (bench.outcomes, memory(bens)) == (["no_rule"], memory(SimClassic(ADA)))
    assert await front.taps(card) == [GRANTED]
    with fails("invalid", "belongs to ben"):
        await front.at_desk("issue_card", bens, person="ada")


@pytest.mark.parametrize(
    ("action", "fields"),
    [
        ("issue_card", {}),
        ("reset_card", {}),
        ("change_keys", {"sector": 2, "new_key_a": "office", "new_key_b": "spare"}),
    ],
)
async def test_plain_mqtt_changes_keys_only_on_a_reader_without_a_door(bench, action, fields):
    front = await Front.of(bench)
    front.door.present(card := SimClassic(STRANGER))
    with fails("not_allowed", "serves a door"):
        await bench.act(action, channel=Channel.MQTT, **fields)
    assert memory(card) == memory(SimClassic(STRANGER))
    assert (await front.at_desk(action, SimClassic(UID), channel=Channel.MQTT, **fields))["uid"]


async def test_old_cards_work_after_a_rotation_until_their_version_is_retired(bench):
    front = await Front.of(bench)
    card = await front.issued()
    assert await bench.act("rotate_site_key") == {"version": 2}
    assert await front.taps(card) == [GRANTED]
    with fails("needs_confirmation", "(1)"):
        await bench.act("retire_site_key", version=1)
    await bench.act("retire_site_key", version=1, confirm=True)
    assert await front.taps(card) == ["proof_failed"]
    assert await front.taps(await front.issued(card)) == [GRANTED]
    versions = (await bench.act("get_site_key"))["versions"]
    assert [(v["retired"], v["cards"]) for v in versions] == [(True, 0), (False, 1)]


async def test_the_exported_key_alone_brings_the_cards_to_a_new_computer(bench, tmp_path):
    card = await (await Front.of(bench)).issued()
    assert list(bench.site.problems.current) == ["key_not_exported"]
    with fails("refused"):
        await bench.act("export_site_key", passphrase=PASSPHRASE["passphrase"])
    export = (await bench.act("export_site_key", **PASSPHRASE))["content"]
    assert not bench.site.problems.current
    async with Bench(tmp_path / "new" / "tapgate.db") as other:
        await other.act("rotate_site_key")
        with fails("needs_confirmation", "another site key"):
            await other.act("import_site_key", export=export, **PASSPHRASE)
        await other.act("import_site_key", export=export, confirm=True, **PASSPHRASE)
        twin = copy_of(card)
        assert await (await Front.of(other)).taps(card, twin) == [GRANTED, "clone_suspected"]
    assert len(list((tmp_path / "new").glob("vault.json.replaced-*"))) == 1


async def test_the_key_is_private_stays_out_of_the_log_and_outlives_a_damaged_one(bench, tmp_path):
    card = await (await Front.of(bench)).issued()
    vault = tmp_path / "vault.json"
    [version] = json.loads(vault.read_text())["key"]["versions"]
    assert vault.stat().st_mode & 0o777 == 0o600
    assert version["door"] not in json.dumps(await bench.records()).lower()
    await bench.site.stop()
    (tmp_path / "tapgate.db").write_bytes(b"not a database" * 100)
    await bench.start()
    assert await (await Front.of(bench)).taps(card) == [GRANTED]


async def test_an_unreadable_key_denies_and_is_not_replaced_by_a_new_one(bench, tmp_path):
    card = await (await Front.of(bench)).issued()
    (tmp_path / "vault.json").write_text("{")
    await bench.restart()
    front = await Front.of(bench)
    assert (await front.taps(card), bench.problems) == (["proof_failed"], ["vault_unreadable"])
    with fails("storage_failed"):
        await front.issued(SimClassic(STRANGER))
    assert (tmp_path / "vault.json").read_text() == "{"


@pytest.mark.parametrize(
    ("require", "weak"),
    [
        ("uid", True),
        ({"sector": 1, "key": "ndef"}, True),
        ({"sector": 1, "key": "office"}, False),
        ("issued", False),
    ],
)
async def test_a_door_that_a_copy_opens_gets_a_notice_until_it_is_dismissed(bench, require, weak):
    bench.set_policy(policy(require))
    assert list(bench.site.problems.current) == ["weak_door:front"] * weak
    await bench.act("dismiss_notice", door="front")
    await bench.restart()
    assert not bench.site.problems.current
