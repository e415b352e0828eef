"""Holding a door, lockdown and the emergency release."""

import asyncio
import shutil

import pytest

from tests.support.bench import STRANGER
from tests.support.errors import fails
from tests.support.house import BEN, GRANTED, House, policy

FIRE = {"emergency_release": {"switch": "fire"}}
LUNCH = {"door": {"unlock_schedule": "lunch"}, "schedules": {"lunch": "daily 13:00-14:00"}}


async def set_clock(house, time):
    house.machine.synced = True
    house.machine.set(f"2026-12-21 {time}")
    await asyncio.sleep(1.1)


async def changes(house):
    return await house.logged("mode_changed", "mode", "by")


async def start_emergency(house, **door):
    house.use(door={**FIRE, **door})
    await house.switches.set("fire", False, True)


async def test_a_hand_hold_lasts_until_it_is_ended_and_taps_do_not_end_it(house):
    await house.mode("held_unlocked")
    assert [await house.tap(), await house.tap(STRANGER)] == [GRANTED, "unknown_card"]
    house.use(door={"unlock_seconds": 1})
    await asyncio.sleep(10)
    assert (house.front.mode, "secure" in house.relay.moves) == ("held_unlocked", False)
    await house.mode("normal")
    assert not house.relay.released
    assert await changes(house) == [("held_unlocked", "test"), ("normal", "test")]


async def test_a_hand_hold_survives_neither_a_stop_nor_a_crash(house, tmp_path_factory):
    await house.mode("held_unlocked")
    crashed = shutil.copytree(house.database.parent, tmp_path_factory.mktemp("crash") / "state")
    await house.restart()
    async with House(crashed / "tapgate.db") as other:
        other.use()
        await asyncio.sleep(3)
        assert (other.front.mode, other.relay.moves) == ("normal", ["secure"])
    assert (house.front.mode, house.relay.moves) == ("normal", ["release", "secure"])


async def test_a_hand_hold_that_fails_is_not_tried_again(house):
    house.relay.reachable = False
    with fails("lock_failed"):
        await house.mode("held_unlocked")
    house.relay.reachable = True
    await asyncio.sleep(15)
    assert (house.front.mode, house.relay.moves, house.happened) == ("normal", [], ["lock_failed"])


async def test_only_one_door_at_a_time_and_only_a_fit_lock_is_held(house):
    with fails("invalid", "one at a time"):
        await house.act("set_door_mode", mode="held_unlocked")
    house.use(door={"lock": {"relay": "one", "relocks_itself": True}})
    with fails("refused", "cannot be held"):
        await house.mode("held_unlocked")


@pytest.mark.parametrize("moment", ["while held", "while the lock turns"])
@pytest.mark.parametrize("edited", [{}, policy(door={"lock": {"relay": "two"}})])
async def test_a_held_lock_that_leaves_the_policy_is_locked(house, moment, edited):
    house.relay.seconds = 1
    holding = asyncio.create_task(house.mode("held_unlocked"))
    await asyncio.sleep(2 if moment == "while held" else 0.5)
    house.set_policy(edited)
    await holding
    await asyncio.sleep(5)
    assert house.relay.moves == ["release", "secure"]
    if edited:
        assert (await changes(house))[-1] == ("normal", "policy")


async def test_a_schedule_holds_the_door_also_after_a_restart(house):
    house.use(**LUNCH)
    await set_clock(house, "12:59:55")
    assert house.relay.moves == []
    await asyncio.sleep(5)
    assert house.relay.released
    await house.restart()
    await asyncio.sleep(1)
    assert house.relay.released
    await set_clock(house, "14:00")
    assert not house.relay.released
    assert await changes(house) == [("held_unlocked", "schedule")] * 2 + [("normal", "schedule")]


async def test_a_schedule_holds_no_door_by_a_clock_that_jumped(house):
    house.use(**LUNCH)
    house.machine.set("2026-12-21 13:30")
    await asyncio.sleep(3)
    assert house.relay.moves == []


async def test_normal_ends_a_scheduled_opening_however_often_it_is_asked_for(house):
    house.use(**LUNCH)
    await set_clock(house, "13:00")
    for mode in ("normal", "normal", "lockdown", "normal"):
        await house.mode(mode)
        await asyncio.sleep(2)
    assert (house.relay.moves.count("release"), house.relay.released) == (1, False)
    await set_clock(house, "14:00")
    await set_clock(house, "13:00")
    assert house.relay.released


async def test_a_scheduled_opening_is_retried_and_its_failure_recorded_once(house):
    house.use(**LUNCH)
    await house.mode("lockdown")
    await set_clock(house, "13:00")
    house.relay.reachable = False
    await house.mode("normal")
    await asyncio.sleep(25)
    assert house.front.mode == "normal"
    house.relay.reachable = True
    await asyncio.sleep(11)
    assert house.relay.released
    assert house.happened.count("lock_failed") == 1
    assert [mode for mode, _ in await changes(house)] == ["lockdown", "normal", "held_unlocked"]


