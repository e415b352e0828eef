import pytest
from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import device_registry as dr
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.tapgate.lib.tapgate.simulator.cards.classic import SimClassic
from tests.integration.home import ADA, BY_KEY, LOCK, STRANGER, office_card, policy, pulses
from tests.support.waiting import until


@pytest.mark.parametrize("model", ["jmy504a", "mut100"])
async def test_a_tap_unlocks_and_relocks_and_a_clone_is_denied(home, model):
    module = await home.reader(model)
    await home.add_locks()
    await home.add_key()
    await home.set_policy(policy(lock=LOCK, require=BY_KEY))

    assert await home.decision(module, SimClassic(ADA)) == "proof_failed"
    assert await home.decision(module, office_card(STRANGER)) == "unknown_card"
    assert home.calls() == []

    assert await home.decision(module, office_card()) == "access_granted"
    await until(lambda: home.calls() == ["unlock", "lock"])
    await home.reaches("lock.front", "locked")


async def test_a_decision_reaches_the_bus_and_its_own_doors_entity(home, hass):
    await hass.config.async_set_time_zone("Asia/Kolkata")
    module = await home.reader()
    two_doors = policy()
    two_doors["doors"]["shed"] = {}
    await home.set_policy(two_doors)

    await home.decision(module, office_card())

    [event] = home.accesses
    assert event.data == {
        "event_type": "access_granted",
        "reason": None,
        "uid": ADA,
        "person": "ada",
        "door": "front",
        "reader": "front",
        "card_type": "mifare_classic_1k",
        "time": event.data["time"],
    }
    assert event.data["time"].endswith("+05:30")
    assert hass.states.get("event.front_access").attributes.items() >= event.data.items()
    assert home.state("event.shed_access") == "unknown"


async def test_door_devices_follow_the_policy(home, hass):
    module = await home.reader()
    devices = dr.async_get(hass)
    await home.set_policy(policy())
    device_id = home.device_id("event.front_access")
    assert devices.async_get(device_id).config_entry_id == home.entry("Tapgate").entry_id

    await home.set_policy(policy(name="Main door"))
    assert devices.async_get(device_id).name == "Main door"

    await home.set_policy({})
    assert devices.async_get(device_id) is None
    assert home.state("event.front_access") is None

    await home.call("set_policy", policy=policy())
    await home.call("set_policy", policy={})
    await home.set_policy(policy())
    await home.decision(module, office_card())
    assert hass.states.get("event.front_access").attributes["person"] == "ada"


async def test_door_devices_outlast_a_policy_that_cannot_be_read(home, hass, hass_storage):
    hass_storage["tapgate.policy"] = {"version": 1, "data": {"moats": {}}}
    entry = MockConfigEntry(domain="tapgate", unique_id="site")
    entry.add_to_hass(hass)
    devices = dr.async_get(hass)
    door = devices.async_get_or_create(
        config_entry_id=entry.entry_id, identifiers={("tapgate", "door:front")}
    )

    assert await hass.config_entries.async_setup(entry.entry_id)

    assert devices.async_get(door.id)


async def test_reloads_neither_stop_the_doors_nor_lose_a_relock(home, hass):
    module = await home.reader()
    await home.add_locks()
    await home.set_policy(policy(lock=LOCK, unlock_seconds=1.5))
    await hass.config_entries.async_unload(home.entry("Tapgate").entry_id)

    assert await home.decision(module, office_card()) == "access_granted"
    await home.reload("Tapgate")
    await home.reload("Front")

    await until(lambda: home.calls() == ["unlock", "lock"])
    assert len(home.accesses) == 1


async def test_replacing_a_reader_loses_nothing(home, hass):
    await home.reader()
    await home.set_policy(policy())

    await hass.config_entries.async_remove(home.entry("Front").entry_id)
    module = await home.reader("mut100")

    assert await home.decision(module, office_card()) == "access_granted"


@pytest.mark.parametrize("deleted", [True, False], ids=["deleted", "disabled"])
async def test_doors_are_off_without_the_site_entry_and_come_back_with_it(home, hass, deleted):
    module = await home.reader("mut100")
    signals = pulses(module)
    wired = policy(lock={"pulse": "front"})
    await home.set_policy(wired)
    entry_id = home.entry("Tapgate").entry_id
    if deleted:
        await hass.config_entries.async_remove(entry_id)
    else:
        await hass.config_entries.async_set_disabled_by(entry_id, ConfigEntryDisabler.USER)
    await home.reload("Front")

    await home.tap(module, office_card())
    with pytest.raises(ServiceValidationError, match="doors are off"):
        await home.call("unlock", door="front")
    with pytest.raises(ServiceValidationError, match="doors are off"):
        await home.set_policy({})
    with pytest.raises(ServiceValidationError, match="would open the door"):
        await home.act("pulse")
    assert (signals, home.accesses) == ([], [])
    assert await home.call("get_policy") == {"policy": wired}

    if deleted:
        await home.answer(await home.menu(), {"next_step_id": "site"})
    else:
        await hass.config_entries.async_set_disabled_by(entry_id, None)
    assert await home.decision(module, office_card()) == "access_granted"
    assert signals == [(1, 200, 0)]
