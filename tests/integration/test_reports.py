"""What the logbook says, and what diagnostics keep to themselves."""

import json
from datetime import timedelta

from homeassistant.core import Context
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import MockConfigEntry
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
)

from tests.integration.home import ADA, BY_KEY, OFFICE_KEY, STRANGER, office_card, policy


async def test_the_logbook_has_a_line_for_each_event_of_a_door(
    recorder_mock, home, hass, hass_ws_client, hass_admin_user
):
    hass.config.components.add("frontend")
    assert await async_setup_component(hass, "logbook", {})
    outer, inner = await home.reader(), await home.reader(name="Hall")
    await home.set("binary_sensor.contact", "off")
    site = policy(name="Porch", exit_reader="hall", contact={"entity": "binary_sensor.contact"})
    site["people"]["ada"]["name"] = "Ada L."
    await home.set_policy(site)

    await home.set("binary_sensor.contact", "on")
    await home.decision(outer, office_card(STRANGER))
    await home.call("unlock", door="front", context=Context(user_id=hass_admin_user.id))
    await home.call("set_door_mode", mode="lockdown")
    await home.decision(outer, office_card())
    await home.decision(inner, office_card(), "hall")
    await async_wait_recording_done(hass)

    client = await hass_ws_client()
    since = (dt_util.utcnow() - timedelta(minutes=5)).isoformat()
    await client.send_json_auto_id({"type": "logbook/get_events", "start_time": since})
    lines = [e for e in (await client.receive_json())["result"] if e.get("domain") == "tapgate"]
    assert {line["name"] for line in lines} == {"Porch"}
    assert [line["message"] for line in lines] == [
        "Door forced open",
        f"Access denied: {STRANGER} (Unknown card)",
        "Access granted: Administrator",
        "Mode changed: Lockdown (Automation)",
        "Access denied: Ada L. (Lockdown)",
        "Access granted: Ada L. (Going out)",
    ]


async def test_diagnostics_hold_no_key_name_port_or_whole_uid(home, hass, hass_client, tmp_path):
    assert await async_setup_component(hass, "diagnostics", {})
    module = await home.reader(name="Lovelace")
    unplugged = {"id": "lovelace_2", "port": str(tmp_path / "hunter2"), "model": "mut100"}
    entry = MockConfigEntry(
        domain="tapgate", title="Lovelace 2", unique_id="reader:2", data=unplugged
    )
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    await home.add_key()
    doors = {
        "babbage": {"reader": "lovelace", "require": {**BY_KEY, "block": 4, "equals": "00" * 16}},
        "menabrea": {
            "reader": "lovelace_2",
            "lock": {"mqtt": {"topic": "hopper/set", "unlock": "hunter2", "lock": "hunter3"}},
            "contact": {"entity": "binary_sensor.hopper", "invert": True},
        },
    }
    people = {"augusta": {"name": "Byron", "cards": [ADA], "groups": ["peers"]}}
    rules = [{"name": "Byron's", "groups": "peers", "doors": "babbage"}]
    await home.set_policy({"doors": doors, "people": people, "rules": rules})
    await home.decision(module, office_card(), "lovelace")

    client, downloads = await hass_client(), {}
    for entry in hass.config_entries.async_entries("tapgate"):
        response = await client.get(f"/api/diagnostics/config_entry/{entry.entry_id}")
        downloads[entry.title] = await response.json()

    text = json.dumps(list(downloads.values())).lower()
    names = ("office", "lovelace", "babbage", "menabrea", "hopper", "augusta", "byron", "peers")
    for secret in (*names, OFFICE_KEY, "32-30-63", "1664103101", module.port, "hunter", "00" * 16):
        assert secret.lower() not in text
    site = downloads["Tapgate"]["data"]
    assert any(
        issue["issue_id"].startswith("weak_door:") for issue in downloads["Tapgate"]["issues"]
    )
    assert (site["counts"]["people"], site["problems"]) == (1, ["weak_door"])
    assert site["doors"]["2"]["contact"] == {
        "kind": "entity",
        "domain": "binary_sensor",
        "invert": True,
    }
    tap = {"event_type": "access_granted", "door": 1, "reader": 1, "uid": "BD-**-**-**"}
    assert site["log"][0].items() >= tap.items()
    assert downloads["Lovelace"]["data"]["reader"]["module"]["name"].startswith("JMY504")
    assert downloads["Lovelace 2"]["data"]["reader"]["why_offline"] == "port_missing"