async def test_lockdown_survives_a_restart_and_lets_only_its_group_in(house):
    door = {"lockdown_group": "wardens"}
    house.use(door=door, ada={"groups": ["family", "wardens"]})
    await house.act("set_door_mode", mode="lockdown")
    await house.restart()
    assert house.front.mode == "lockdown"
    assert [await house.tap(BEN), await house.tap()] == ["lockdown", GRANTED]
    for refused in (house.act("unlock", door="front"), house.mode("held_unlocked")):
        with fails("lockdown"):
            await refused
    house.use(door=door, ada={"groups": ["wardens"]})
    assert await house.tap() == "no_rule"
    await house.mode("normal")
    await house.restart()
    assert await house.tap(BEN) == GRANTED


async def test_lockdown_locks_whoever_unlocked_and_each_time_that_it_is_asked_for(house):
    for _ in range(2):
        house.relay.released = True
        await house.mode("lockdown")
        assert not house.relay.released
    assert await changes(house) == [("lockdown", "test")]


async def test_lockdown_ends_the_hold_of_a_door_that_shares_its_lock(house):
    house.use(doors={name: {"lock": {"relay": "one"}} for name in ("front", "back")})
    await house.mode("held_unlocked", "back")
    await house.mode("lockdown")
    await asyncio.sleep(1.1)
    assert not house.relay.released
    with fails("lockdown", "Door front"):
        await house.mode("held_unlocked", "back")
    await house.mode("normal")
    await asyncio.sleep(2)
    assert not house.relay.released


async def test_a_slow_lock_keeps_no_other_door_out_of_a_lockdown(house):
    house.use(doors={"back": {"lock": {"relay": "one"}}, "front": {"reader": "front"}})
    house.relay.seconds = 10
    unlocking = asyncio.create_task(house.act("unlock", door="back"))
    locking = asyncio.create_task(house.act("set_door_mode", mode="lockdown"))
    assert await house.tap() == "lockdown"
    await asyncio.gather(unlocking, locking, asyncio.sleep(21))
    assert house.relay.moves == ["release", "secure"]


async def test_an_emergency_outranks_a_lockdown_and_outlasts_its_lost_input(house):
    await start_emergency(house)
    await house.mode("lockdown")
    await house.switches.set("fire", None)
    await asyncio.sleep(10)
    assert (house.front.mode, house.relay.moves) == ("emergency", ["release"])
    await house.switches.set("fire", False)
    assert (house.front.mode, house.relay.released) == ("lockdown", False)
    await house.switches.set("fire", True)
    assert house.relay.released
    assert await house.logged("mode_asked", "mode", "by") == [("lockdown", "test")]
    assert await changes(house) == [
        (mode, "emergency_release") for mode in ("emergency", "lockdown", "emergency")
    ]


@pytest.mark.parametrize("later", [True, False])
async def test_an_emergency_goes_on_through_a_restart_until_its_input_is_read(house, later):
    await start_emergency(house)
    await house.switches.set("fire", None)
    await house.restart()
    await asyncio.sleep(10)
    assert (house.front.mode, house.relay.moves) == ("emergency", ["release"])
    await house.switches.set("fire", later)
    assert (house.relay.moves, house.problems) == (
        ["release", "release" if later else "secure"],
        [],
    )


async def test_an_emergency_is_taken_up_again_when_the_policy_comes_late(house):
    await start_emergency(house)
    house.written = {}
    await house.restart()
    await asyncio.sleep(5)
    house.use(door=FIRE)
    await asyncio.sleep(1)
    assert (house.front.mode, house.relay.released) == ("emergency", True)


@pytest.mark.parametrize("readings", [[True], [False, None, True]])
async def test_an_emergency_input_that_is_found_on_only_raises_a_problem(house, readings):
    house.use(door=FIRE)
    await house.switches.set("fire", *readings)
    await house.restart()
    await asyncio.sleep(3)
    assert (house.relay.moves, house.problems) == ([], ["emergency_input_on"])
    await house.switches.set("fire", False, True)
    assert (house.relay.moves, house.problems) == (["release"], [])


@pytest.mark.parametrize("mended", [True, False])
async def test_a_lock_that_does_not_answer_is_never_locked_during_an_emergency(house, mended):
    house.relay.answers = False
    await start_emergency(house)
    await asyncio.sleep(5)
    assert house.relay.moves[:3] == ["release"] * 3
    assert house.happened == ["lock_failed"]
    house.relay.answers = True
    await asyncio.sleep(3 * mended)
    assert "secure" not in house.relay.moves
    assert house.front.mode == ("emergency" if mended else "normal")
    await house.switches.set("fire", False)
    assert not house.relay.released
    assert len(await house.records()) == 2 + 2 * mended


async def test_an_edit_of_the_policy_does_not_interrupt_an_emergency(house):
    await start_emergency(house)
    house.use(door={**FIRE, "lock": {"relay": "one", "bolt": False}})
    await asyncio.sleep(3)
    assert (house.front.mode, "secure" in house.relay.moves) == ("emergency", False)
