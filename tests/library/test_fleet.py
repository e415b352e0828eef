"""Gateways that a hub manages: their policy, their readers and their records."""

import asyncio
import json
import shutil

from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.cards.desfire import SimDesfire
from tests.support.bench import ADA, OFFICE_KEY, STRANGER, office_card
from tests.support.errors import fails
from tests.support.issuing import UID, copy_of
from tests.support.waiting import until

GRANTED = "access_granted"
BEN = "04-AA-BB-AA-00-11-80"
BOTH_WAYS = {"front": {"reader": "in", "exit_reader": "out", "lock": {"relay": "one"}}}


def policy(*gateways, ada=None, rule=None, **door):
    doors = {f"{name}/front": {"reader": f"{name}/in", **door} for name in gateways}
    return {
        "doors": {**doors, "own": {"require": {"sector": 2, "key": "spare"}}},
        "people": {
            "ada": {"name": "Ada Example", "cards": [ADA], "groups": ["staff"], **(ada or {})},
            "ben": {"cards": [BEN]},
        },
        "rules": [
            {"groups": ["staff"], "doors": list(doors), **(rule or {})},
            {"people": ["ben"], "doors": ["own"]},
        ],
    }


async def test_a_gateway_stores_only_what_its_doors_need_and_works_from_it_alone(hub):
    hub.set_policy(policy("hall", require={"sector": 1, "key": "office"}))
    hall = await hub.gateway("hall")
    stored = json.loads((hall.database.parent / "hub-policy.json").read_text())
    assert stored["people"] == {"ada": {"fields": {"cards": [ADA], "groups": ["staff"]}}}
    assert (stored["base"]["keys"], stored["base"]["site_key"]) == (
        {"office": OFFICE_KEY.lower()},
        None,
    )
    hall.cut()
    await hall.restart()
    assert await hall.taps(office_card(), SimClassic(ADA)) == [GRANTED, "proof_failed"]
    assert hall.relay.moves[0] == "release"


async def test_pairing_shuts_out_the_files_people_and_unpairing_brings_them_back(hub):
    own = {"people": {"x": {"cards": [STRANGER]}}, "rules": [{"people": "x", "doors": "front"}]}
    hub.set_policy(policy("hall"))
    hall, cards = await hub.member("hall", **own), (SimClassic(STRANGER), SimClassic(ADA))
    assert await hall.taps(*cards) == [GRANTED, "unknown_card"]
    await hub.pair(hall)
    assert await hall.taps(*cards) == ["unknown_card", GRANTED]
    with fails("refused", "paired"):
        await hall.act("revoke_card", card=ADA)
    assert await hub.fleet.unpair("hall")
    await hall.restart()
    assert await hall.taps(*cards) == [GRANTED, "unknown_card"]
    assert not (hall.database.parent / "hub-policy.json").exists()


async def test_a_damaged_stored_policy_lets_nobody_in_until_the_hub_sends_it_again(hub):
    hub.set_policy(policy("hall"))
    hall = await hub.gateway("hall")
    hall.cut()
    (hall.database.parent / "hub-policy.json").write_text("{")
    await hall.restart()
    assert (await hall.taps(SimClassic(ADA)), hall.problems) == (
        ["unknown_card"],
        ["no_hub_policy"],
    )
    hall.mend()
    await until(lambda: not hall.problems, 30)
    assert await hall.taps(SimClassic(ADA)) == [GRANTED]


async def test_a_change_reaches_a_gateway_that_was_away_and_the_hub_says_so_meanwhile(hub):
    hub.set_policy(policy("hall", "shed"))
    hall, shed = await hub.gateway("hall"), await hub.gateway("shed")
    shed.cut()
    await hub.act("mark_card_lost", card=ADA)
    await asyncio.sleep(15)
    assert await hall.taps(SimClassic(ADA)) == ["disabled"]
    assert (await hub.act("get_status"))["gateways"] == [
        {"gateway": "hall", "online": True, "up_to_date": True},
        {"gateway": "shed", "online": False, "up_to_date": False},
    ]
    assert hub.problems == ["gateway_behind"]
    shed.mend()
    await hub.in_step()
    assert (await shed.taps(SimClassic(ADA)), hub.problems) == (["disabled"], [])
    await hub.act("remove_person", person="ada")
    await hub.in_step()
    assert await shed.taps(SimClassic(ADA)) == ["unknown_card"]


