"""The commands that take a gateway's file, as processes."""

import asyncio
import json
import os
import signal

import pytest

from mqtt_gateway.config import load_config
from mqtt_gateway.gateway import run_gateway
from tapgate.simulator import simulate
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA, OFFICE_KEY, STRANGER, office_card
from tests.support.command import running, tapgate
from tests.support.gateway import BASE, LOCK, edit, logged, tap, write_gateway_file
from tests.support.mosquitto import Mosquitto
from tests.support.waiting import until

ADA_IN_YAML = f"people:\n  ada: {{cards: [{ADA}], groups: [family]}}"


@pytest.fixture
async def rig(tmp_path):
    """A gateway's file in a folder of its own, with its people in a CSV file."""
    (folder := tmp_path / "etc").mkdir()
    async with Mosquitto(tmp_path) as broker, simulate("jmy504a") as module:
        path = write_gateway_file(folder, module.port, broker.port, seconds=0.1)
        edit(path, ADA_IN_YAML, "people: people.csv")
        (folder / "people.csv").write_text(f"name,cards,groups,max_uses\nAda,{ADA},family,1\n")
        yield path, module, await broker.watch()


def files_under(*folders):
    return {at: at.is_file() and at.read_bytes() for top in folders for at in top.rglob("*")}


async def test_before_the_first_start_asking_creates_nothing(rig, state_home):
    path, _, seen = rig
    before = files_under(path.parent, state_home)
    granted, log, people, unlock = await asyncio.gather(
        tapgate("decide", path, "--door", "front", "--card", ADA, "--at", "2030-01-01", "--json"),
        tapgate("get-log", path),
        tapgate("export-people", path),
        tapgate("unlock", path, "--door", "front"),
    )
    assert granted.code == 0
    expected = {"granted": True, "reason": None, "person": "ada"}
    assert json.loads(granted.out).items() >= expected.items()
    assert log == (0, "No records.\n", "")
    assert people.out.splitlines()[1] == f"ada,Ada,{ADA},,family,,,1,"
    assert (unlock.code, unlock.err.partition(":")[0]) == (1, "Error (not_running)")
    assert files_under(path.parent, state_home) == before
    assert seen.messages == []


async def test_the_record_and_the_use_survive_a_kill_and_can_be_asked_about(rig):
    path, module, seen = rig
    async with running("run", path) as gateway:
        await seen.sees(f"{BASE}/reader/front/status", "online")
        # From the watcher's thread, the moment that the lock is told.
        seen.client.message_callback_add(LOCK, lambda *_: os.kill(gateway.process.pid, 9))
        module.present(office_card())
        assert await gateway.process.wait() == -signal.SIGKILL
        seen.client.message_callback_remove(LOCK)
    module.remove()

    def lasting():
        """SQLite's shared memory is an index that each opening builds anew."""
        return {at: data for at, data in files_under(path.parent).items() if at.suffix != ".db-shm"}

    before = lasting()
    denied = await tapgate("decide", path, "--door", "front", "--card", ADA, "--json")
    assert (denied.code, json.loads(denied.out)["reason"]) == (0, "uses_exhausted")
    exported = await tapgate("export-log", path, "--format", "json")
    [record] = json.loads(exported.out)
    assert (record["event_type"], record["uid"]) == ("access_granted", ADA)
    assert lasting() == before
    async with run_gateway(load_config(path)) as again:
        await again.site.readers["front"].first_attempt()
        assert await tap(module, again.site, office_card()) == "uses_exhausted"


async def test_sighup_reads_a_secret_again_and_drops_no_reader(rig):
    path, module, seen = rig
    path.with_name("key").write_text("000000000000")
    edit(path, OFFICE_KEY, "!file key")
    status = f"{BASE}/reader/front/status"
    async with running("run", path) as gateway:
        await seen.sees(status, "online")
        edit(path, "id: hall", "id: hall # Shows that the first look at the file is over.")
        await until(lambda: "Reloaded" in gateway.output)
        path.with_name("key").write_text(OFFICE_KEY)
        gateway.process.send_signal(signal.SIGHUP)
        await until(lambda: gateway.output.count("Reloaded") == 2)
        module.present(office_card())
        await seen.sees(LOCK, "LOCK")
        assert seen.texts(status)[seen.texts(status).index("online") :] == ["online"]
        path.write_text("readers: [")
        await gateway.says("last good policy")
    async with running("run", path) as gateway:
        await gateway.says("is running")
        assert "last good policy" in gateway.output
        await until(lambda: seen.texts(status).count("online") == 2)
        assert "bad_policy" in [problem["code"] for problem in seen.bodies(f"{BASE}/problems")[-1]]


async def test_doors_from_a_shell(rig):
    path, _, seen = rig
    async with run_gateway(load_config(path)) as gateway:
        await seen.sees(f"{BASE}/reader/front/status", "online")
        assert (path.with_name("state") / "control.sock").stat().st_mode & 0o777 == 0o600
        assert await tapgate("unlock", path, "--door", "front") == (0, "Done.\n", "")
        await seen.sees(LOCK, "LOCK")
        assert (await tapgate("set-door-mode", path, "--mode", "lockdown")).code == 0
        refused, status, log = await asyncio.gather(
            tapgate("unlock", path, "--door", "front"),
            tapgate("get-status", path),
            tapgate("get-log", path, "--event-type", "mode_changed"),
        )
        [opening] = await logged(gateway.site, "access_granted")
    assert opening["by"].startswith("shell:")
    assert (refused.code, refused.err.partition(":")[0]) == (1, "Error (lockdown)")
    assert status.out.splitlines()[1:3] == ["Reader front: online", "Door front: lockdown"]
    assert log.out.split()[2:4] == ["mode_changed", "mode=lockdown"]
    assert seen.texts(LOCK).count("UNLOCK") == 1


async def test_people_from_a_shell(rig):
    path, module, seen = rig
    sheet = path.with_name("new.csv")
    sheet.write_text("Name;Card;Room\nAda;AA-BB-CC-DD;1\n[b]Zoë;0A-0B-0C-0D;2\n", "utf-16")
    async with run_gateway(load_config(path)) as gateway:
        site = gateway.site
        await site.readers["front"].first_attempt()
        enrolling = asyncio.create_task(
            tapgate("enrol-card", path, "--reader", "front", "--person", "ada")
        )
        while not enrolling.done():
            module.present(SimClassic(STRANGER))
            await asyncio.wait([enrolling], timeout=0.2)
            module.remove()
            await until(lambda: not site.readers["front"].present)
        confirmation = enrolling.result().out.partition("add-card with ")[2].split()
        assert confirmation == ["--person", "ada", "--card", STRANGER]
        assert seen.on(LOCK) == []
        assert (await tapgate("add-card", path, *confirmation)).code == 0
        assert await tap(module, site, office_card(STRANGER)) is None

        preview = await tapgate("import-people", path, "--csv", sheet)
        assert preview.out.splitlines() == [
            "+ b_zoë ([b]Zoë)  cards=0A-0B-0C-0D",
            "~ ada (Ada)",
            f"    cards: {ADA}, {STRANGER} -> AA-BB-CC-DD",
            "Ignored columns: Room",
            "1 added, 1 changed, 0 removed, 0 unchanged.",
            "This was a preview. To make these changes, add --apply.",
        ]
        assert len(site.policy.people) == 1
        assert (await tapgate("import-people", path, "--csv", sheet, "--apply")).code == 0
        assert len(site.policy.people) == 2
    assert len(load_config(path).policy.people) == 2
