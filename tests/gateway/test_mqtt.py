"""The gateway's topics and requests, on a real Mosquitto."""

import asyncio
import json
import subprocess
from contextlib import asynccontextmanager
from types import SimpleNamespace
from unittest.mock import ANY

import pytest

from mqtt_gateway.config import load_config
from mqtt_gateway.gateway import run_gateway
from tapgate.simulator import simulate
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA, OFFICE_KEY, STRANGER, office_card
from tests.support.certificates import make_certificates
from tests.support.errors import fails
from tests.support.gateway import BASE, LOCK, errors_of, tap, write_gateway_file
from tests.support.mosquitto import Mosquitto, free_port
from tests.support.waiting import until

DATA = "00112233445566778899AABBCCDDEEFF"


@pytest.fixture
async def rig(tmp_path):
    async with Mosquitto(tmp_path) as broker, simulate("jmy504a") as module:
        seen = await broker.watch()

        @asynccontextmanager
        async def gateway(*, connects=True, **options):
            path = write_gateway_file(tmp_path, module.port, broker.port, **options)
            async with run_gateway(load_config(path)) as running:
                site = running.site
                await site.readers["front"].first_attempt()
                if connects:
                    await seen.sees(f"{BASE}/reader/front/status", "online")
                yield site

        yield SimpleNamespace(broker=broker, module=module, seen=seen, gateway=gateway)


async def test_only_state_is_retained(rig):
    async with rig.gateway(mqtt="discovery: false") as site:
        await tap(rig.module, site, office_card())
        await until(lambda: rig.seen.on(f"{BASE}/health"))
        await rig.module.wire.unplug()
        await rig.seen.sees(f"{BASE}/reader/front/status", "offline")
        latecomer = await rig.broker.watch()
        await asyncio.sleep(0.3)
    assert {m.topic: m.payload for m in latecomer.messages if m.retain} == {
        f"{BASE}/status": b"online",
        f"{BASE}/reader/front/status": b"offline",
        f"{BASE}/reader/front/present": b"OFF",
        f"{BASE}/door/front/state": b'{"mode": "normal", "open": null}',
        f"{BASE}/problems": b"[]",
        f"{BASE}/gateway": b'{"paired": false}',
        f"{BASE}/health": ANY,
    }


async def test_requests(rig):
    rig.module.present(office_card())
    async with rig.gateway(mqtt="allow: [read_block, write_block, unlock]"):
        fields = {"reader": "front", "block": 4, "key": "office"}
        written = await rig.seen.ask(BASE, "write_block", data=DATA, **fields)
        assert written == {"id": 1, "ok": True, "result": {"uid": ADA}}
        read = await rig.seen.ask(BASE, "read_block", id="门", **fields)
        assert read["result"] == {"uid": ADA, "data": DATA}
        assert (await rig.seen.ask(BASE, "unlock", door="front"))["ok"]
        await rig.seen.sees(LOCK, "LOCK")
    assert [record["by"] for record in rig.seen.bodies(f"{BASE}/audit")] == ["mqtt", "mqtt"]


async def test_bad_requests_get_an_error_that_names_the_cause(rig):
    good = {"reader": "front", "block": 4}
    async with rig.gateway(mqtt="allow: [read_block]"):
        for action, payload, code, words in [
            ("unlock", {"door": "front"}, "not_allowed", "mqtt.allow"),
            ("read-block", good, "unknown_action", "did you mean read_block"),
            ("read_block", good, "no_card", "No card"),
            ("read_block", {"block": 4}, "invalid", "reader: required"),
            ("read_block", {**good, "reader": "back"}, "invalid", "no reader back"),
            ("read_block", {**good, "block": 256}, "invalid", "0 to 255"),
            ("read_block", {**good, "block": True}, "invalid", "0 to 255"),
            ("read_block", {**good, "kye": "mad"}, "invalid", "did you mean key"),
            ("read_block", {**good, "key": OFFICE_KEY}, "invalid", "not the key itself"),
            ("read_block", {**good, "id": [[]]}, "invalid", "id:"),
            ("read_block", [good], "invalid", "JSON object"),
            ("read_block", b"\xff{", "invalid", "JSON object"),
            ("read_block", b'{"block": NaN}', "invalid", "JSON object"),
            ("read_block", b"[" * 16_000, "invalid", "JSON object"),
            ("read_block", b" " * 1_000_000, "invalid", "16384 bytes"),
        ]:
            sent = payload if isinstance(payload, bytes) else json.dumps(payload)
            response = await rig.seen.ask(BASE, action, sent)
            assert (response["ok"], response["error"]["code"]) == (False, code)
            assert words in response["error"]["message"]
            assert OFFICE_KEY not in str(response)
    assert rig.seen.on(LOCK) == []


async def test_a_flood_of_requests_is_refused_past_the_limit(rig):
    async with rig.gateway(mqtt="allow: [read_block]"):
        request = json.dumps({"reader": "front", "block": 4, "wait": 60})
        for _ in range(20):
            rig.seen.client.publish(f"{BASE}/request/read_block", request)
        await until(lambda: len(rig.seen.on(f"{BASE}/response/read_block")) == 4)
        rig.module.present(SimClassic(ADA))
        await until(lambda: len(rig.seen.on(f"{BASE}/response/read_block")) == 20)
    responses = rig.seen.bodies(f"{BASE}/response/read_block")
    assert [response["ok"] for response in responses] == [False] * 4 + [True] * 16


