"""Who gets in, and when."""

import asyncio

import pytest

from tests.support.bench import ADA, STRANGER
from tests.support.errors import fails
from tests.support.house import BEN, GRANTED, SPARE, policy


def on_schedule(*lines, **parts):
    return {"rule": {"schedule": "hours"}, "schedules": {"hours": list(lines)}, **parts}


async def answers(house, times):
    return {time: await house.tap(at=time) for time in times}


async def test_a_lost_card_is_denied_alone_and_a_disabled_person_with_every_card(house):
    house.use(ada={"cards": [ADA, SPARE]})
    assert [await house.tap(ADA), await house.tap(SPARE)] == [GRANTED] * 2
    house.use(ada={"cards": [ADA, SPARE], "lost_cards": [ADA]})
    assert [await house.tap(ADA), await house.tap(SPARE)] == ["disabled", GRANTED]
    house.use(ada={"cards": [ADA, SPARE], "disabled": True})
    assert [await house.tap(ADA), await house.tap(SPARE)] == ["disabled"] * 2
    assert {event["person"] for event in house.door_events} == {"ada"}


@pytest.mark.parametrize(
    ("until", "last", "after"),
    [
        ("2027-01-05 17:30", "2027-01-05 17:29:58", "2027-01-05 17:30"),
        ("2027-01-05", "2027-01-05 23:59:58", "2027-01-06 00:00"),
        ("2027-01-05T16:30Z", "2027-01-05 17:29:58", "2027-01-05 17:30"),
    ],
)
async def test_a_window_holds_to_the_minute(house, until, last, after):
    house.use(ada={"valid_from": "2027-01-04 08:15", "valid_until": until})
    expected = {
        "2027-01-04 08:14:58": "not_yet_valid",
        "2027-01-04 08:15": GRANTED,
        last: GRANTED,
        after: "expired",
    }
    assert await answers(house, expected) == expected


async def test_the_repeated_hour_in_autumn_revives_no_card(house):
    house.use(ada={"valid_until": "2027-10-31 02:30"})
    assert await house.tap(at="2027-10-31 02:10+02:00") == GRANTED
    assert await house.tap(at="2027-10-31 02:10+01:00") == "expired"


async def test_uses_are_counted_through_a_restart_and_can_be_reset(house):
    house.use(ada={"max_uses": 2, "cards": [ADA, SPARE]})
    assert await house.tap() == GRANTED
    await house.restart()
    assert [await house.tap(SPARE), await house.tap()] == [GRANTED, "uses_exhausted"]
    await house.act("reset_uses", person="ada")
    assert await house.tap() == GRANTED
    assert await house.logged("uses_reset", "person", "by") == [("ada", "test")]


async def test_neither_a_denial_nor_a_failed_lock_costs_a_use(house):
    house.use(ada={"max_uses": 1})
    await house.mode("lockdown")
    assert await house.tap() == "lockdown"
    await house.mode("normal")
    house.relay.reachable = False
    assert await house.tap() == "lock_failed"
    house.relay.reachable = True
    await house.restart()
    assert [await house.tap(), await house.tap()] == [GRANTED, "uses_exhausted"]


NO = "outside_schedule"
SCHEDULES = {
    "over the week's end": (
        ["sun 22:00-06:00"],
        {"2027-01-03 05:00": NO, "2027-01-03 22:00": GRANTED, "2027-01-04 05:59": GRANTED,
         "2027-01-04 06:00": NO, "2027-01-04 23:00": NO},
    ),
    "until 24:00": (
        ["sat-mon 18:00-24:00"],
        {"2027-01-04 23:59": GRANTED, "2027-01-05 00:00": NO, "2027-01-05 19:00": NO},
    ),
    "the short night": (
        ["sat 22:00-03:30"],
        {"2027-03-28 01:59": GRANTED, "2027-03-28 03:29": GRANTED, "2027-03-28 03:30": NO},
    ),
    "the long night": (
        ["sat 22:00-02:30"],
        {"2027-10-31 02:29+02:00": GRANTED, "2027-10-31 02:30+02:00": NO,
         "2027-10-31 02:29+01:00": GRANTED, "2027-10-31 02:30+01:00": NO},
    ),
    "holidays": (
        ["mon-sun 08:00-17:00", "holiday 10:00-12:00", "daily 20:00-21:00"],
        {"2026-12-25 09:00": NO, "2026-12-25 11:00": GRANTED, "2026-12-25 20:30": GRANTED,
         "2027-01-08 09:00": NO, "2027-01-09 09:00": GRANTED},
    ),
    "dated lines": (
        ["daily 08:00-17:00", "2026-12-25 18:00-19:00", "2027-01-11..2027-01-12 closed"],
        {"2026-12-25 09:00": NO, "2026-12-25 18:30": GRANTED, "2027-01-12 09:00": NO,
         "2027-01-13 09:00": GRANTED},
    ),
}  # fmt: skip


@pytest.mark.parametrize("case", SCHEDULES)
async def test_a_schedule(house, case):
    lines, expected = SCHEDULES[case]
    house.use(**on_schedule(*lines, holidays=["yearly 12-25", "2027-01-07..2027-01-08"]))
    assert await answers(house, expected) == expected


async def test_every_condition_must_be_on_and_unknown_means_no(house):
    house.use(rule={"when": [{"switch": "workday"}, {"switch": "away", "invert": True}]})
    await house.switches.set("workday", True)
    assert await house.tap() == "condition_not_met"
    await house.switches.set("away", False)
    assert await house.tap() == GRANTED
    await house.switches.set("workday", None)
    assert await house.tap() == "condition_not_met"


