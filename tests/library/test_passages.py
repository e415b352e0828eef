"""Exit readers, anti-passback, who is in, and taps that race."""

import asyncio

import pytest

from tests.support.bench import ADA, STRANGER, heard, office_card
from tests.support.house import BEN, GRANTED, policy

PASSBACK = {"exit_reader": "exit", "passback_minutes": 10}
BY_KEY = {"require": {"sector": 1, "key": "office"}}
HINDRANCES = [
    {"ada": {"disabled": True}},
    {"ada": {"lost_cards": [ADA]}},
    {"ada": {"valid_until": "2026-01-01"}},
    {"ada": {"max_uses": 0}},
    {"rules": []},
    {"rule": {"schedule": "never"}, "schedules": {"never": []}},
]


async def test_any_known_card_gets_out_whatever_keeps_it_from_getting_in(house):
    await house.mode("lockdown")
    house.machine.set("2030-01-01 12:00")
    for hindrance in HINDRANCES:
        house.use(door={**PASSBACK, **BY_KEY}, **hindrance)
        assert await house.tap(reader="exit") == GRANTED
    assert house.relay.moves.count("release") == len(HINDRANCES)
    assert {event["direction"] for event in house.door_events} == {"out"}
    assert not heard(await house.at("exit"), "authenticate", "read_block")
    assert await house.tap(STRANGER, "exit") == "unknown_card"


async def test_leaving_costs_no_use(house):
    house.use(door=PASSBACK, ada={"max_uses": 1})
    assert [await house.tap(reader="exit"), await house.tap()] == [GRANTED] * 2


async def test_passback_ends_with_an_exit_its_time_or_a_reset(house):
    house.use(door=PASSBACK)
    assert [await house.tap(), await house.tap(BEN)] == [GRANTED] * 2
    await house.restart()
    assert (await house.tap(), await house.inside()) == ("passback", {"inside": ["ada", "ben"]})
    assert (await house.tap(reader="exit"), await house.inside()) == (GRANTED, {"inside": ["ben"]})
    assert await house.tap(at="2026-12-21 12:05") == GRANTED
    assert await house.tap(at="2026-12-21 12:14:55") == "passback"
    assert await house.tap(at="2026-12-21 12:15:05") == GRANTED
    await house.act("reset_presence", person="ada")
    assert (await house.inside(), await house.tap()) == ({"inside": ["ben"]}, GRANTED)
    await house.act("reset_presence")
    assert await house.inside() == {"inside": []}


async def test_passback_spans_the_doors_of_one_area_only(house):
    doors = {
        "front": {"reader": "front", **PASSBACK},
        "side": {"reader": "side", "passback_minutes": 10},
        "lab": {"reader": "lab", "area": "lab", **PASSBACK, "exit_reader": "lab_exit"},
    }
    house.use(doors=doors, rule={"doors": list(doors)})
    assert [await house.tap(reader=name) for name in doors] == [GRANTED, "passback", GRANTED]
    await house.tap(reader="lab_exit")
    assert await house.inside() == {"inside": ["ada"], "lab": []}


@pytest.mark.parametrize(
    ("readings", "inside"), [([], []), ([True, False], ["ada"]), ([None, False], ["ada"])]
)
async def test_an_entry_is_undone_if_the_door_is_known_to_have_stayed_shut(house, readings, inside):
    house.use(door={"exit_reader": "exit", "contact": {"switch": "door"}})
    await house.switches.set("door", False)
    await house.tap()
    await house.tap()
    await house.switches.set("door", *readings)
    await asyncio.sleep(6)
    assert await house.inside() == {"inside": inside}


async def test_nobody_goes_in_or_out_through_a_lock_that_failed(house):
    house.use(door=PASSBACK)
    await house.tap()
    house.relay.reachable = False
    assert [await house.tap(BEN), await house.tap(reader="exit")] == ["lock_failed"] * 2
    assert await house.inside() == {"inside": ["ada"]}


@pytest.mark.parametrize("proof", [{}, BY_KEY])
@pytest.mark.parametrize("denial", ["uses_exhausted", "passback"])
async def test_of_two_copies_at_two_doors_at_once_only_one_gets_in(house, proof, denial):
    door = {"lock": {"relay": "one"}, **proof, **(PASSBACK if denial == "passback" else {})}
    doors = {name: {"reader": name, **door} for name in ("front", "side")}
    house.use(
        doors=doors, rule={"doors": list(doors)}, ada={"max_uses": 1 + (denial == "passback")}
    )
    house.relay.seconds = 0.5
    modules = [await house.at(name) for name in doors]
    await asyncio.gather(*(module.tap(office_card(), 1) for module in modules))
    assert (sorted(house.outcomes), house.relay.moves) == ([GRANTED, denial], ["release"])


MEANWHILE = {
    "lockdown": lambda house: house.site.usage.set_lockdown("front", True),
    "disabled": lambda house: house.use(door=BY_KEY, ada={"disabled": True}),
    "unknown_card": lambda house: house.use(door=BY_KEY, ada={"cards": []}),
    "no_rule": lambda house: house.set_policy(policy(doors={}, rules=[])),
}


@pytest.mark.parametrize("denial", MEANWHILE)
async def test_what_changes_during_a_proof_counts(house, denial):
    house.use(door=BY_KEY)
    module = await house.at("front")
    module.field.on_step = lambda: MEANWHILE[denial](house)
    await module.tap(office_card(), 1)
    assert heard(module, "authenticate", "read_block")
    assert (house.outcomes, "release" in house.relay.moves) == ([denial], False)
    assert house.door_events[0]["person"] == (None if denial == "unknown_card" else "ada")
