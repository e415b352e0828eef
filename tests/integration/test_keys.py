import logging

import pytest
from homeassistant.const import EVENT_CALL_SERVICE, MATCH_ALL
from homeassistant.exceptions import ServiceValidationError
from pytest_homeassistant_custom_component.common import async_capture_events

from tests.integration.home import BY_KEY, OFFICE_KEY, office_card, policy


async def test_a_replaced_key_takes_effect_at_once(home):
    module = await home.reader()
    await home.add_key(key="0A1B2C3D4E5F")
    await home.set_policy(policy(require=BY_KEY))
    assert await home.decision(module, office_card()) == "proof_failed"

    await home.add_key(key="7c:19:e0:4b:d2:a6")

    assert await home.decision(module, office_card()) == "access_granted"


async def test_only_a_key_that_is_not_in_use_can_be_removed(home, hass_storage):
    await home.reader()
    await home.add_key()
    await home.set_policy(policy(require=BY_KEY))

    step = await home.remove_key()
    assert step["errors"] == {"name": "key_in_use"}
    assert step["description_placeholders"] == {"problem": "doors.front.require.key"}

    await home.set_policy(policy())
    assert hass_storage["tapgate.keys"]["data"] == {"office": OFFICE_KEY}
    await home.remove_key()
    assert hass_storage["tapgate.keys"]["data"] == {}
    assert (await home.options("Tapgate"))["menu_options"] == ["add_key"]


async def test_a_bad_key_or_name_is_refused_and_not_shown_again(home, hass_storage):
    await home.reader()

    for name, key, errors in (
        ("office", OFFICE_KEY + "0", {"key": "invalid_key"}),
        ("factory", OFFICE_KEY, {"name": "invalid_key_name"}),
        (OFFICE_KEY, OFFICE_KEY, {"name": "invalid_key_name"}),
        (" ", OFFICE_KEY, {"name": "invalid_key_name"}),
    ):
        step = await home.add_key(name, key)
        fields = step["data_schema"].schema
        assert step["errors"] == errors
        assert OFFICE_KEY not in repr([step, [field.description for field in fields]])
        assert fields["key"].config["type"] == "password"
    assert "tapgate.keys" not in hass_storage


async def test_a_key_shows_nowhere(home, hass, hass_storage, caplog):
    caplog.set_level(logging.DEBUG)
    # The plugin's stand-in for the disk logs what it is given.
    caplog.set_level(logging.INFO, "pytest_homeassistant_custom_component")
    caplog.handler.setLevel(logging.DEBUG)
    events = async_capture_events(hass, MATCH_ALL)
    module = await home.reader()
    shown = [await home.add_key(), await home.options("Tapgate")]
    await home.set_policy(policy(require=BY_KEY))
    await home.decision(module, office_card())
    module.present(office_card())
    shown += [await home.act("read_block", block=7, key="office", wait=5)]
    shown += [await home.call("get_policy"), await home.running.audit.after(0)]
    shown += [[event.data for event in events if event.event_type == EVENT_CALL_SERVICE]]

    for mistake in (
        home.act("read_block", block=4, key=OFFICE_KEY),
        home.act("read_block", block=OFFICE_KEY),
        home.call("read_block", block=4, device_id=OFFICE_KEY),
        home.set_policy(policy(require={"sector": 1, "key": OFFICE_KEY})),
        home.set_policy({"keys": {"office": OFFICE_KEY}}),
    ):
        with pytest.raises(ServiceValidationError) as caught:
            await mistake
        shown += [str(caught.value), caught.value.translation_placeholders]

    # Home Assistant itself announces each call with its data, which is why keys go by name.
    shown += [event.data for event in events if event.event_type != EVENT_CALL_SERVICE]
    shown += [line for line in caplog.messages if EVENT_CALL_SERVICE not in line]
    shown += [hass.states.async_all(), home.entry("Tapgate").as_dict()]
    shown += [data for name, data in hass_storage.items() if name != "tapgate.keys"]
    assert "DEBUG" in caplog.text
    assert OFFICE_KEY not in repr(shown).upper()
    assert repr(bytes.fromhex(OFFICE_KEY))[2:-1] not in caplog.text
