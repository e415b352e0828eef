"""The door contact and the exit button."""

import asyncio

import pytest

from tests.support.bench import STRANGER
from tests.support.house import GRANTED

CONTACT = {"contact": {"switch": "door"}}
BUTTON = {"exit_button": {"switch": "button"}}


async def closed_door(house, **door):
    house.use(door={**CONTACT, **door})
    await house.switches.set("door", False)


async def test_a_door_is_locked_once_it_has_closed_and_is_forced_after_that(house):
    await closed_door(house, unlock_seconds=60)
    await house.tap()
    await house.switches.set("door", True, False)
    await asyncio.sleep(0.5)
    assert house.relay.moves == ["release", "secure"]
    await asyncio.sleep(1)
    await house.switches.set("door", True)
    assert house.happened == ["door_opened", "door_closed", "door_forced"]
    assert [r["event_type"] for r in await house.records()] == [GRANTED, *house.happened]


@pytest.mark.parametrize("lock", [{"relay": "one"}, {"relay": "one", "relocks_itself": True}, None])
@pytest.mark.parametrize(("wait", "expected"), [(5.5, "door_opened"), (6.5, "door_forced")])
async def test_a_contact_may_report_a_second_late(house, lock, wait, expected):
    await closed_door(house, lock=lock)
    await house.act("unlock", door="front")
    house.relay.is_released = lambda: False
    await asyncio.sleep(wait)
    await house.switches.set("door", True)
    assert house.happened == [expected]


async def test_a_door_that_somebody_else_unlocked_is_neither_forced_nor_locked(house):
    await closed_door(house)
    house.relay.released = True
    await house.switches.set("door", True, False)
    await asyncio.sleep(2)
    assert (house.happened, house.relay.moves) == (["door_opened", "door_closed"], [])


async def test_a_door_left_open_is_reported_once_unless_it_is_held(house):
    await closed_door(house, held_open_seconds=3)
    await house.mode("held_unlocked")
    await house.switches.set("door", True)
    await asyncio.sleep(5)
    await house.mode("normal")
    await asyncio.sleep(2.5)
    assert "door_held_open" not in house.happened
    await asyncio.sleep(10)
    assert house.happened.count("door_held_open") == 1


async def test_a_first_reading_is_a_baseline_and_a_lost_contact_is_not_open(house):
    house.use(door={**CONTACT, "held_open_seconds": 3})
    for level in (True, None, False, None):
        await house.switches.set("door", level)
        assert house.front.open is level
    await asyncio.sleep(5)
    assert house.happened == []


@pytest.mark.parametrize("meanwhile", ["nothing", "lockdown", "restart", "edit", "new lock"])
async def test_no_bolt_is_thrown_while_the_door_is_open(house, meanwhile):
    await closed_door(house)
    await house.act("unlock", door="front")
    await house.switches.set("door", True)
    if meanwhile == "lockdown":
        await house.mode("lockdown")
    elif meanwhile == "restart":
        await house.restart()
    elif meanwhile != "nothing":
        lock = {"relay": "one" if meanwhile == "edit" else "two"}
        house.use(door={**CONTACT, "lock": lock, "unlock_seconds": 1})
    await asyncio.sleep(10)
    assert house.relay.moves == ["release"]
    await house.switches.set("door", False)
    await asyncio.sleep(1.1)
    assert house.relay.moves == ["release", "secure"]


@pytest.mark.parametrize("why", ["no bolt", "contact lost", "door removed"])
async def test_a_lock_is_locked_when_nothing_is_known_to_be_in_its_way(house, why):
    await closed_door(house, lock={"relay": "one", "bolt": why != "no bolt"})
    await house.act("unlock", door="front")
    await house.switches.set("door", True)
    if why == "contact lost":
        await house.switches.set("door", None)
    elif why == "door removed":
        house.set_policy({})
    await asyncio.sleep(5.1)
    assert house.relay.moves == ["release", "secure"]


async def test_a_lock_that_stays_unlocked_is_a_problem_until_it_locks(house):
    await house.act("unlock", door="front")
    house.relay.reachable = False
    await asyncio.sleep(6)
    assert house.problems == ["not_locked"]
    await house.restart()
    house.relay.reachable = True
    await asyncio.sleep(2)
    assert (house.problems, house.relay.moves) == ([], ["release", "secure"])


async def test_a_lock_that_does_not_answer_is_no_opening_and_is_locked_in_case(house):
    house.relay.answers = False
    assert await house.tap() == "lock_failed"
    house.relay.answers = True
    await asyncio.sleep(5)
    assert house.relay.moves == ["release", "secure"]


async def test_the_exit_button_works_in_lockdown(house):
    house.use(door={"exit_button": {"switch": "button", "invert": True}})
    await house.mode("lockdown")
    await house.switches.set("button", True, False)
    assert house.relay.released
    await asyncio.sleep(6)
    assert house.relay.moves == ["secure", "release", "secure"]
    assert await house.logged(GRANTED, "by", "person") == [("exit_button", None)]


async def test_a_button_that_is_found_pressed_opens_nothing(house):
    house.use(door=BUTTON)
    await house.switches.set("button", True, None, True, None, False, None, True)
    await house.restart()
    await house.switches.set("other", True)
    await house.switches.set("button", False)
    house.use(door={"exit_button": {"switch": "other"}})
    await house.switches.set("other", False)
    house.use(door={"exit_button": {"switch": "other", "invert": True}})
    await asyncio.sleep(2)
    assert house.relay.moves == []


async def test_an_unlock_is_dropped_rather_than_queued_behind_a_slow_one(house):
    house.use(door=BUTTON)
    house.relay.seconds = 4
    await house.switches.set("button", False, True, False, True)
    await asyncio.sleep(15)
    assert (house.outcomes, house.relay.moves) == (["lock_failed", GRANTED], ["release", "secure"])


@pytest.mark.parametrize(("alarm", "alarms"), [({"denials": 2, "seconds": 3}, 1), (False, 0)])
async def test_denials_in_quick_succession_raise_the_alarm_and_lock_nobody_out(
    house, alarm, alarms
):
    house.use(door={"alarm": alarm})
    await house.tap(STRANGER)
    await asyncio.sleep(3)
    await house.tap(STRANGER)
    assert house.happened == []
    await house.tap(STRANGER)
    await house.tap(STRANGER)
    assert await house.logged("repeated_denials", "door", "count") == [("front", 2)] * alarms
    assert await house.tap() == GRANTED
