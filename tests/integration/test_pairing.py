"""Pairing a real gateway, and the life of its entries."""

import json
import logging

import pytest
from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.service_info.mqtt import MqttServiceInfo
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import MockConfigEntry, async_mock_service

from custom_components.tapgate.diagnostics import async_get_config_entry_diagnostics
from custom_components.tapgate.lib.tapgate.simulator.cards.classic import SimClassic
from custom_components.tapgate.lib.tapgate.simulator.cards.ultralight import SimUltralight
from tests.integration.home import ADA, OFFICE_KEY, office_card, pulses
from tests.integration.test_gateway import rig  # noqa: F401
from tests.support.waiting import until

WRONG_CODE = "AAAA-" * 7 + "AAAA"
UP_TO_DATE = "binary_sensor.gateway_hall_up_to_date"
PRESENT = "binary_sensor.hall_in_card_present"


@pytest.fixture
async def hall(rig, monkeypatch):  # noqa: F811
    fleet = "custom_components.tapgate.lib.tapgate.fleet"
    monkeypatch.setattr(f"{fleet}.ends._HELLO_SECONDS", 0.1)
    for library in (fleet, "tapgate.fleet"):
        monkeypatch.setattr(f"{library}.ends._QUIET_SECONDS", 0.05)
    async with rig.gateway("hall", "in", "front") as gateway:
        gateway.module = rig.module
        yield gateway


async def new_code(gateway):
    return (await gateway.serve_shell("test", "pair", {}))["result"]["code"]


async def typed(home, name, code):
    menu = await home.menu()
    return await home.answer(menu, {"next_step_id": "gateway"}, {"id": name, "code": code})


async def pair(home, gateway):
    """And let Ada in. Returns the code."""
    result = await typed(home, "hall", code := await new_code(gateway))
    assert result["type"] is FlowResultType.CREATE_ENTRY
    await home.reaches("sensor.hall_front_mode", "normal")
    await home.reaches(PRESENT, "off")
    written = (await home.call("get_policy"))["policy"]
    rules = [{"people": "ada", "doors": "hall/front"}]
    await home.set_policy({**written, "people": {"ada": {"cards": ADA}}, "rules": rules})
    await home.reaches(UP_TO_DATE, "on")
    return code


async def reconfigure(home, title):
    context = {"source": "reconfigure", "entry_id": home.entry(title).entry_id}
    return await home.hass.config_entries.flow.async_init("tapgate", context=context)


def titles(home):
    return sorted(entry.title for entry in home.hass.config_entries.async_entries("tapgate"))


async def test_pairing_needs_mqtt_and_an_id_that_fits_a_topic(home):
    assert (await typed(home, "hall", WRONG_CODE))["errors"] == {"base": "no_mqtt"}
    assert (await typed(home, "a/b", WRONG_CODE))["errors"] == {"id": "invalid_setting"}


async def test_only_a_gateway_that_says_it_is_unpaired_is_offered_and_only_once(home):
    async def announce(payload, name="hall"):
        info = MqttServiceInfo(f"tapgate/{name}/gateway", payload, 0, True, "", 0)
        flows = home.hass.config_entries.flow
        step = await flows.async_init("tapgate", context={"source": "mqtt"}, data=info)
        return step.get("reason") or step["step_id"]

    for payload in ("", "[]", "{}", '{"paired": true}', '{"paired": 0}', "[" * 100_000, b"\xff"):
        assert await announce(payload) == "not_for_pairing"
    unpaired = '{"paired": false}'
    assert await announce(unpaired, " ") == "not_for_pairing"
    assert [await announce(unpaired), await announce(unpaired)] == ["pair", "already_in_progress"]


async def test_a_wrong_code_pairs_nothing_and_the_right_one_leaves_no_trace(
    home, hall, monkeypatch, caplog
):
    caplog.set_level(logging.DEBUG)
    assert (await typed(home, "hall", "ABCD"))["errors"] == {"code": "invalid_code"}
    with monkeypatch.context() as patch:
        patch.setattr("custom_components.tapgate.lib.tapgate.fleet.pairing._ANSWER_SECONDS", 0.3)
        assert (await typed(home, "hall", WRONG_CODE))["errors"] == {"code": "code_not_accepted"}
    assert (titles(home), hall.membership.is_paired) == ([], False)

    code = await pair(home, hall)
    assert titles(home) == ["Gateway hall", "Tapgate", "hall in"]
    entries = map(home.entry, titles(home))
    reports = [await async_get_config_entry_diagnostics(home.hass, entry) for entry in entries]
    log, states = await home.call("get_log"), home.hass.states.async_all()
    shown = caplog.text + json.dumps([reports, log]) + str(states)
    assert [s for s in (code, home.entry("Gateway hall").data["key"]) if s in shown] == []


