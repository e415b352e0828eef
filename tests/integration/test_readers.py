import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.entity_component import async_update_entity

from custom_components.tapgate.lib.tapgate.simulator.cards.card import TypeACard
from tests.integration.home import ADA, STRANGER, looks, office_card, policy, pulses
from tests.support.waiting import until

PRESENT = "binary_sensor.front_card_present"
ENTITIES = ("event.front_card", "sensor.front_last_uid", "sensor.front_card_type", PRESENT)


@pytest.mark.parametrize(
    ("model", "card_type"), [("jmy504a", "mifare_classic_1k"), ("mut100", "iso14443a")]
)
async def test_a_tap_reaches_the_entities_and_tag_scanned(home, hass, model, card_type):
    module = await home.reader(model)
    shown = hass.states.async_all(("binary_sensor", "button", "event", "sensor"))
    assert {s.entity_id: s.state for s in shown} == {
        **dict.fromkeys(ENTITIES, "unknown"),
        PRESENT: "off",
    }
    device = dr.async_get(hass).async_get(home.device_id())
    assert (device.name, device.model) == ("Front", model.upper())
    assert device.sw_version

    await home.tap(module, office_card())

    event = hass.states.get("event.front_card").attributes
    assert (event["event_type"], event["uid"]) == (card_type, ADA)
    assert home.state("sensor.front_last_uid") == ADA
    assert home.state("sensor.front_card_type") == card_type
    assert [tag.data for tag in home.tags] == [
        {"tag_id": ADA, "name": None, "device_id": device.id}
    ]


async def test_a_tap_stays_with_its_reader(home):
    await home.reader()
    back = await home.reader(name="Back")

    await home.tap(back, office_card(), "back")

    assert [tag.data["device_id"] for tag in home.tags] == [home.device_id("event.back_card")]
    assert home.state("event.front_card") == home.state("sensor.front_last_uid") == "unknown"


async def test_a_random_uid_is_a_tap_but_no_tag(home, hass):
    module = await home.reader()

    await home.tap(module, TypeACard("08-12-34-56"))

    assert hass.states.get("event.front_card").attributes["random_uid"] is True
    assert home.tags == []


async def test_known_tags_are_updated_and_new_ones_added_only_on_request(home, hass):
    module = await home.reader()
    await home.options("Front", {"add_tags": True})
    await home.tap(module, office_card())
    [added] = hass.states.async_all("tag")
    assert added.attributes["tag_id"] == ADA

    await home.options("Front", {"add_tags": False})
    await home.tap(module, office_card(STRANGER))
    await home.tap(module, office_card())

    [updated] = hass.states.async_all("tag")
    assert updated.state > added.state
    assert [tag.data["tag_id"] for tag in home.tags] == [ADA, STRANGER, ADA]


async def test_an_idle_reader_writes_no_state(home, hass):
    module = await home.reader(card=office_card())
    before = [hass.states.get(entity).last_reported for entity in ENTITIES]

    await looks(module, 30)

    assert [hass.states.get(entity).last_reported for entity in ENTITIES] == before
    await async_update_entity(hass, PRESENT)
    assert home.state(PRESENT) == "on"


async def test_a_resting_card_is_no_tap_after_a_start_a_reload_or_a_reconnect(home):
    module = await home.reader(card=office_card())
    await home.set_policy(policy())
    await home.reload()
    await home.reaches(PRESENT, "on")

    await module.wire.unplug()
    await until(lambda: all(home.state(entity) == "unavailable" for entity in ENTITIES))
    await module.wire.plug_in()
    await home.reaches(PRESENT, "on")
    await looks(module)

    assert (home.tags, home.accesses) == ([], [])
    assert home.state("event.front_card") == home.state("sensor.front_last_uid") == "unknown"


async def test_a_reader_that_is_missing_at_start_loads_and_comes_back(home):
    module = await home.reader()
    await module.wire.unplug()

    await home.reload()

    assert home.entry().state is ConfigEntryState.LOADED
    assert {home.state(entity) for entity in ENTITIES} == {"unavailable"}
    await module.wire.plug_in()
    await home.reaches(PRESENT, "off")


async def test_beeps_need_the_option_and_never_open_a_door(home, hass):
    module = await home.reader("mut100")
    signals = pulses(module)
    await home.set_policy(policy())
    await home.decision(module, office_card())
    assert (signals, home.state("button.front_beep")) == ([], None)

    await home.options("Front", {"beep": True, "add_tags": False})
    await hass.services.async_call("button", "press", {"entity_id": "button.front_beep"}, True)
    await home.decision(module, office_card(STRANGER))
    await until(lambda: [count for count, _, _ in signals] == [1, 3])

    await home.set_policy(policy(lock={"pulse": "front"}))
    assert home.state("button.front_beep") == "unavailable"
    with pytest.raises(ServiceValidationError, match="would open the door"):
        await home.act("pulse")
    await home.decision(module, office_card(STRANGER))
    assert len(signals) == 2

    await home.set_policy(policy())
    assert home.state("button.front_beep") != "unavailable"
