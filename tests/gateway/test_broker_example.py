"""The Mosquitto example in deploy/, on a real Mosquitto.

Its ACL is used as it is. In its settings, only the folder and the listener's address are replaced.
"""

import asyncio
import shutil
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

from mqtt_gateway.config import load_config
from mqtt_gateway.gateway import run_gateway
from tapgate.simulator import simulate
from tests.support.bench import office_card
from tests.support.certificates import make_certificates
from tests.support.gateway import BASE, LOCK, edit, exchange_code, tap, write_gateway_file
from tests.support.mosquitto import Mosquitto, free_port
from tests.support.waiting import until

DEPLOY = Path(__file__).parents[2] / "deploy" / "mosquitto"
USERS = ("hall", "shed", "homeassistant", "front-lock", "shed-lock", "subscriber")
WATCHING = {"homeassistant", "subscriber"}
# By topic: who may write, and who may read.
RIGHTS = {
    "tapgate/hall/audit": ({"hall"}, {"hall", *WATCHING}),
    "tapgate/shed/status": ({"shed"}, {"shed", *WATCHING}),
    "tapgate/hall/request/unlock": ({"hall"}, {"hall", *WATCHING}),
    "tapgate/hall/link/up": ({"hall"}, {"hall", *WATCHING}),
    "tapgate/shed/link/down": ({"shed", "homeassistant"}, {"shed", *WATCHING}),
    "tapgate/subscriber/status": (set(), WATCHING),
    "locks/front/set": ({"hall"}, {"front-lock"}),
    "locks/shed/set": ({"shed"}, {"shed-lock"}),
    "homeassistant/status": ({"homeassistant"}, {"hall", "shed", "homeassistant"}),
    "homeassistant/tag/tapgate-hall/a/config": ({"hall", "homeassistant"}, {"homeassistant"}),
    "homeassistant/tag/tapgate-shed/a/config": ({"shed", "homeassistant"}, {"homeassistant"}),
    "elsewhere": (set(), set()),
}


@pytest.fixture
async def rig(tmp_path):
    """`broker.watch()` is on a listener of the test's own, to which no ACL applies."""
    make_certificates(tmp_path)
    shutil.copy(DEPLOY / "tapgate.acl", tmp_path)
    (passwords := tmp_path / "passwords").write_text("".join(f"{u}:{u}-pw\n" for u in USERS))
    await asyncio.to_thread(subprocess.run, ["mosquitto_passwd", "-U", passwords], check=True)
    port = free_port()
    settings = tmp_path / "tapgate.conf"
    shutil.copy(DEPLOY / settings.name, settings)
    edit(settings, "/etc/mosquitto/tapgate", str(tmp_path))
    edit(settings, "listener 8883", f"listener {port} 127.0.0.1")
    async with Mosquitto(tmp_path, settings.read_text()) as broker:

        async def log_in(user):
            def prepare(client):
                client.username_pw_set(user, f"{user}-pw")
                client.tls_set(str(tmp_path / "ca.pem"))

            return await broker.watch(port, prepare=prepare)

        yield SimpleNamespace(broker=broker, port=port, log_in=log_in)


async def test_who_may_write_and_read_what(rig):
    everything = await rig.broker.watch()
    clients = {user: await rig.log_in(user) for user in USERS}
    for user, watcher in clients.items():
        sent = [watcher.client.publish(topic, user, 1) for topic in RIGHTS]
        await until(sent[-1].is_published)
    for topic in RIGHTS:
        everything.client.publish(topic, "probe", 1)
    readable = [(clients[user], topic) for topic, (_, users) in RIGHTS.items() for user in users]
    await until(lambda: all("probe" in watcher.texts(topic) for watcher, topic in readable))
    await asyncio.sleep(0.2)
    found = {
        topic: (
            set(everything.texts(topic)) - {"probe"},
            {user for user, watcher in clients.items() if watcher.on(topic)},
        )
        for topic in RIGHTS
    }
    assert found == RIGHTS


async def test_a_gateway_is_discovered_opens_its_lock_and_takes_a_pairing(rig, tmp_path):
    hub, lock = await rig.log_in("homeassistant"), await rig.log_in("front-lock")
    mqtt = "username: hall\n  password: hall-pw\n  tls: {ca: ca.pem}"
    async with simulate("jmy504a") as module:
        path = write_gateway_file(tmp_path, module.port, rig.port, mqtt=mqtt, seconds=0.1)
        async with run_gateway(load_config(path)) as gateway:
            await hub.sees(f"{BASE}/reader/front/status", "online")
            mode = "homeassistant/sensor/tapgate-hall/door-front-mode/config"
            hub.client.publish("homeassistant/status", "online")
            await until(lambda: len(hub.on(mode)) == 2)
            assert await tap(module, gateway.site, office_card()) is None
            await until(lambda: lock.texts(LOCK) == ["UNLOCK", "LOCK"] and hub.on(f"{BASE}/audit"))

            code = (await gateway.serve_shell("test", "pair", {}))["result"]["code"]
            assert await exchange_code(hub, code)


@pytest.mark.parametrize(
    ("mqtt", "complaint"),
    [
        ("tls: {ca: ca.pem}", "Not authorized"),
        ("tls: {ca: ca.pem}\n  username: hall\n  password: shed-pw", "Not authorized"),
        ("username: hall\n  password: hall-pw", "No connection"),
    ],
)
async def test_it_takes_a_password_and_tls(rig, tmp_path, caplog, mqtt, complaint):
    everything = await rig.broker.watch()
    path = write_gateway_file(tmp_path, tmp_path / "no-reader", rig.port, mqtt=mqtt)
    async with run_gateway(load_config(path)):
        await until(lambda: complaint in caplog.text)
    assert everything.messages == []