async def test_a_gateways_reader_and_door_behave_like_local_ones(home, hall):
    hass, module = home.hass, hall.module
    await pair(home, hall)
    device, fired = home.device_id(PRESENT), async_mock_service(hass, "test", "fire")
    trigger = {"trigger": "tapgate.access_granted", "target": {"device_id": device}}
    action = {"action": "test.fire", "data": {"door": "{{ trigger.door }}"}}
    automation = {"automation": {"triggers": trigger, "actions": action}}
    assert await async_setup_component(hass, "automation", automation)
    assert await home.decision(module, SimClassic(ADA), "hall_in") == "access_granted"
    assert [call.data["door"] for call in fired] == ["hall/front"]

    await home.add_key()
    module.present(office_card())
    read = await home.call("read_block", device_id=device, block=4, key="office", wait=5)
    assert (read["data"], OFFICE_KEY.lower() in str(hall.membership.share.base)) == (
        "00" * 16,
        False,
    )
    with pytest.raises(HomeAssistantError, match="does not accept this key"):
        await home.call("read_block", device_id=device, block=4)
    module.remove()

    form = await home.options("hall in")
    assert [*map(str, form["data_schema"].schema)] == ["add_tags", "ndef_tags"]
    await home.options("hall in", {"add_tags": False, "ndef_tags": True})
    await home.reaches(PRESENT, "off")
    module.present(tag := SimUltralight("04-11-22-33-44-55-66"))
    await home.call("write_ndef", device_id=device, tag_id="kitchen", wait=5)
    module.remove()
    await home.reaches(PRESENT, "off")
    module.present(tag)
    await until(lambda: home.tags[-1].data["tag_id"] == "kitchen")
    assert (await reconfigure(home, "hall in"))["reason"] == "set_at_gateway"

    await hass.config.async_update(time_zone="Asia/Tokyo")
    await until(lambda: str(hall.site.clock.zone()) == "Asia/Tokyo")


async def test_entries_follow_the_gateways_file_which_blocks_no_revocation(home, hall):
    await pair(home, hall)
    written = (await home.call("get_policy"))["policy"]
    written["doors"]["hall/front"]["require"] = "issued"
    await home.set_policy(written)
    file = hall.file.config.path
    text = file.read_text()
    other = await home.module("mut100")
    desk = f'readers: {{desk: {{port: "{other.port}", model: mut100, beep: true}}, '
    file.write_text(text.replace("readers: {", desk).replace("jmy504a", "jmy504a, scan_mode: push"))
    await home.reaches("binary_sensor.hall_desk_card_present", "off")
    await until(lambda: home.entry("hall in").data["scan_mode"] == "push")
    await home.hass.async_block_till_done()
    beeps = pulses(other)
    await home.hass.services.async_call(
        "button", "press", {"entity_id": "button.hall_desk_beep"}, True
    )
    await until(lambda: beeps)

    await home.call("remove_person", person="ada")
    await until(lambda: not hall.site.policy.people)
    file.write_text(text)
    await until(lambda: "hall desk" not in titles(home))


async def test_the_link_outlives_reloads_and_a_new_pairing(home, hall):
    entries = home.hass.config_entries
    await pair(home, hall)
    entry, [mqtt] = home.entry("Gateway hall"), entries.async_entries("mqtt")
    key = entry.data["key"]

    async def pair_again():
        form = await reconfigure(home, entry.title)
        done = await home.answer(form, {"code": await new_code(hall)})
        assert (done["reason"], entry.data["key"] != key) == ("paired_again", True)

    for uses, upset in enumerate(
        (lambda: entries.async_reload(mqtt.entry_id), lambda: home.reload(entry.title), pair_again)
    ):
        await upset()
        await home.call("set_person", person="ada", max_uses=uses)
        await until(lambda uses=uses: hall.site.policy.people["ada"].max_uses == uses)
        await home.reaches(PRESENT, "off")
    assert await home.decision(hall.module, SimClassic(ADA), "hall_in") == "access_granted"
    assert (len(home.accesses), len(home.tags), len(titles(home))) == (1, 1, 3)


async def test_a_disabled_gateway_is_not_forgotten_and_removing_it_unpairs(home, hall):
    entries = home.hass.config_entries
    await pair(home, hall)
    entry = home.entry("Gateway hall")
    await entries.async_set_disabled_by(entry.entry_id, ConfigEntryDisabler.USER)
    await home.call("mark_card_lost", card=ADA)
    await until(lambda: home.repairs("gateway_behind"))
    assert home.state(PRESENT) == "unavailable"
    with pytest.raises(HomeAssistantError, match="hall is not connected"):
        await home.call("set_door_mode", mode="lockdown")

    await entries.async_remove(entry.entry_id)
    assert (titles(home), hall.membership.is_paired) == (["Tapgate"], False)
    assert home.repairs("gateway_behind") == home.repairs("ha_not_unpaired") == []
    assert "hall/front" in (await home.call("get_policy"))["policy"]["doors"]


async def test_removing_a_gateway_that_cannot_be_told_leaves_a_repair(home, monkeypatch):
    monkeypatch.setattr("custom_components.tapgate.lib.tapgate.fleet.fleet._UNPAIR_SECONDS", 0.1)
    entry = MockConfigEntry(
        domain="tapgate",
        unique_id="gateway:hall",
        data={"id": "hall", "key": "00" * 32},
        disabled_by=ConfigEntryDisabler.USER,
    )
    entry.add_to_hass(home.hass)
    await home.hass.config_entries.async_remove(entry.entry_id)
    assert len(home.repairs("ha_not_unpaired")) == 1
    assert [record["heard"] for record in await home.records("gateway_unpaired")] == [False]