@pytest.mark.parametrize("limit", [{"ada": {"valid_until": "2030-01-01"}}, on_schedule("daily")])
@pytest.mark.parametrize("cure", ["sync", "word"])
async def test_a_clock_that_was_never_set_denies_limited_access_until_it_is(house, limit, cure):
    house.machine.has_battery = False
    await house.restart()
    written = policy(**limit)
    written["rules"].append({"people": ["ben"], "doors": ["front"]})
    house.set_policy(written)
    assert [await house.tap(), await house.tap(BEN)] == ["clock_untrusted", GRANTED]
    assert house.problems == ["clock_untrusted"]
    if cure == "sync":
        house.machine.synced = True
        await asyncio.sleep(1.1)
    else:
        await house.act("trust_clock")
        assert await house.logged("clock_trusted", "by") == [("test",)]
    assert (house.problems, await house.tap()) == ([], GRANTED)


async def test_a_clock_that_was_set_back_revives_no_card_even_after_a_restart(house):
    house.use(ada={"valid_until": "2026-12-20"})
    await house.act("trust_clock")
    house.machine.set("2026-12-19 12:00")
    assert await house.tap() == "clock_untrusted"
    await house.restart()
    assert await house.tap() == "clock_untrusted"
    assert house.door_events[-1]["time"].startswith("2026-12-21T12:00")


@pytest.mark.parametrize("how", ["while running", "at a start", "by a wrong sync"])
async def test_one_jump_into_the_future_locks_nobody_out_afterwards(house, how):
    door = {"exit_reader": "exit", "passback_minutes": 600}
    house.use(ada={"valid_until": "2027-01-01"}, door=door)
    house.machine.synced = how == "by a wrong sync"
    house.machine.set("2036-01-01 12:00")
    if how == "at a start":
        await house.restart()
    assert await house.tap() == ("clock_untrusted" if how == "while running" else "expired")
    assert await house.tap(BEN) == GRANTED
    house.machine.set("2026-12-21 12:01")
    if how != "while running":
        await house.restart()
    assert [await house.tap(), await house.tap(BEN), house.problems] == [GRANTED, GRANTED, []]


MISTAKES = {
    "people.ben.cards[0]: card 04-AA-BB-AA-00-11-80 already belongs to ada": {
        "ada": {"lost_cards": [BEN]}
    },
    "people.ada.cards[1]: 08-11-22-33 is a random UID": {"ada": {"cards": [ADA, "08112233"]}},
    "people.ada.valid_untill: unknown option; did you mean valid_until?": {
        "ada": {"valid_untill": "2027-01-01"}
    },
    "rules[0].doors[0]: there is no door frnt; did you mean front?": {"rule": {"doors": ["frnt"]}},
    "rules[0].schedule: there is no schedule nights": {"rule": {"schedule": "nights"}},
    "rules[0].schedule: is empty": {"rule": {"schedule": None}},
    "doors.front.passback_minutes: needs an exit_reader": {"door": {"passback_minutes": 5}},
    "doors.front.exit_reader: front is this door's entry reader": {
        "door": {"exit_reader": "front"}
    },
    "doors.front.emergency_release: needs a lock that can be held": {
        "door": {"lock": {"pulse": "front"}, "emergency_release": {"switch": "fire"}}
    },
    "schedules.hours[1]: expected a line such as": on_schedule("mon", "tue 8-17"),
    "holidays[0]: expected 2026-12-24": {"holidays": ["yearly 12-24..2028-12-31"]},
    "audit.keep_days: expected a whole number": {"audit": {"keep_days": 0}},
}


async def test_a_mistake_is_refused_with_its_place(house):
    for message, parts in MISTAKES.items():
        with fails("invalid", message):
            house.use(**parts)
    assert await house.tap() == GRANTED


async def test_an_empty_group_or_a_removed_person_is_only_a_warning(house):
    house.use(rule={"people": ["ben"], "groups": ["family", "guests"]})
    assert await house.act("remove_person", person="ben") == {"removed": True}
    assert [str(warning) for warning in house.site.policy.warnings] == [
        "rules[0].people: there is no person ben",
        "rules[0].groups: nobody is in group guests",
    ]
    assert [await house.tap(), await house.tap(BEN)] == [GRANTED, "unknown_card"]


async def test_decide_names_the_rule_and_changes_nothing(house):
    written = policy(ada={"max_uses": 1}, **on_schedule("mon 08:00-09:00"))
    written["schedules"]["late"] = "mon 22:00-23:00"
    written["rules"].append({"name": "Late", "people": "ada", "doors": "front", "schedule": "late"})
    house.set_policy(written)

    async def ask(card=ADA, **at):
        return tuple((await house.act("decide", door="front", card=card, **at)).values())

    assert await ask(at="2027-01-04 08:30") == (True, None, "ada", 1, None)
    assert await ask(at="2027-01-04T21:30Z") == (True, None, "ada", 2, "Late")
    assert await ask() == (False, "outside_schedule", "ada", 1, None)
    assert await ask(STRANGER) == (False, "unknown_card", None, None, None)
    people = (await house.act("who_can_open", door="front", at="2027-01-04 22:30"))["people"]
    assert [(p["person"], p["reason"], p["schedules"]) for p in people] == [
        ("ada", None, ["hours", "late"]),
        ("ben", "outside_schedule", ["hours"]),
    ]
    assert (await house.records(), house.door_events, house.relay.moves) == ([], [], [])
    assert await house.tap(at="2027-01-04 08:30") == GRANTED
    assert await ask() == (False, "uses_exhausted", "ada", 1, None)
