"""Tapgate in a real `hass` process, which is slow to start: so few tests, and long ones."""

import asyncio
import ipaddress
import re
import sys
from asyncio.subprocess import PIPE, STDOUT
from contextlib import suppress

import psutil
import pytest

from script.hass.client import WAIT_SECONDS, eventually
from script.hass.folder import ROOT, template_lock
from script.hass.tapgate_flows import add_key, add_reader, wait_for_reader
from tapgate.simulator import simulate
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA, OFFICE_KEY, office_card

# The first start installs Home Assistant's requirements.
pytestmark = pytest.mark.timeout(1200)

LOCK = "lock.front"
PRESENT = "binary_sensor.front_card_present"
CONFIGURATION = {
    **template_lock("front", "Front lock"),
    # At its most talkative, to show that even then the log has no key.
    "logger": {"logs": {"custom_components.tapgate": "debug"}},
}


async def test_a_tap_opens_a_door_that_is_locked_again_even_after_a_crash(start_hass):
    async with simulate("jmy504a", pty=True) as reader:
        hass = await start_hass(CONFIGURATION)
        await add_reader(hass.client, "Front", reader.port, "jmy504a")
        await add_key(hass.client, "office", OFFICE_KEY)

        await only_the_card_with_the_key_opens(hass.client, reader)
        await a_crash_leaves_the_door_locked(hass, reader)

        assert_only_loopback([psutil.Process(hass.pid)])
        await hass.stop()
        assert_clean(hass.log())


async def only_the_card_with_the_key_opens(client, reader):
    await set_policy(client, unlock_seconds=1)
    async with client.events() as events:
        assert await tap(reader, SimClassic(ADA), events, "proof_failed") == [ADA, "proof_failed"]
        # Had the copy moved the lock, however late, it would show here.
        seen = await tap(reader, office_card(), events, "locked")
        assert sorted(seen) == sorted([ADA, "access_granted", "unlocked", "locked"])


async def a_crash_leaves_the_door_locked(hass, reader):
    client = hass.client
    # So long that only the recovery can lock it, and that a false tap would stay in sight.
    await set_policy(client, unlock_seconds=3600)
    reader.present(office_card())
    await client.wait_for_state(LOCK, "unlocked")
    last_scan = await client.state("event.front_card")
    # A real lock stays open through the crash. This one would forget, and come back locked.
    await client.call("homeassistant.save_persistent_states")
    await eventually(lambda: has_saved_setup(hass), "the set-up to be on disk")

    await hass.kill()
    await hass.start()

    await client.wait_for_state(LOCK, "locked")
    await wait_for_reader(client, "Front")
    assert await client.state(PRESENT) == "on"
    reader.remove()
    await client.wait_for_state(PRESENT, "off")
    assert await client.state("event.front_card") == last_scan
    assert await client.state(LOCK) == "locked"

    # The key and the policy have survived.
    reader.present(office_card())
    await client.wait_for_state(LOCK, "unlocked")


async def test_the_demo_takes_taps_and_leaves_nothing_running():
    demo = await asyncio.create_subprocess_exec(
        sys.executable, "-m", "script.run_demo", cwd=ROOT, stdin=PIPE, stdout=PIPE, stderr=STDOUT
    )

    async def shows(text):
        async for line in demo.stdout:
            print(line.decode(), end="")
            if text in line.decode():
                return
        pytest.fail(f"The demo ended without showing {text!r}.")

    try:
        await shows("Log in as")
        processes = [psutil.Process(demo.pid), *psutil.Process(demo.pid).children(recursive=True)]
        assert_only_loopback(processes)
        async with asyncio.timeout(WAIT_SECONDS):
            for command, outcome in [
                ("tap ada", "lock.front is unlocked"),
                ("tap ada shed", "door shed: access granted for ada"),
                ("tap ada hall", "demo/lock/set  UNLOCK"),
            ]:
                demo.stdin.write(f"{command}\n".encode())
                await shows(outcome)
            demo.stdin.close()
            assert b"Traceback" not in await demo.stdout.read()
            assert await demo.wait() == 0
        assert not [process for process in processes if process.is_running()]
    finally:
        with suppress(ProcessLookupError):
            demo.terminate()
        await demo.wait()


async def set_policy(client, unlock_seconds):
    door = {
        "reader": "front",
        "lock": {"entity": LOCK},
        "unlock_seconds": unlock_seconds,
        "require": {"sector": 1, "key": "office"},
    }
    policy = {
        "doors": {"front": door},
        "people": {"ada": {"cards": [ADA]}},
        "rules": [{"people": ["ada"], "doors": ["front"]}],
    }
    await client.call("tapgate.set_policy", policy=policy)


async def tap(reader, card, events, last):
    """Hold a card to the reader until `last` happens. Returns the scans, decisions and moves."""
    seen = []
    reader.present(card)
    async with asyncio.timeout(WAIT_SECONDS):
        while last not in seen:
            match await anext(events):
                case {"event_type": "tag_scanned", "data": data}:
                    seen.append(data["tag_id"])
                case {"event_type": "tapgate_access", "data": data}:
                    seen.append(data["reason"] or data["event_type"])
                case {"event_type": "state_changed", "data": data} if data["entity_id"] == LOCK:
                    seen.append(data["new_state"]["state"])
        # Without the gap, the next card of this UID would be the same presentation.
        reader.remove()
        async for event in events:
            data = event["data"]
            if data.get("entity_id") == PRESENT and data["new_state"]["state"] == "off":
                break
    return seen


async def has_saved_setup(hass):
    """Home Assistant writes these late, and without the registry it restores no state."""
    wanted = {"core.config_entries": '"Tapgate"', "core.entity_registry": "event.front_card"}
    files = {hass.folder / ".storage" / name: text for name, text in wanted.items()}
    return all(path.exists() and text in path.read_text() for path, text in files.items())


def assert_only_loopback(processes):
    bound = [
        socket.laddr
        for process in processes
        for socket in process.net_connections()
        if not socket.raddr
    ]
    assert bound
    assert [place for place in bound if not ipaddress.ip_address(place.ip).is_loopback] == []


def assert_clean(log):
    assert "DEBUG" in log
    assert OFFICE_KEY not in re.sub(r"[\s:-]|\\X", "", log.upper())
    assert repr(bytes.fromhex(OFFICE_KEY))[2:-1] not in log
    assert "blocking call" not in log
    # One record is a line that starts with its time, and any traceback below it.
    records = re.split(r"^(?=\d{4}-\d\d-\d\d )", log, flags=re.MULTILINE)
    ours = [record for record in records if re.search(r"components[./]tapgate|'tapgate'", record)]
    assert [
        r for r in ours if re.search(r" (ERROR|CRITICAL) |(?i:deprecat)|Detected that", r)
    ] == []
