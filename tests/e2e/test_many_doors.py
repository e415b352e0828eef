"""A real `hass`, a real Mosquitto and two `tapgate run` processes, each killed in turn."""

import asyncio
import json
from collections import Counter
from contextlib import AsyncExitStack

import pytest

from script.hass.client import eventually
from tapgate.simulator import simulate
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA
from tests.support.command import running, tapgate
from tests.support.mosquitto import Mosquitto
from tests.support.waiting import until

pytestmark = pytest.mark.timeout(1200)


class Gateway:
    """Its lock is a relay on its MUT100, so that its door needs no broker."""

    def __init__(self, name, folder, broker, stack):
        self.name, self.file = name, folder / f"{name}.yaml"
        self._broker, self._stack = broker, stack
        self.openings = []

    async def set_up(self):
        self.module = await self._stack.enter_async_context(simulate("mut100"))
        self.module.io1.subscribe(self.openings.append)
        self.file.write_text(f"""\
id: {self.name}
state_dir: {self.name}
mqtt: {{host: 127.0.0.1, port: {self._broker.port}, allow: [unlock]}}
readers:
  in: {{port: "{self.module.port}", model: mut100}}
doors:
  front: {{reader: in, lock: {{pulse: in}}, unlock_seconds: 0.1, require: issued}}
""")
        await self.start()

    async def start(self):
        self.command = await self._stack.enter_async_context(running("run", self.file))
        await self.command.says("is running")

        async def is_scanning():
            status = await tapgate("get-status", self.file, "--json")
            return json.loads(status.out)["readers"][0]["online"]

        await eventually(is_scanning, "the reader")

    async def kill(self):
        self.command.process.kill()
        await self.command.process.wait()

    async def opens_for(self, card):
        before = len(self.openings)
        self.module.present(card)
        await until(lambda: len(self.openings) > before)
        self.module.remove()
        await asyncio.sleep(0.7)


async def test_a_card_enrolled_at_one_door_opens_another_and_no_tap_is_lost(start_hass, tmp_path):
    async with AsyncExitStack() as stack:
        broker = await stack.enter_async_context(Mosquitto(tmp_path))
        hall, shed = (Gateway(name, tmp_path, broker, stack) for name in ("hall", "shed"))
        hass, *_ = await asyncio.gather(start_hass({}), hall.set_up(), shed.set_up())
        client, card = hass.client, SimClassic(ADA)
        seen = await broker.watch()
        await add_mqtt(client, broker)
        await asyncio.gather(pair(client, hall), pair(client, shed))
        await enrol_at(client, hall, card)

        async def tap_both():
            await shed.opens_for(card)
            await hall.opens_for(card)

        async with client.events() as events:
            await tap_both()
            assert await doors_of(events, 2) == ["shed/front", "hall/front"]
        refusal = await seen.ask("tapgate/hall", "unlock", door="front")
        assert "paired" in refusal["error"]["message"]

        # Home Assistant says so once discovery is quiet, and logs an error if the broker has gone.
        await seen.sees("homeassistant/status", "online")
        async with client.events() as events:
            broker.stop()
            await tap_both()
            await broker.start()
            await shed.kill()
            await hall.opens_for(card)
            await shed.start()
            await in_step(client)
            await log_has(client, {"hall/front": 3, "shed/front": 2})
            await client.call("tapgate.unlock", door="shed/front")
            # Of the taps that waited, none may pass for a live one.
            assert "shed/front" not in (await doors_until(events, "shed/front", "by"))[:-1]

        await eventually(lambda: has_saved(hass), "the set-up to be on disk")
        await hass.kill()
        await tap_both()
        await hass.start()
        await in_step(client)
        await log_has(client, {"hall/front": 4, "shed/front": 3})
        assert (len(hall.openings), len(shed.openings)) == (4, 4)

        await removing_the_entry_unpairs(client, shed, seen)
        await hass.stop()
        assert "Traceback" not in hass.log()
        assert "blocking call" not in hass.log()


async def add_mqtt(client, broker):
    settings = {"set_client_cert": False, "set_ca_cert": "off", "transport": "tcp"}
    form = {"broker": "127.0.0.1", "port": broker.port, "other_settings": settings}
    await client.config_flow("mqtt", form)


async def pair(client, gateway):
    async def discovered():
        flows = await client.command("config_entries/flow/progress")
        wanted = f"gateway:{gateway.name}"
        return next((flow for flow in flows if flow["context"].get("unique_id") == wanted), None)

    flow = await eventually(discovered, "the gateway to be discovered")
    code = (await tapgate("pair", gateway.file)).out
    path = f"config/config_entries/flow/{flow['flow_id']}"
    assert (await client.rest("POST", path, {"code": code}))["type"] == "create_entry"
    await client.wait_for_state(f"binary_sensor.{gateway.name}_in_card_present", "off")
    await client.wait_for_state(f"sensor.{gateway.name}_front_mode", "normal")


async def enrol_at(client, gateway, card):
    policy = (await client.call("tapgate.get_policy", response=True))["policy"]
    assert policy["doors"]["hall/front"]["require"] == "issued"
    rules = [{"people": ["ada"], "doors": ["hall/front", "shed/front"]}]
    await client.call(
        "tapgate.set_policy", policy={**policy, "people": {"ada": {}}, "rules": rules}
    )
    entity = f"event.{gateway.name}_in_card"
    device = (await client.command("config/entity_registry/get", entity_id=entity))["device_id"]
    issuing = client.call("tapgate.issue_card", device_id=device, person="ada", wait=60)
    issuing = asyncio.create_task(issuing)
    await asyncio.sleep(0.5)
    gateway.module.present(card)
    await issuing
    gateway.module.remove()
    await asyncio.sleep(0.7)
    await in_step(client)


async def in_step(client):
    for name in ("hall", "shed"):
        for flag in ("connected", "up_to_date"):
            await client.wait_for_state(f"binary_sensor.gateway_{name}_{flag}", "on")


async def accesses(events):
    async with asyncio.timeout(60):
        return await anext(e["data"] async for e in events if e["event_type"] == "tapgate_access")


async def doors_of(events, count):
    return [(await accesses(events))["door"] for _ in range(count)]


async def doors_until(events, door, field):
    doors = []
    while True:
        event = await accesses(events)
        doors.append(event["door"])
        if event["door"] == door and field in event:
            return doors


async def log_has(client, expected):
    async def taps():
        log = await client.call("tapgate.get_log", response=True, person="ada", limit=1000)
        granted = Counter(r["door"] for r in log["records"] if r["event_type"] == "access_granted")
        return granted if granted.total() >= sum(expected.values()) else None

    assert await eventually(taps, "the taps to reach the log") == expected


async def has_saved(hass):
    entries = hass.folder / ".storage" / "core.config_entries"
    return entries.exists() and entries.read_text().count('"reader:') == 2


async def removing_the_entry_unpairs(client, gateway, seen):
    entries = await client.command("config_entries/get", domain="tapgate")
    [entry] = [entry for entry in entries if entry["title"] == f"Gateway {gateway.name}"]
    await client.rest("DELETE", f"config/config_entries/entry/{entry['entry_id']}")
    await seen.sees(f"tapgate/{gateway.name}/gateway", '{"paired": false}')
    assert await client.state(f"event.{gateway.name}_in_card") is None
    await client.wait_for_state(f"binary_sensor.{gateway.name}_in_reader_card_present", "off")
    assert (await seen.ask(f"tapgate/{gateway.name}", "unlock", door="front"))["ok"]
