"""A real gateway on a real Mosquitto, as Home Assistant's MQTT integration and Tapgate show it."""

import asyncio
import logging
from datetime import timedelta
from pathlib import Path
from types import SimpleNamespace

import pytest
from homeassistant.components.mqtt.const import CONFIG_ENTRY_MINOR_VERSION, CONFIG_ENTRY_VERSION
from homeassistant.const import EntityCategory
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.tapgate import gateway_entities
from custom_components.tapgate.lib.tapgate.simulator.cards.classic import SimClassic
from tests.integration.home import ADA
from tests.support.mosquitto import Mosquitto
from tests.support.waiting import until

LIBRARY = Path(__file__).parents[2] / "custom_components" / "tapgate" / "lib"
HEALTH = ("link_errors", "reader_reconnects", "broker_reconnects", "audit_backlog")
LATENCIES = ("latency", "maximum_latency")


@pytest.fixture
async def rig(home, tmp_path, monkeypatch, caplog):
    monkeypatch.syspath_prepend(LIBRARY)
    from mqtt_gateway.config import load_config
    from mqtt_gateway.gateway import run_gateway

    for name in ("mqtt_gateway.health._PAUSE_SECONDS", "tapgate.fleet.service._HEALTH_SECONDS"):
        monkeypatch.setattr(name, 0.1)
    for name in ("DISCOVERY_COOLDOWN", "INITIAL_SUBSCRIBE_COOLDOWN", "SUBSCRIBE_COOLDOWN"):
        monkeypatch.setattr(f"homeassistant.components.mqtt.client.{name}", 0.01)
    monkeypatch.setattr(gateway_entities, "_LOOK_INTERVAL", timedelta(seconds=0.1))
    hass, module = home.hass, await home.module()
    async with Mosquitto(tmp_path) as broker:

        def gateway(name, reader, door):
            path = tmp_path / "gateway.yaml"
            path.write_text(f"""\
id: {name}
state_dir: state
mqtt: {{host: 127.0.0.1, port: {broker.port}}}
readers: {{{reader}: {{port: "{module.port}", model: jmy504a}}}}
doors: {{{door}: {{reader: {reader}}}}}
people: {{ada: {{cards: [{ADA}]}}}}
rules: [{{people: [ada], doors: [{door}]}}]
""")
            return run_gateway(load_config(path))

        (tmp_path / "configuration.yaml").touch()
        entry = MockConfigEntry(
            domain="mqtt",
            data={"broker": "127.0.0.1", "port": broker.port, "protocol": "5"},
            version=CONFIG_ENTRY_VERSION,
            minor_version=CONFIG_ENTRY_MINOR_VERSION,
        )
        entry.add_to_hass(hass)
        assert await async_setup_component(hass, "tag", {})
        assert await hass.config_entries.async_setup(entry.entry_id)
        yield SimpleNamespace(gateway=gateway, module=module, broker=broker)
        await hass.async_stop(force=True)
    about_mqtt = ("homeassistant.components.mqtt", "homeassistant.helpers.template")
    complaints = [r for r in caplog.get_records("call") if r.levelno >= logging.WARNING]
    assert [r.getMessage() for r in complaints if r.name.startswith(about_mqtt)] == []


def entities(home, platform):
    return {
        e.entity_id: e for e in er.async_get(home.hass).entities.values() if e.platform == platform
    }