async def test_a_retained_request_never_unlocks(rig):
    def retain():
        rig.seen.client.publish(f"{BASE}/request/unlock", '{"door": "front"}', 1, retain=True)

    retain()
    async with rig.gateway(mqtt="allow: [unlock]"):
        retain()
        await rig.seen.ask(BASE, "pulse")
        await asyncio.sleep(0.3)
    assert rig.seen.on(LOCK) == rig.seen.on(f"{BASE}/response/unlock") == []


async def test_without_a_broker_it_decides_and_only_the_audit_topic_catches_up(rig):
    rig.broker.stop()
    async with rig.gateway(connects=False) as site:
        assert await tap(rig.module, site, SimClassic(STRANGER)) == "unknown_card"
        assert await tap(rig.module, site, office_card()) == "lock_failed"
        await rig.broker.start()
        await until(lambda: len(rig.seen.on(f"{BASE}/audit")) == 2)
        await asyncio.sleep(0.3)
    async with rig.gateway():
        await asyncio.sleep(0.3)
    records = rig.seen.bodies(f"{BASE}/audit")
    assert [(record["seq"], record["reason"]) for record in records] == [
        (1, "unknown_card"), (2, "lock_failed"),
    ]  # fmt: skip
    assert not [m for m in rig.seen.messages if m.topic.endswith(("/set", "/scan", "/event"))]


async def test_locking_is_retried_until_the_broker_is_back(rig):
    async with rig.gateway() as site:
        rig.module.present(office_card())
        await rig.seen.sees(LOCK, "UNLOCK")
        rig.broker.stop()
        await until(lambda: errors_of(site) == ["not_locked"])
        await asyncio.sleep(0.3)
        await rig.broker.start()
        await rig.seen.sees(LOCK, "LOCK")
        await until(lambda: not errors_of(site))
        await rig.seen.sees(f"{BASE}/status", "online")


async def test_a_stalled_broker_is_given_no_unlock_to_deliver_late(rig):
    async with rig.gateway() as site:
        rig.broker.freeze()
        assert await tap(rig.module, site, office_card()) == "lock_failed"
        rig.broker.thaw()
        await rig.seen.ask(BASE, "pulse")
    assert rig.seen.on(LOCK) == []


async def test_a_stop_locks_the_door_before_it_leaves_the_broker(rig):
    async with rig.gateway(seconds=600) as site:
        await tap(rig.module, site, office_card())
    await rig.seen.sees(f"{BASE}/status", "offline")
    assert rig.seen.texts(LOCK) == ["UNLOCK", "LOCK"]


async def test_two_gateways_cannot_share_a_state_folder(rig):
    async with rig.gateway():
        with fails("storage_failed", "another gateway"):
            async with rig.gateway():
                pass


@pytest.mark.parametrize(
    ("password", "tls", "complaint"),
    [
        ("!env BROKER_PASSWORD", "{ca: ca.pem, cert: client.pem, key: client.key}", None),
        ("!file password", "{ca: ca.pem, cert: client.pem, key: client.key}", None),
        ("wrong", "{ca: ca.pem, cert: client.pem, key: client.key}", "Not authorized"),
        ("!file password", "{ca: ca.pem}", "No connection"),
        ("!file password", "true", "certificate verify failed"),
    ],
)
async def test_tls_with_a_client_certificate_and_a_password(
    tmp_path, monkeypatch, caplog, password, tls, complaint
):
    make_certificates(tmp_path)
    monkeypatch.setenv("BROKER_PASSWORD", "made-up")
    (tmp_path / "password").write_text("made-up\n")
    add_user = ["mosquitto_passwd", "-c", "-b", tmp_path / "users", "door", "made-up"]
    await asyncio.to_thread(subprocess.run, add_user, check=True)
    port = free_port()
    listener = (
        f"listener {port} 127.0.0.1\npassword_file {tmp_path}/users\nrequire_certificate true\n"
        f"cafile {tmp_path}/ca.pem\ncertfile {tmp_path}/server.pem\nkeyfile {tmp_path}/server.key\n"
    )
    mqtt = f"username: door\n  password: {password}\n  tls: {tls}"
    async with Mosquitto(tmp_path, listener) as broker:
        seen = await broker.watch()
        path = write_gateway_file(tmp_path, tmp_path / "no-reader", port, mqtt=mqtt)
        async with run_gateway(load_config(path)):
            if complaint:
                await until(lambda: complaint in caplog.text)
                assert seen.messages == []
            else:
                await seen.sees(f"{BASE}/status", "online")
    assert "made-up" not in caplog.text


async def test_a_broker_that_refuses_mqtt_5_is_asked_in_3_1_1(tmp_path):
    levels = []

    async def refuse(reader, writer):
        await reader.readuntil(b"\0\4MQTT")
        levels.extend(await reader.readexactly(1))
        writer.write(b"\x20\x02\x00\x01")  # MQTT 3.1.1, 3.2.2.3: unacceptable protocol version.
        writer.close()

    async with await asyncio.start_server(refuse, "127.0.0.1", 0) as server:
        path = write_gateway_file(
            tmp_path, tmp_path / "no-reader", server.sockets[0].getsockname()[1]
        )
        async with run_gateway(load_config(path)):
            await until(lambda: levels[:2] == [5, 4])
