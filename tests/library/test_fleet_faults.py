"""A revocation gets through whatever fails, or else the hub says that it has not."""

import asyncio
import json
from pathlib import Path

import pytest

from tapgate.access.decision import Tap, decide
from tapgate.cards.identity import Uid
from tapgate.files import BadFile
from tapgate.fleet.pairing import Pairing
from tapgate.fleet.share import Share
from tapgate.fleet.shares import Edition
from tapgate.simulator.cards.classic import SimClassic
from tests.library.test_fleet import BEN, BOTH_WAYS, GRANTED, policy
from tests.support.bench import ADA, KEYS, STRANGER, office_card
from tests.support.errors import fails
from tests.support.waiting import until


@pytest.fixture
async def hall(hub):
    hub.set_policy(policy("hall"))
    return await hub.gateway("hall")


def verdict(member, uid=ADA):
    site = member.site
    tap = Tap(site.policy.doors["front"], Uid.parse(uid), site.clock.now())
    return decide(site.policy, site.usage, tap).denial or GRANTED


def is_up_to_date(hub):
    return hub.site.gateways["hall"]["up_to_date"]


def disk_is_full(*_, **__):
    raise BadFile(path="disk", problem="cannot be written: No space left on device")


def hold_up_threads(monkeypatch, name):
    """Work of this name waits, as on a slow computer, until the event is set."""
    go, to_thread = asyncio.Event(), asyncio.to_thread

    async def slowly(job, *arguments, **named):
        if getattr(job, "__name__", "") == name:
            await go.wait()
        return await to_thread(job, *arguments, **named)

    monkeypatch.setattr(asyncio, "to_thread", slowly)
    return go


async def test_a_card_added_and_taken_back_is_not_left_at_a_gateway_that_never_answered(hub, hall):
    before = hub.written
    hall.up.tamper = lambda frame: []
    await hub.act("add_card", person="ada", card=STRANGER)
    await until(lambda: verdict(hall, STRANGER) == GRANTED)
    hall.hang_up()
    hub.set_policy(before)
    await until(lambda: hub.problems == ["gateway_behind"])
    hall.mend()
    await hub.in_step()
    assert verdict(hall, STRANGER) == "unknown_card"


async def test_an_update_that_outlives_its_session_is_undone_by_the_next(hub, hall, monkeypatch):
    before, go = hub.written, hold_up_threads(monkeypatch, "updated")
    await hub.act("add_card", person="ada", card=STRANGER)
    await asyncio.sleep(0.1)
    hall.hang_up()
    hub.set_policy(before)
    hall.mend()
    await asyncio.sleep(2.5)
    go.set()
    await hub.in_step()
    assert verdict(hall, STRANGER) == "unknown_card"


async def test_a_disk_that_hangs_holds_up_no_revocation(hub, hall, monkeypatch):
    go = hold_up_threads(monkeypatch, "save")
    await hub.act("add_card", person="ada", card=STRANGER)
    await asyncio.sleep(0.1)
    await hub.act("mark_card_lost", card=ADA)
    await asyncio.sleep(0.1)
    assert (verdict(hall), is_up_to_date(hub)) == ("disabled", False)
    go.set()
    await hub.in_step()


async def test_a_policy_that_a_full_disk_refused_is_stored_in_a_later_session(
    hub, hall, monkeypatch
):
    stored = hall.database.parent / "hub-policy.json"
    with monkeypatch.context() as patch:
        patch.setattr(Share, "save", disk_is_full)
        await hub.act("mark_card_lost", card=ADA)
        await until(lambda: hub.problems == ["gateway_problem"])
        assert (verdict(hall), is_up_to_date(hub), stored.exists()) == ("disabled", False, False)
    hall.down.end.drop(goodbye=True)
    await hub.in_step()
    assert (hub.problems, "lost_cards" in stored.read_text()) == ([], True)


async def test_a_disk_that_turned_read_only_is_said_to_keep_the_old_policy(hub, hall, monkeypatch):
    def read_only(*_, **__):
        raise OSError

    monkeypatch.setattr(Share, "save", disk_is_full)
    monkeypatch.setattr(Path, "unlink", read_only)
    await hub.act("mark_card_lost", card=ADA)
    await until(lambda: hall.problems == ["old_hub_policy"])


