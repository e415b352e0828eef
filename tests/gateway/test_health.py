"""The `health` topic, on a real Mosquitto."""

import asyncio

import pytest

from mqtt_gateway.config import load_config
from mqtt_gateway.gateway import run_gateway
from tapgate.simulator import simulate
from tests.support.bench import office_card
from tests.support.gateway import BASE, edit, tap, write_gateway_file
from tests.support.mosquitto import Mosquitto
from tests.support.waiting import until

HEALTH = f"{BASE}/health"


@pytest.fixture
async def rig(tmp_path, monkeypatch):
    monkeypatch.setattr("mqtt_gateway.health._LOOK_SECONDS", 0.02)
    async with Mosquitto(tmp_path) as broker, simulate("jmy504a") as module:
        seen = await broker.watch()
        path = write_gateway_file(tmp_path, module.port, broker.port, seconds=0.1)
        edit(path, "readers:", f"readers:\n  absent: {{port: {tmp_path}/absent}}")
        yield broker, module, seen, run_gateway(load_config(path))


async def test_each_trouble_is_counted_and_an_idle_gateway_is_silent(rig, monkeypatch):
    monkeypatch.setattr("mqtt_gateway.health._PAUSE_SECONDS", 0)
    broker, module, seen, running = rig

    async def shows(**figures):
        await until(lambda: seen.on(HEALTH) and seen.bodies(HEALTH)[-1].items() >= figures.items())

    async with running as gateway:
        site = gateway.site
        await seen.sees(f"{BASE}/reader/front/status", "online")
        await shows(link_errors=0, reader_reconnects=0, broker_reconnects=0, latency_ms=None)

        module.faults.delay = lambda command: 0.1 * ("read" in command or "auth" in command)
        assert await tap(module, site, office_card()) is None
        await until(lambda: (seen.bodies(HEALTH)[-1]["latency_ms"] or 0) >= 100)
        module.faults.delay = lambda command: 0

        lost = iter([True])
        module.faults.lose_reply = lambda command: next(lost, False)
        await shows(link_errors=1, reader_reconnects=0)
        await module.wire.unplug()
        await shows(link_errors=2)
        await module.wire.plug_in()
        await shows(link_errors=2, reader_reconnects=1)

        await asyncio.to_thread(broker.stop)
        await site.journal.write_many(
            [{"event_type": "made_up", "time": "2026-01-01T00:00:00+00:00"}] * 150
        )
        assert gateway.membership.health()["audit_backlog"] == 150
        await broker.start()
        await shows(broker_reconnects=1, audit_backlog=0)

        await until(lambda: len(seen.on(f"{BASE}/audit")) >= 151)
        before = len(seen.messages)
        await asyncio.sleep(0.7)  # The absent reader is tried again meanwhile.
        assert seen.messages[before:] == []


async def test_a_stream_of_changes_makes_no_stream_of_messages(rig):
    _, _, seen, running = rig
    async with running as gateway:
        await until(lambda: seen.on(HEALTH))
        for _ in range(10):
            seen.client.publish(f"{BASE}/link/down", "noise")
            await asyncio.sleep(0.03)
        await until(lambda: gateway.membership.health()["refused_frames"] >= 9)
        assert len(seen.on(HEALTH)) == 1
