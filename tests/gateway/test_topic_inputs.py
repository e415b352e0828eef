"""Inputs that are MQTT topics, and the topics that show a door, on a real Mosquitto."""

import json
from contextlib import asynccontextmanager
from types import SimpleNamespace

import pytest

from mqtt_gateway.config import load_config
from mqtt_gateway.gateway import run_gateway
from tapgate.simulator import simulate
from tests.support.bench import office_card
from tests.support.gateway import BASE, LOCK, edit, tap, write_gateway_file
from tests.support.mosquitto import Mosquitto
from tests.support.waiting import until

STATE, ACTIVITY = f"{BASE}/door/front/state", f"{BASE}/door/front/activity"
CONTACT = "contact: {mqtt: {topic: contact}}"
BUTTON = "exit_button: {mqtt: {topic: button}}"


@pytest.fixture
async def rig(tmp_path):
    async with Mosquitto(tmp_path) as broker, simulate("jmy504a") as module:
        seen = await broker.watch()

        @asynccontextmanager
        async def gateway(*door_options, mqtt=""):
            path = write_gateway_file(tmp_path, module.port, broker.port, mqtt=mqtt, seconds=0.1)
            edit(path, "    reader: front", "\n    ".join(("    reader: front", *door_options)))
            edit(path, "readers:", f"readers:\n  way_out: {{port: {tmp_path}/absent}}")
            earlier = len(seen.on(f"{BASE}/status"))
            async with run_gateway(load_config(path)) as running:
                await until(lambda: "online" in seen.texts(f"{BASE}/status")[earlier:])
                await settled()
                yield running

        async def settled():
            """A response shows that the gateway has had all that was published before."""
            for _ in range(2):
                await seen.ask(BASE, "pulse")

        async def send(topic, payload, retain=False):
            before = len(seen.on(topic))
            seen.client.publish(topic, payload, 1, retain)
            await until(lambda: seen.on(topic)[before:])

        yield SimpleNamespace(
            broker=broker, module=module, seen=seen, gateway=gateway, send=send, settled=settled
        )


def state(is_open, mode="normal"):
    return json.dumps({"mode": mode, "open": is_open})


def happenings(rig):
    return [body["event_type"] for body in rig.seen.bodies(ACTIVITY)]


@pytest.mark.parametrize("protocol", ["5", "3.1.1"])
async def test_a_retained_level_is_a_baseline_and_only_a_change_acts(rig, protocol):
    await rig.send("contact", "ON", retain=True)
    await rig.send("button", "ON", retain=True)
    async with rig.gateway(CONTACT, BUTTON, mqtt=f"protocol: {protocol}"):
        await rig.seen.sees(STATE, state(True))
        await rig.send("button", "ON")
        await rig.settled()
        assert rig.seen.on(LOCK) == rig.seen.on(ACTIVITY) == []
        await rig.send("contact", "closed", retain=True)
        await rig.send("contact", "Open", retain=True)
        await until(lambda: happenings(rig) == ["door_closed", "door_forced"])
        await rig.send("button", "OFF")
        await rig.send("button", "ON")
        await rig.seen.sees(LOCK, "UNLOCK")
    assert [event["by"] for event in rig.seen.bodies(f"{BASE}/door/front/event")] == ["exit_button"]
    assert {(m.qos, m.retain) for m in rig.seen.on(ACTIVITY)} == {(0, False)}


async def test_without_the_broker_an_input_is_unknown_and_its_return_is_no_press(rig):
    await rig.send("contact", "OFF", retain=True)
    await rig.send("button", "ON", retain=True)
    async with rig.gateway(CONTACT, BUTTON) as gateway:
        door = gateway.site.doors.running["front"]
        await rig.send("button", "OFF")
        await rig.settled()
        assert door.status.open is False
        rig.broker.stop()
        await until(lambda: door.status.open is None)
        await rig.broker.start()
        await until(lambda: door.status.open is False)
        await rig.settled()
    assert rig.seen.on(LOCK) == rig.seen.on(ACTIVITY) == []


async def test_a_reload_does_not_replay_a_retained_press(rig):
    await rig.send("button", "ON", retain=True)
    async with rig.gateway(BUTTON) as gateway:
        await rig.send("button", "OFF")
        await rig.settled()
        contact = "contact: {mqtt: {topic: button, active: x, inactive: off}}"
        edit(gateway.file.config.path, BUTTON, f"{BUTTON}\n    {contact}")
        await rig.seen.sees(STATE, state(False))
        await rig.settled()
    assert rig.seen.on(LOCK) == []


async def test_a_field_of_a_json_message(rig):
    async with rig.gateway("contact: {mqtt: {topic: z, field: contact}, invert: true}") as gateway:
        for payload, is_open in [
            ('{"contact": true, "battery": 90}', False),
            ('{"battery": 89}', False),
            ('{"contact": false}', True),
            ('{"contact": null}', None),
            ('{"contact": "ON"}', False),
            (b"\xff", None),
            ('{"contact": 1}', False),
            ("[" * 16_000, None),
            ('{"contact": 1}', False),
            (json.dumps({"contact": True, "padding": "x" * 20_000}), None),
            ('{"contact": 1}', False),
            ("", None),
        ]:
            await rig.send("z", payload)
            await rig.settled()
            assert gateway.site.doors.running["front"].status.open is is_open, payload[:40]
    assert happenings(rig) == ["door_forced"]


async def test_an_emergency_release_holds_the_door_in_lockdown_too(rig):
    await rig.send("fire", "quiet", retain=True)
    release = "emergency_release: {mqtt: {topic: fire, active: ALARM, inactive: quiet}}"
    async with rig.gateway(release, mqtt="allow: [set_door_mode]"):
        assert (await rig.seen.ask(BASE, "set_door_mode", mode="lockdown"))["ok"]
        await rig.seen.sees(LOCK, "LOCK")
        await rig.send("fire", "alarm")
        await rig.seen.sees(STATE, state(None, "emergency"))
        await rig.send("fire", "quiet")
        await rig.seen.sees(STATE, state(None, "lockdown"))
        await rig.seen.sees(LOCK, "LOCK")
        assert rig.seen.texts(LOCK) == ["LOCK", "UNLOCK", "LOCK"]
    modes = [body["mode"] for body in rig.seen.bodies(ACTIVITY)]
    assert modes == ["lockdown", "emergency", "lockdown"]


async def test_counts_and_problems_are_shown_and_cleared_with_their_subject(rig):
    count, problems = f"{BASE}/area/house/count", f"{BASE}/problems"

    def codes():
        return [problem["code"] for problem in rig.seen.bodies(problems)[-1]]

    async with rig.gateway("area: house", "exit_reader: way_out") as gateway:
        await gateway.site.readers["front"].first_attempt()
        assert await tap(rig.module, gateway.site, office_card()) is None
        await until(lambda: rig.seen.texts(count) == ["0", "1"])
        edit(gateway.file.config.path, "exit_reader: way_out", "exit_reader: way_otu")
        await until(lambda: "bad_policy" in codes())
        edit(gateway.file.config.path, "exit_reader: way_otu", "")
        await rig.seen.sees(count, "")
        await until(lambda: "bad_policy" not in codes())
    async with rig.gateway("area: house", "exit_reader: way_out"):
        await rig.seen.sees(count, "1")
    async with rig.gateway():
        await rig.seen.sees(count, "")
    assert {m.qos for topic in (count, problems, STATE) for m in rig.seen.on(topic)} == {1}