async def test_a_pairing_that_the_disk_refused_is_finished_once_it_has_room(hub, monkeypatch):
    hub.set_policy(policy("hall"))
    hall, save = await hub.member("hall"), Pairing.save
    monkeypatch.setattr(Pairing, "save", lambda p, at: disk_is_full() if p.key else save(p, at))
    pairing = asyncio.create_task(hub.pair(hall))
    await until(lambda: hall.problems == ["pairing_not_stored"])
    monkeypatch.undo()
    await pairing
    assert (verdict(hall), hall.problems) == (GRANTED, [])


async def test_an_edition_that_fails_is_reported_and_the_next_goes_out(hub, hall, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Edition, "__post_init__", lambda _: 1 / 0)
        await hub.act("mark_card_lost", card=ADA)
        await until(lambda: hub.problems == ["not_handed_out"])
        assert not is_up_to_date(hub)
    await hub.act("remove_person", person="ada")
    await hub.in_step()
    assert (verdict(hall), hub.problems) == ("unknown_card", [])


async def test_a_hub_that_lost_its_vault_revives_no_card_and_says_so(hub, hall):
    await hub.act("revoke_card", card=ADA)
    await hub.in_step()
    await hub.restart(lambda: (hub.database.parent / "vault.json").write_text("{"))
    await until(lambda: hub.site.gateways["hall"]["online"])
    assert (verdict(hall), is_up_to_date(hub)) == ("disabled", False)
    assert hub.problems == ["vault_unreadable", "not_handed_out"]


async def test_a_gateway_that_cannot_read_a_change_is_reported(hub, hall, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Edition, "_person", lambda e, *_: {"fields": {"newer": e.revision}})
        await hub.act("mark_card_lost", card=ADA)
        await until(lambda: hub.problems == ["policy_refused"])
    await hub.act("remove_person", person="ben")
    await hub.in_step()
    assert (verdict(hall), hub.problems) == ("disabled", [])


async def test_a_gateway_that_is_not_being_run_still_counts(hub, hall):
    await hall.taps(SimClassic(ADA))
    await hub.fleet.remove("hall")
    await hub.act("erase_person", person="ada", confirm=True)
    await until(lambda: hub.problems == ["gateway_behind"])
    with fails("gateway_offline"):
        await hub.act("set_door_mode", mode="lockdown")
    await hub.restart()
    await hub.in_step()
    assert ADA not in json.dumps([await hub.records(), await hall.records()])


async def test_changes_of_scope_go_as_patches_that_add_up_to_the_whole(hub):
    people = {
        f"p{n}": {"cards": [f"04-00-00-{n:02X}"], "groups": [f"g{n % 3}"], "max_uses": 5}
        for n in range(9)
    }

    def written(here, elsewhere, **door):
        rules = [{**here, "doors": "hall/front"}, {**elsewhere, "doors": "own"}]
        return {"doors": {"hall/front": door, "own": {}}, "people": people, "rules": rules}

    hub.set_policy(written({"groups": "g0"}, {"groups": "g1"}))
    hall = await hub.gateway("hall")
    for step in (
        written({"groups": "g0", "people": ["p1", "nobody"]}, {"groups": "g1"}),
        written({"groups": "g0", "people": "p1"}, {"groups": "g0"}, lockdown_group="g1"),
        written({"groups": "g2", "people": "p0"}, {"people": "p2"}),
    ):
        old = hub.fleet._editor.edition
        hub.set_policy(step)
        await hub.in_step()
        new = hub.fleet._editor.edition
        stored = json.loads((hall.database.parent / "hub-policy.json").read_text())
        assert stored["people"] == new.update_for("hall", None)["people"]
        assert new.update_for("hall", old)["since"]
    assert sorted(hall.site.policy.people) == ["p0", "p2", "p5", "p8"]


async def test_somebody_new_to_a_gateway_arrives_with_their_spent_uses(hub):
    hub.set_policy(policy("hall", ada={"max_uses": 1, "groups": []}))
    hub.site.usage.count_use("ada")
    hall, verdicts = await hub.gateway("hall"), []
    hall.membership.changed.subscribe(lambda _: verdicts.append(verdict(hall)))
    await hub.act("set_person", person="ada", groups=["staff"])
    await hub.in_step()
    assert verdicts == ["uses_exhausted"]


async def test_a_use_spent_elsewhere_is_on_the_disk_without_waiting_for_a_tap(hub):
    hub.set_policy(policy("hall", ada={"max_uses": 1}))
    hall = await hub.gateway("hall")
    hub.site.usage.count_use("ada")
    await asyncio.sleep(0.2)
    rows = await hall.site.journal.read(lambda db: db.execute("SELECT key FROM state").fetchall())
    assert ("ada",) in rows


