"""`tapgate run` and a real Mosquitto."""

import asyncio

import pytest

from tapgate.simulator import simulate
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA, OFFICE_KEY, office_card
from tests.support.command import running
from tests.support.gateway import BASE, LOCK, write_gateway_file
from tests.support.mosquitto import Mosquitto
from tests.support.waiting import until

STATUS = f"{BASE}/reader/front/status"
EVENT = f"{BASE}/door/front/event"


@pytest.mark.parametrize("model", ["jmy504a", "mut100"])
async def test_a_tap_unlocks_and_relocks_and_a_copied_uid_is_denied(tmp_path, model):
    async with Mosquitto(tmp_path) as broker, simulate(model, pty=True) as module:
        seen = await broker.watch()
        path = write_gateway_file(tmp_path, module.port, broker.port, model=model)
        async with running("run", path, "--debug") as gateway:
            await seen.sees(STATUS, "online")
            module.present(SimClassic(ADA))
            await until(lambda: seen.on(EVENT))
            module.remove()
            await seen.sees(f"{BASE}/reader/front/present", "OFF")
            assert seen.on(LOCK) == []
            module.present(office_card())
            await seen.sees(LOCK, "LOCK")
        assert gateway.process.returncode == 0
        await seen.sees(f"{BASE}/status", "offline")

    assert [(m.payload, m.qos) for m in seen.on(LOCK)] == [(b"UNLOCK", 0), (b"LOCK", 1)]
    events = seen.bodies(EVENT)
    assert [(event["event_type"], event["reason"], event["person"]) for event in events] == [
        ("access_denied", "proof_failed", "ada"),
        ("access_granted", None, "ada"),
    ]
    assert events[0]["time"].endswith("+05:45")
    assert seen.bodies(f"{BASE}/audit") == [{"seq": n, **e} for n, e in enumerate(events, 1)]
    assert [scan["uid"] for scan in seen.bodies(f"{BASE}/reader/front/scan")] == [ADA, ADA]
    assert seen.texts(STATUS)[-1] == "offline"
    assert OFFICE_KEY not in f"{gateway.output}{[m.payload for m in seen.messages]}".upper()


async def test_a_gateway_killed_while_unlocked_locks_at_its_next_start(tmp_path):
    async with Mosquitto(tmp_path) as broker, simulate("jmy504a", pty=True) as module:
        seen = await broker.watch()
        path = write_gateway_file(tmp_path, module.port, broker.port, seconds=600)
        async with running("run", path) as gateway:
            await seen.sees(STATUS, "online")
            module.present(office_card())
            await seen.sees(LOCK, "UNLOCK")
            gateway.process.kill()
            await seen.sees(f"{BASE}/status", "offline")
        async with running("run", path):
            await seen.sees(LOCK, "LOCK")
            await seen.sees(f"{BASE}/reader/front/present", "ON")
            await asyncio.sleep(1)
    assert seen.texts(LOCK) == ["UNLOCK", "LOCK"]
    assert len(seen.on(f"{BASE}/reader/front/scan")) == 1