async def test_discovery_with_ids_in_any_script(home, rig):
    reader, door, own = "kuche_men_reader", "kuche_vkhod_door", "kuche_gateway"
    async with rig.gateway("Küche", "门", "вход") as gateway:
        await home.reaches(f"binary_sensor.{reader}_card_present", "off")
        await home.reaches(f"sensor.{door}_mode", "normal")
        await home.reaches(f"sensor.{own}_link_errors", "0")
        found = entities(home, "mqtt")
        diagnostic = {f"sensor.{own}_{name}" for name in (*HEALTH, *LATENCIES)}
        assert {k for k, e in found.items() if e.entity_category} == diagnostic
        assert found.keys() - diagnostic == {
            f"event.{reader}_card",
            f"sensor.{reader}_last_uid",
            f"sensor.{reader}_card_type",
            f"binary_sensor.{reader}_card_present",
            f"event.{door}_access",
            f"event.{door}_activity",
            f"sensor.{door}_mode",
        }
        assert home.state(f"sensor.{own}_latency") == "unknown"

        await home.tap(rig.module, SimClassic("08-11-22-33"), reader)
        await home.tap(rig.module, SimClassic(ADA), reader)
        card = home.hass.states.get(f"event.{reader}_card").attributes
        assert (card["event_type"], card["uid"]) == ("mifare_classic_1k", ADA)
        assert home.state(f"sensor.{reader}_last_uid") == ADA
        assert home.state(f"sensor.{reader}_card_type") == "mifare_classic_1k"
        scans = [(event.data["tag_id"], event.data["device_id"]) for event in home.tags]
        assert scans == [(ADA, home.device_id(f"event.{reader}_card"))]
        access = f"event.{door}_access"
        await until(lambda: home.hass.states.get(access).attributes["person"] == "ada")
        await until(lambda: home.state(f"sensor.{own}_latency") != "unknown")

        await gateway.serve_shell("test", "set_door_mode", {"mode": "lockdown"})
        await home.reaches(f"sensor.{door}_mode", "lockdown")
        activity = f"event.{door}_activity"
        await until(lambda: home.hass.states.get(activity).attributes.get("mode") == "lockdown")

        await rig.module.wire.unplug()
        await home.reaches(f"event.{reader}_card", "unavailable")
        assert home.state(f"sensor.{door}_mode") == "lockdown"
    await until(lambda: {home.state(entity) for entity in found} == {"unavailable"})


async def test_pairing_replaces_what_was_discovered_and_shows_health(home, rig):
    hass, own = home.hass, "sensor.gateway_hall"
    async with rig.gateway("hall", "in", "front") as gateway:
        await home.reaches("binary_sensor.hall_in_reader_card_present", "off")
        await home.reaches("sensor.hall_gateway_link_errors", "0")
        discovered = entities(home, "mqtt").keys()
        [flow] = await until(lambda: hass.config_entries.flow.async_progress_by_handler("tapgate"))
        code = (await gateway.serve_shell("test", "pair", {}))["result"]
        await home.answer(flow, code)
        await home.reaches("binary_sensor.hall_in_card_present", "off")
        await until(lambda: not entities(home, "mqtt"))
        [mqtt] = hass.config_entries.async_entries("mqtt")
        await until(
            lambda: not dr.async_entries_for_config_entry(dr.async_get(hass), mqtt.entry_id)
        )

        for name in (*HEALTH, "log_backlog", "refused_frames"):
            await home.reaches(f"{own}_{name}", "0")
            assert (
                entities(home, "tapgate")[f"{own}_{name}"].entity_category
                is EntityCategory.DIAGNOSTIC
            )
        await home.tap(rig.module, SimClassic(ADA), "hall_in")
        await until(lambda: "unknown" not in [home.state(f"{own}_{name}") for name in LATENCIES])
        assert len(home.tags) == 1

        stranger = await rig.broker.watch()
        stranger.client.publish("tapgate/hall/link/down", "noise")
        await home.reaches(f"{own}_refused_frames", "1")
        stranger.client.publish("tapgate/hall/link/up", "noise")
        await home.reaches(f"{own}_refused_frames", "2")

        await home.reaches(f"{own}_audit_backlog", "0")
        await asyncio.sleep(0.3)
        written = {state.entity_id: state.last_reported for state in hass.states.async_all()}
        await asyncio.sleep(0.5)
        assert {
            state.entity_id: state.last_reported for state in hass.states.async_all()
        } == written

        await gateway.serve_shell("test", "unpair", {})
        await until(lambda: entities(home, "mqtt").keys() == discovered)
        await home.reaches(f"{own}_link_errors", "unavailable")