async def test_a_use_spent_while_apart_counts_after_the_person_was_moved(hub):
    hub.set_policy(policy("hall", ada={"max_uses": 1}))
    hall = await hub.gateway("hall")
    hall.hang_up()
    await hall.taps(SimClassic(ADA))
    await hub.act("set_person", person="ada", clear=["groups"])
    hall.mend()
    await hub.in_step()
    assert hub.site.usage.uses("ada") == 1


async def test_passback_is_waived_everywhere_while_the_way_out_is_away(hub):
    written = policy("hall", "shed", passback_minutes=60)
    written["doors"]["shed/front"]["exit_reader"] = "shed/out"
    hub.set_policy(written)
    hall, shed = await hub.gateway("hall"), await hub.gateway("shed", BOTH_WAYS)
    await hall.taps(SimClassic(ADA))
    assert verdict(hall) == "passback"
    shed.hang_up()
    await asyncio.sleep(0.1)
    assert (verdict(hall), hub.site.usage.stale_areas) == (GRANTED, {"inside"})


async def test_records_of_an_erased_person_never_enter_the_log_from_a_backlog(hub, hall):
    hall.hang_up()
    tap = {"event_type": GRANTED, "door": "front", "time": "2026-12-21T11:00:00+01:00"}
    backlog = [{**tap, "uid": ADA, "person": "ada"}, {**tap, "uid": BEN}] * 500
    await hall.site.journal.write_many(backlog)
    arrived, first = [], asyncio.Event()
    hub.site.journal.recorded.subscribe(lambda record: arrived.append(record) or first.set())
    hall.mend()
    await first.wait()
    await hub.act("erase_person", person="ada", confirm=True)
    arrived.clear()
    await hub.in_step()
    logged = [record.get("uid") for record in await hub.records()]
    assert (logged.count(BEN), logged.count(ADA), ADA in json.dumps(arrived)) == (500, 0, False)
    assert ADA.encode() not in b"".join(f.read_bytes() for f in hub.database.parent.iterdir())


async def test_the_hubs_own_door_does_not_open_for_a_proof_that_was_held_back(hub):
    own = {"reader": "hall/in", "lock": {"relay": "one"}, "require": {"sector": 1, "key": "office"}}
    written = policy("hall")
    hub.set_policy({**written, "doors": {**written["doors"], "own": own}})
    hall, held = await hub.gateway("hall"), []

    def hold_the_answer(**call):
        if call["method"] != "select":
            hall.up.tamper = lambda frame: held.append(frame) or []
        return radio(**call)

    answers = hall.down.end.peer.answers
    radio, answers["radio"] = answers["radio"], hold_the_answer
    await hall.modules["in"].tap(office_card(BEN), 5)
    for frame in held:
        hall.up.inject(frame)
    await asyncio.sleep(0.1)
    assert (hub.outcomes[-1], hub.relay.moves, bool(held)) == ("proof_failed", [], True)


async def test_an_action_borrows_only_the_keys_that_it_names(hub, hall, monkeypatch):
    monkeypatch.setitem(KEYS, "off", "0A0B0C0D0E0F")
    hub.set_policy(hub.written)
    peer, lent = hall.down.end.peer, []
    action = peer.answers["action"]
    peer.answers["action"] = lambda **request: lent.extend(request["keys"]) or action(**request)
    hall.modules["in"].present(office_card())
    result = await hub.act("inspect_card", "hall/in", key=["office", "factory"], wait=1)
    assert (lent, result["sectors"][1]["key_a"]) == (["office"], "office")


async def test_a_gateways_clock_and_damage_are_answered_from_the_hub(hub, hall):
    hall.machine.set("2027-06-01 12:00")
    await until(lambda: hub.problems == ["gateway_problem"])
    with fails("refused", "2027-06-01 12:00"):
        await hub.act("trust_clock", gateway="hall")
    hub.machine.set("2027-06-01 12:00")
    await hub.act("trust_clock")
    await hub.act("trust_clock", gateway="hall")
    hall.site.journal.stage(("log", "damaged", "kept.db"))
    await hub.act("acknowledge_damage", gateway="hall")
    assert (hub.problems, hall.site.journal.is_whole) == ([], True)
    with fails("invalid", "did you mean hall"):
        await hub.act("trust_clock", gateway="hal")
