import pytest
from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError, Unauthorized
from homeassistant.helpers.service import async_get_all_descriptions
from homeassistant.setup import async_setup_component

from custom_components.tapgate.lib.tapgate.actions import ACTIONS
from custom_components.tapgate.lib.tapgate.actions.action import Channel
from tests.integration.home import ADA, LOCK, office_card, policy, pulses
from tests.support.waiting import until

DATA = "00112233445566778899AABBCCDDEEFF"


async def test_card_actions_respond_and_writes_are_audited(home, hass, hass_admin_user):
    module = await home.reader("mut100", card=office_card())
    signals = pulses(module)
    await home.add_key()
    admin = Context(user_id=hass_admin_user.id)

    written = await home.act("write_block", block=4, data=DATA, key="office", context=admin)
    assert written == {"uid": ADA}
    assert await home.act("read_block", block=4.0, key="office") == {"uid": ADA, "data": DATA}
    assert await home.act("authenticate_sector", sector=1) == {"uid": ADA, "authenticated": False}
    target = {"device_id": [home.device_id()]}
    await hass.services.async_call("tapgate", "pulse", {"count": 2}, True, target=target)

    assert signals == [(2, 100, 100)]
    assert [r["by"] for r in await home.records("card_write")] == [f"user:{hass_admin_user.id}"]


async def test_inspect_card_gives_a_sector_map(home):
    await home.reader("jmy613", card=office_card())
    await home.add_key()
    sectors = (await home.act("inspect_card", key=["office"]))["sectors"]
    assert [sector["key_a"] for sector in sectors[:3]] == ["factory", "office", "factory"]
    assert sectors[1]["blocks"][3]["data"] == "000000000000FF078069000000000000"


async def test_an_automation_may_unlock(home, hass):
    await home.reader()
    await home.add_locks()
    await home.set_policy(policy(lock=LOCK))
    automation = {
        "triggers": {"trigger": "event", "event_type": "doorbell"},
        "actions": {"action": "tapgate.unlock", "data": {"door": "front"}},
    }
    assert await async_setup_component(hass, "automation", {"automation": automation})

    hass.bus.async_fire("doorbell")

    await until(lambda: home.calls() == ["unlock", "lock"])
    assert [event.data["by"] for event in home.accesses] == ["automation"]


async def test_every_service_refuses_a_user_who_is_no_admin(home, hass, hass_read_only_user):
    await home.reader()
    services = set(hass.services.async_services_for_domain("tapgate"))
    declared = {name for name, a in ACTIONS.items() if Channel.ADMIN in a.channels}
    assert services == {*declared, "set_policy", "get_policy"}

    for service in services:
        with pytest.raises(Unauthorized):
            await home.call(service, context=Context(user_id=hass_read_only_user.id))


async def test_every_field_has_a_selector(home, hass):
    await home.reader()

    described = (await async_get_all_descriptions(hass))["tapgate"]

    assert list(described["read_block"]["fields"])[:3] == ["device_id", "block", "key"]
    for service in described.values():
        assert all(field["selector"] for field in service["fields"].values())


async def test_errors_are_translated_and_tell_a_bad_request_from_a_failure(home):
    await home.reader()
    mistake, failure = ServiceValidationError, HomeAssistantError

    for service, fields, kind, key, words in (
        ("read_block", {}, mistake, "invalid", "block: required"),
        ("read_block", {"block": 256}, mistake, "invalid", "from 0 to 255"),
        ("read_block", {"blok": 4}, mistake, "invalid", "did you mean block?"),
        ("pulse", {}, mistake, "not_supported", "The JMY504A does not support"),
        ("read_block", {"block": 4}, failure, "no_card", "No card is on the reader"),
    ):
        with pytest.raises(HomeAssistantError) as caught:
            await home.act(service, **fields)
        error = caught.value
        assert (type(error), error.translation_key) == (kind, key)
        assert words in str(error)

    with pytest.raises(ServiceValidationError, match="Block 7"):
        await home.act("write_block", block=7, data=DATA)


async def test_the_device_must_be_one_running_reader(home, hass):
    await home.reader()
    await home.set_policy(policy())
    reader, door = home.device_id(), home.device_id("event.front_access")

    for device_id in (None, "nothing", door, [], [reader, reader], {"id": reader}):
        with pytest.raises(ServiceValidationError, match="exactly one Tapgate reader"):
            await home.call("read_block", block=4, device_id=device_id)

    await hass.config_entries.async_unload(home.entry().entry_id)
    with pytest.raises(ServiceValidationError, match="disabled or is being reloaded"):
        await home.call("read_block", block=4, device_id=reader)
