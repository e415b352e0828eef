"""Other integrations' entities and tag readers, at Tapgate's doors."""

import pytest
from homeassistant.components.tag import async_scan_tag
from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import CoreState
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er

from tests.integration.home import ADA, LOCK, STRANGER, office_card, policy
from tests.support.waiting import until

CONTACT, BUTTON, FIRE = (f"binary_sensor.{name}" for name in ("contact", "button", "fire"))
WIRED = {
    "lock": LOCK,
    "contact": {"entity": CONTACT},
    "exit_button": {"entity": BUTTON},
    "emergency_release": {"entity": FIRE},
}


async def wire(home, level="off", **door):
    await home.site()
    await home.add_locks()
    for entity_id in (CONTACT, BUTTON, FIRE):
        await home.set(entity_id, level)
    await home.set_policy({"doors": {"front": {**WIRED, **door}}})


async def finish_starting(hass):
    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await hass.async_block_till_done()


async def test_a_contact_tells_a_forced_and_held_door_on_the_bus_and_the_entity(home, hass):
    await wire(home, held_open_seconds=0.05)

    await home.set(CONTACT, "on")
    await until(lambda: len(home.activity) == 2)

    assert await home.happenings() == ["door_forced", "door_held_open"]
    held = home.activity[1].data
    assert held == {"event_type": "door_held_open", "door": "front", "time": held["time"]}
    assert hass.states.get("event.front_activity").attributes.items() >= held.items()
    assert home.state("event.front_access") == "unknown"


async def test_the_exit_button_opens_in_lockdown_and_closing_the_door_locks(home):
    await wire(home, unlock_seconds=600)
    await home.call("set_door_mode", mode="lockdown")
    await until(lambda: not home.running.doors.running["front"].latch.owes_relock)
    assert home.state("sensor.front_mode") == "lockdown"

    await home.set(BUTTON, "on", "off")
    await home.reaches("lock.front", "unlocked")
    await home.set(CONTACT, "on", "off")
    await home.reaches("lock.front", "locked")

    assert [event.data["by"] for event in home.accesses] == ["exit_button"]
    assert await home.happenings() == ["mode_changed", "door_opened", "door_closed"]


async def test_an_emergency_release_lasts_while_its_entity_is_lost(home):
    await wire(home)

    await home.set(FIRE, "on")
    await home.reaches("sensor.front_mode", "emergency")
    await home.set(FIRE, "unavailable")
    await home.settle()
    assert (home.state("sensor.front_mode"), home.state("lock.front")) == ("emergency", "unlocked")

    await home.set(FIRE, "off")
    await home.reaches("lock.front", "locked")
    assert home.state("sensor.front_mode") == "normal"


async def test_neither_a_first_reading_nor_a_return_is_a_movement(home):
    await wire(home, "on")
    await home.set(CONTACT, "unknown")

    for entity_id in (BUTTON, FIRE, CONTACT):
        await home.set(entity_id, "off", "unavailable", "on", "unknown", "on")
    await home.reload("Tapgate")

    assert (await home.happenings(), home.accesses, home.calls()) == ([], [], [])
    assert len(home.repairs("emergency_already_on")) == 1


async def test_the_true_state_that_follows_a_restored_one_is_no_movement(home, hass):
    await wire(home)
    hass.set_state(CoreState.starting)

    for entity_id in (BUTTON, FIRE, CONTACT):
        await home.set(entity_id, "on")
    assert (await home.happenings(), home.accesses, home.calls()) == ([], [], [])

    # However long the start takes, the way out works.
    await home.set(BUTTON, "off", "on")
    await home.reaches("lock.front", "unlocked")


async def test_a_rule_needs_its_entity_to_say_so(home):
    module = await home.reader()
    conditional = policy()
    conditional["rules"][0]["when"] = {"entity": "calendar.away", "invert": True}
    await home.set_policy(conditional)
    assert await home.decision(module, office_card()) == "condition_not_met"

    for state, granted in (("on", False), ("unavailable", False), ("off", True)):
        await home.set("calendar.away", state)
        assert (await home.call("decide", door="front", card=ADA))["granted"] is granted
    assert await home.decision(module, office_card()) == "access_granted"


async def test_an_entity_that_cannot_be_an_input_is_refused(home):
    await home.site()

    for entity_id, words in (("front door", "on or off, such as"), ("event.exit", "never on")):
        with pytest.raises(ServiceValidationError, match=f"front.exit_button.entity: .*{words}"):
            await home.set_policy({"doors": {"front": {"exit_button": {"entity": entity_id}}}})


async def test_missing_entities_are_a_repair_once_all_has_started(home, hass):
    def missing():
        return [r.translation_placeholders["entities"] for r in home.repairs("ha_missing_inputs")]

    hass.set_state(CoreState.starting)
    er.async_get(hass).async_get_or_create(
        "binary_sensor", "gone", "1", suggested_object_id="fire"
    ).write_unavailable_state(hass)
    await home.site()
    await home.set_policy({"doors": {"front": WIRED}})
    await home.set(BUTTON, "unavailable")
    assert missing() == []

    await finish_starting(hass)
    assert missing() == [f"{CONTACT}, {FIRE}"]
    await home.set(CONTACT, "off")
    assert missing() == [FIRE]
    await home.set_policy({})
    assert missing() == []


async def test_a_door_takes_taps_only_from_the_tag_reader_that_it_names(home, hass):
    await home.site()
    doors = {"front": {"tag_reader": "porch"}}
    response = await home.set_policy({**policy(), "doors": doors})
    assert any("anybody can write it" in warning for warning in response["warnings"])

    hass.set_state(CoreState.starting)
    await async_scan_tag(hass, ADA, "porch")
    await finish_starting(hass)
    for device in ("phone", None):
        await async_scan_tag(hass, ADA, device)
    for tag_id in ("bd:32:30:63", STRANGER, "ada"):
        await async_scan_tag(hass, tag_id, "porch")
        await home.settle()

    assert [(e.data["reason"], e.data["uid"], e.data["reader"]) for e in home.accesses] == [
        (None, ADA, "porch"),
        ("unknown_card", STRANGER, "porch"),
        ("unknown_card", None, "porch"),
    ]


async def test_tapgates_own_tag_events_feed_no_door(home):
    module = await home.reader()
    own = {**policy(), "doors": {"front": {"tag_reader": home.device_id()}}}
    with pytest.raises(ServiceValidationError, match="Tapgate's own"):
        await home.set_policy(own)

    # Not even if such a policy was stored.
    await home.running.keeper._policy_store.async_save(own)
    await home.running.keeper.load()
    await home.tap(module, office_card())
    await home.settle()

    assert home.running.doors.running["front"].policy.tag_readers == (home.device_id(),)
    assert (len(home.tags), home.accesses) == (1, [])
