"""`tapgate pair`, `unpair` and `decide`, with a hub on a real Mosquitto."""

import json
import os
from contextlib import asynccontextmanager
from types import SimpleNamespace

import pytest

from mqtt_gateway.config import load_config
from mqtt_gateway.gateway import run_gateway
from tests.support.bench import ADA, STRANGER
from tests.support.command import tapgate
from tests.support.fleet import Hub
from tests.support.gateway import BASE, as_hub, exchange_code, logged, write_gateway_file
from tests.support.mosquitto import Mosquitto
from tests.support.waiting import until

# The gateway's file lets Ada in.
HUB_POLICY = {
    "doors": {"hall/front": {"reader": "hall/front"}},
    "people": {"bob": {"cards": [STRANGER]}},
    "rules": [{"people": ["bob"], "doors": ["hall/front"]}],
}


@pytest.fixture
async def rig(tmp_path):
    async with Mosquitto(tmp_path) as broker, Hub(tmp_path) as hub:
        seen = await broker.watch()
        hub.set_policy(HUB_POLICY)
        path = write_gateway_file(
            tmp_path, tmp_path / "absent", broker.port, mqtt="allow: [unlock]"
        )

        @asynccontextmanager
        async def gateway():
            before = len(seen.on(f"{BASE}/status"))
            seen.client.message_callback_remove(f"{BASE}/link/up")
            async with run_gateway(load_config(path)) as running:
                await until(lambda: "online" in seen.texts(f"{BASE}/status")[before:])
                yield running

        async def pair(code):
            key = await exchange_code(seen, code)
            remote = as_hub(seen, lambda send: hub.fleet.add("hall", key, send))
            await until(lambda: remote.online and remote.is_up_to_date)
            await until(lambda: path.with_name("state").joinpath("hub-policy.json").exists())
            return remote

        async def lets_in():
            asking = ("decide", path, "--door", "front", "--json", "--card")
            answers = [json.loads((await tapgate(*asking, uid)).out) for uid in (ADA, STRANGER)]
            return [answer["person"] for answer in answers if answer["granted"]]

        yield SimpleNamespace(path=path, seen=seen, gateway=gateway, pair=pair, lets_in=lets_in)


async def test_with_the_gateway_running(rig):
    async with rig.gateway() as gateway:
        printed = await tapgate("pair", rig.path)
        assert (printed.code, "Enter this code" in printed.err) == (0, True)
        assert await rig.lets_in() == ["ada"]
        remote = await rig.pair(printed.out)
        assert await rig.lets_in() == ["bob"]
        refused = (await rig.seen.ask(BASE, "unlock", door="front"))["error"]
        assert (refused["code"], "paired" in refused["message"]) == ("not_allowed", True)
        await until(lambda: not rig.seen.latest("homeassistant/"))

        assert await tapgate("unpair", rig.path) == (0, "Done.\n", "")
        await until(lambda: not remote.online and rig.seen.latest("homeassistant/"))
        assert await rig.lets_in() == ["ada"]
        assert (await rig.seen.ask(BASE, "unlock", door="front"))["ok"]
        assert [len(await logged(gateway.site, kind)) for kind in ("paired", "unpaired")] == [1, 1]
    assert not [m for m in rig.seen.messages if printed.out.strip().encode() in m.payload]


async def test_with_the_gateway_stopped(rig):
    state = rig.path.with_name("state")
    code = json.loads((await tapgate("pair", rig.path, "--json")).out)["code"]
    assert (state / "pairing.json").stat().st_mode & 0o777 == 0o600
    async with rig.gateway():
        await rig.pair(code)
    assert await rig.lets_in() == ["bob"]

    assert await tapgate("unpair", rig.path) == (0, "Done.\n", "")
    assert await rig.lets_in() == ["ada"]
    assert not (state / "hub-policy.json").exists()
    async with rig.gateway() as gateway:
        await until(lambda: gateway.membership.health()["refused_frames"])
        assert rig.seen.bodies(f"{BASE}/gateway")[-1] == {"paired": False}
        assert len(await logged(gateway.site, "unpaired")) == 1


async def test_pairing_needs_a_broker(tmp_path):
    (path := tmp_path / "gateway.yaml").write_text("state_dir: state\nreaders: {}")

    async def is_refused():
        done = await tapgate("pair", path)
        return done[:2] == (1, "") and "no mqtt section" in done.err

    assert await is_refused()
    async with run_gateway(load_config(path)):
        assert await is_refused()


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can enter another user's state folder")
async def test_root_leaves_no_file_that_a_stopped_gateway_could_not_read(tmp_path):
    path = write_gateway_file(tmp_path, tmp_path / "absent", 1883)
    (state := tmp_path / "state").mkdir()
    os.chown(state, 4321, 4321)
    done = await tapgate("pair", path)
    assert (done[:2], "Run it as that user" in done.err) == ((1, ""), True)
    assert list(state.iterdir()) == []
