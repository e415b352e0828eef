"""When discovery messages come and go, on a real Mosquitto.

What Home Assistant makes of them is tested in tests/integration/test_gateway.py.
"""

import json

import pytest

from mqtt_gateway.config import load_config
from mqtt_gateway.gateway import run_gateway
from tests.support.errors import fails
from tests.support.gateway import BASE, edit
from tests.support.mosquitto import Mosquitto
from tests.support.waiting import until

SHED = "  shed: {port: /made-up/shed}\n"
BACK = "  back: {}\n"


@pytest.fixture
async def broker(tmp_path):
    async with Mosquitto(tmp_path) as broker:
        yield broker


@pytest.fixture
def path(tmp_path, broker):
    path = tmp_path / "gateway.yaml"
    path.write_text(
        f"id: hall\nstate_dir: state\nmqtt: {{host: 127.0.0.1, port: {broker.port}}}\n"
        f"readers:\n  front: {{port: /made-up/front}}\n{SHED}doors:\n  front: {{}}\n{BACK}"
    )
    return path


def devices(seen, prefix="homeassistant"):
    configs = (text for at, text in seen.latest(f"{prefix}/").items() if at.endswith("/config"))
    return {json.loads(config)["device"]["name"].removeprefix("hall ") for config in configs}


KEPT = {"gateway", "front reader", "front door"}
ALL = KEPT | {"shed reader", "back door"}


async def test_what_leaves_the_file_is_withdrawn_also_after_a_stop(broker, path):
    seen = await broker.watch()
    async with run_gateway(load_config(path)) as gateway:
        await until(lambda: devices(seen) == ALL)
        edit(path, SHED, "")
        edit(path, "/made-up/front", "/made-up/elsewhere")
        await gateway.file.catch_up()
        await until(lambda: devices(seen) == ALL - {"shed reader"})
    await seen.sees(f"{BASE}/status", "offline")
    latecomer = await broker.watch()
    await until(lambda: devices(latecomer) == ALL - {"shed reader"})

    edit(path, BACK, "")
    async with run_gateway(load_config(path)):
        await seen.sees(f"{BASE}/door/back/state", "")
        assert devices(seen) == KEPT
    assert not [m for m in seen.messages if "-front-" in m.topic and not m.payload]


async def test_another_prefix_and_then_none(broker, path):
    seen = await broker.watch()
    async with run_gateway(load_config(path)):
        await until(lambda: devices(seen) == ALL)
    edit(path, "{host", "{discovery: house/ha/, host")
    async with run_gateway(load_config(path)):
        await until(lambda: (devices(seen), devices(seen, "house/ha")) == (set(), ALL))
    edit(path, "house/ha/", "off")
    async with run_gateway(load_config(path)):
        await until(lambda: not devices(seen, "house/ha"))
    assert not devices(seen)
    edit(path, "discovery: off", "discovery: ha/#")
    with fails("invalid", "mqtt.discovery: expected true, false, or a topic prefix"):
        load_config(path)


async def test_it_announces_again_for_home_assistant_and_for_a_broker_that_forgot(
    broker, path, monkeypatch
):
    monkeypatch.setattr("mqtt_gateway.announcer._PAUSE_SECONDS", 60)
    seen = await broker.watch()
    mode = "homeassistant/sensor/tapgate-hall/door-back-mode/config"
    async with run_gateway(load_config(path)):
        await until(lambda: seen.on(f"{BASE}/health"))
        seen.client.publish("homeassistant/status", "offline")
        for _ in range(20):
            seen.client.publish("homeassistant/status", "online")
        await until(lambda: len(seen.on(mode)) == 2)
        await seen.ask(BASE, "pulse")
        assert len(seen.on(mode)) == 2

        broker.stop()
        path.with_name("mosquitto.db").unlink()
        await broker.start()
        seen = await broker.watch()
        await until(lambda: devices(seen) == ALL)