async def test_events_come_live_and_the_hub_names_a_person_whom_the_gateway_does_not_know(hub):
    hub.set_policy(policy("hall"))
    hall = await hub.gateway("hall")
    assert await hall.taps(SimClassic(ADA), SimClassic(BEN)) == [GRANTED, "unknown_card"]
    assert [(scan["reader"], scan["uid"]) for scan in hub.scans] == [
        ("hall/in", ADA),
        ("hall/in", BEN),
    ]
    assert [(e["door"], e["reader"], e["person"], e["reason"]) for e in hub.door_events] == [
        ("hall/front", "hall/in", "ada", None),
        ("hall/front", "hall/in", "ben", "no_rule"),
    ]


async def test_each_record_arrives_once_through_outages_and_restored_backups(hub, tmp_path):
    def restore(name):
        shutil.rmtree(tmp_path / name)
        shutil.copytree(tmp_path / f"{name}-backup", tmp_path / name)

    hub.set_policy(policy("hall"))
    hall = await hub.gateway("hall")
    await hall.taps(SimClassic(ADA))
    await hub.restart(lambda: shutil.copytree(tmp_path / "hub", tmp_path / "hub-backup"))
    shutil.copytree(tmp_path / "hall", tmp_path / "hall-backup")
    hall.cut()
    await hall.taps(SimClassic(STRANGER))
    live = len(hub.door_events)
    hall.mend()
    await hub.in_step()
    await hub.restart(lambda: restore("hub"))
    await hub.in_step()
    expected = [("hall/front", GRANTED), ("hall/front", "unknown_card")]
    assert (await hub.taps_logged(), len(hub.door_events)) == (expected, live)
    await hall.membership.stop()
    await hall.site.stop()
    restore("hall")
    hall.cut()
    await hall.start()
    await hall.taps(SimClassic(ADA), SimClassic(ADA))
    hall.mend()
    await hub.in_step()
    assert await hub.taps_logged() == [*expected, *[("hall/front", GRANTED)] * 2]


async def test_erasing_a_person_reaches_a_gateway_that_was_away(hub):
    hub.set_policy(policy("hall"))
    hall = await hub.gateway("hall")
    hall.cut()
    await hall.taps(SimClassic(ADA), SimClassic(STRANGER))
    await hub.act("erase_person", person="ada", confirm=True)
    await asyncio.sleep(15)
    hall.mend()
    await hub.in_step()
    await asyncio.sleep(3)
    assert ADA not in json.dumps([await hub.records(), await hall.records()])
    assert await hub.taps_logged() == [("hall/front", "unknown_card")]


async def test_the_hub_works_a_gateways_door_and_reader(hub):
    hub.set_policy(policy("hall"))
    hall = await hub.gateway("hall")
    await hub.act("unlock", door="hall/front")
    assert (hall.relay.released, hall.door_events[0]["by"]) == (True, "test")
    await hub.act("set_door_mode", mode="lockdown")
    assert {"door": "hall/front", "mode": "lockdown", "open": None} in (
        await hub.act("get_status")
    )["doors"]
    hall.modules["in"].present(office_card())
    await until(lambda: hub.site.readers["hall/in"].present)
    await hub.act("write_block", "hall/in", block=4, data="AB" * 16, key="office")
    assert await hub.act("read_block", "hall/in", block=4, key="office") == {
        "uid": ADA,
        "data": "AB" * 16,
    }
    with fails("wrong_key"):
        await hub.act("read_block", "hall/in", block=4, key="spare")
    reader = hub.site.readers["hall/in"]
    interval = next(setting for setting in reader.settings if setting.limits)
    await reader.change_setting(interval, 50)
    assert interval.read(reader.info) == 50
    hall.cut()
    await until(lambda: not reader.online, 20)
    with fails("gateway_offline"):
        await hub.act("unlock", door="hall/front")


async def test_a_card_issued_at_one_door_opens_another_and_its_copy_shows_at_both(hub):
    hub.set_policy(policy("hall", "shed", require="issued", ada={"cards": []}))
    hall, shed = await hub.gateway("hall"), await hub.gateway("shed")
    cards = SimClassic(ADA), SimDesfire(UID)
    for card in cards:
        issuing = asyncio.create_task(hub.act("issue_card", "hall/in", person="ada", wait=30))
        await asyncio.sleep(0.1)
        await hall.modules["in"].tap(card, 3)
        await issuing
    await hub.in_step()
    assert (hall.outcomes, shed.site.vault.contents.key.can_issue) == ([], False)
    twin = copy_of(cards[0])
    assert await shed.taps(*cards) == [GRANTED, GRANTED]
    assert await hall.taps(twin) == await shed.taps(cards[0]) == ["clone_suspected"]
    assert hub.problems == ["clone_suspected"]
    await hub.act("unblock_card", card=ADA)
    await hub.in_step()
    assert await hall.taps(cards[0]) == await shed.taps(cards[0]) == [GRANTED]


async def test_a_gateway_that_missed_taps_raises_no_false_alarm(hub):
    hub.set_policy(policy("hall", "shed", require="issued"))
    hall, shed = await hub.gateway("hall"), await hub.gateway("shed")
    hall.modules["in"].present(card := SimClassic(ADA))
    await hub.act("issue_card", "hall/in")
    hall.modules["in"].remove()
    await hub.in_step()
    shed.cut()
    assert [*await hall.taps(card), *await shed.taps(card), *await hall.taps(card)] == [GRANTED] * 3
    shed.mend()
    await hub.in_step()
    assert await shed.taps(card) == [GRANTED]


async def test_uses_are_shared_and_are_not_spent_by_a_gateway_that_cannot_know(hub):
    hub.set_policy(policy("hall", "shed", ada={"max_uses": 2}))
    hall, shed = await hub.gateway("hall"), await hub.gateway("shed")
    card = SimClassic(ADA)
    assert await hall.taps(card) == [GRANTED]
    shed.cut()
    await asyncio.sleep(15)
    assert [*await shed.taps(card), *await hall.taps(card)] == ["offline", GRANTED]
    shed.mend()
    await hub.in_step()
    assert await shed.taps(card) == ["uses_exhausted"]
    await hub.act("reset_uses", person="ada")
    await hub.in_step()
    assert await shed.taps(card) == [GRANTED]


async def test_uses_of_one_gateways_doors_are_counted_offline_and_merge_on_return(hub):
    hub.set_policy(policy("hall", ada={"max_uses": 1}))
    hall = await hub.gateway("hall")
    hall.cut()
    await hall.restart()
    assert await hall.taps(SimClassic(ADA), SimClassic(ADA)) == [GRANTED, "uses_exhausted"]
    hall.mend()
    await until(lambda: hub.site.usage.uses("ada") == 1, 30)


async def test_passback_spans_gateways_and_is_waived_while_apart(hub):
    written = policy("hall", "shed", passback_minutes=60)
    written["doors"]["shed/front"]["exit_reader"] = "shed/out"
    hub.set_policy(written)
    hall, shed = await hub.gateway("hall"), await hub.gateway("shed", BOTH_WAYS)
    card = SimClassic(ADA)
    assert [*await hall.taps(card), *await shed.taps(card)] == [GRANTED, "passback"]
    assert hub.site.usage.inside("inside") == ["ada"]
    hall.cut()
    await asyncio.sleep(15)
    assert await shed.taps(card, SimClassic(BEN), reader="out") == [GRANTED, GRANTED]
    assert await hall.taps(card) == [GRANTED]
    hall.mend()
    await hub.in_step()
    assert await shed.taps(card) == ["passback"]


async def test_a_rule_on_one_of_the_hubs_entities_says_no_while_apart(hub):
    hub.set_policy(policy("hall", rule={"when": {"entity": "open"}}))
    hall, card = await hub.gateway("hall"), SimClassic(ADA)
    assert await hall.taps(card) == ["condition_not_met"]
    await hub.switches.set("open", True)
    assert await hall.taps(card) == [GRANTED]
    hall.cut()
    await asyncio.sleep(15)
    assert await hall.taps(card) == ["condition_not_met"]


async def test_settings_that_do_not_fit_the_wiring_hold_back_no_other_change(hub):
    always = {"schedules": {"always": "daily"}}
    hub.set_policy({**policy("hall", unlock_schedule="always"), **always})
    wired = {"front": {"reader": "in", "lock": {"relay": "one", "relocks_itself": True}}}
    hall = await hub.gateway("hall", wired)
    assert (hall.relay.moves, hub.problems) == ([], ["gateway_problem"])
    assert await hall.taps(SimClassic(ADA)) == [GRANTED]
