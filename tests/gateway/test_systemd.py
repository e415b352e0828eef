"""The unit, and the gateway's side of the notify protocol, on a socket of the test's own."""

import asyncio
import os
import shutil
import signal
import socket
import subprocess
from pathlib import Path

import pytest

from mqtt_gateway.config import load_config
from mqtt_gateway.gateway import run_gateway
from mqtt_gateway.systemd import supervised
from tapgate.simulator import simulate
from tests.support.bench import office_card
from tests.support.command import TAPGATE, running
from tests.support.gateway import BASE, LOCK, write_gateway_file
from tests.support.mosquitto import Mosquitto
from tests.support.waiting import until

DEPLOY = Path(__file__).parents[2] / "deploy" / "systemd"


@pytest.fixture
async def broker(tmp_path):
    """Ask for it before `told`, since Mosquitto speaks the notify protocol too."""
    async with Mosquitto(tmp_path) as broker:
        yield broker


@pytest.fixture
async def told(tmp_path_factory, monkeypatch, request):
    """What the service manager has been told."""
    messages, loop = [], asyncio.get_running_loop()
    address = f"{getattr(request, 'param', '')}{tmp_path_factory.mktemp('n')}/s"
    monkeypatch.setenv("NOTIFY_SOCKET", address)
    monkeypatch.setenv("WATCHDOG_USEC", "100000")
    monkeypatch.delenv("WATCHDOG_PID", raising=False)
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(address.replace("@", "\0"))
        loop.add_reader(manager, lambda: messages.append(manager.recv(100).decode()))
        yield messages
        loop.remove_reader(manager)


async def test_a_service_is_ready_is_fed_outlives_sighup_and_locks_at_sigterm(
    tmp_path, broker, told
):
    async with simulate("jmy504a") as module:
        seen = await broker.watch()
        path = write_gateway_file(tmp_path, module.port, broker.port, seconds=600)
        async with running("run", path) as gateway:
            await until(lambda: told, 30)
            gateway.process.send_signal(signal.SIGHUP)
            await seen.sees(f"{BASE}/reader/front/status", "online")
            module.present(office_card())
            await seen.sees(LOCK, "UNLOCK")
            await until(lambda: len(told) > 3)
            gateway.process.terminate()
            assert await gateway.process.wait() == 0
        await seen.sees(f"{BASE}/status", "offline")
    assert seen.texts(LOCK) == ["UNLOCK", "LOCK"]
    assert (told[0], set(told[1:-1]), told[-1]) == ("READY=1", {"WATCHDOG=1"}, "STOPPING=1")


@pytest.mark.parametrize("part", ["the site's clock", "the file's watcher"])
async def test_the_watchdog_starves_once_a_part_has_died(tmp_path, told, monkeypatch, caplog, part):
    monkeypatch.setattr("tapgate.site._TICK_SECONDS", 0.02)
    monkeypatch.setattr("tapgate.site._STALLED_SECONDS", 0.2)
    (path := tmp_path / "gateway.yaml").write_text(
        "state_dir: state\nreaders: {a: {port: /made-up}}"
    )
    async with run_gateway(load_config(path)) as gateway:
        feeding = asyncio.create_task(supervised(gateway.is_alive))
        await asyncio.sleep(0.3)
        told.clear()
        await until(lambda: "WATCHDOG=1" in told)  # Although its reader is missing.
        caplog.clear()
        if part == "the site's clock":
            gateway.site._chores.cancel()
        else:
            gateway.jobs[0].cancel()
        await until(lambda: caplog.text.count("the watchdog is not fed") >= 2)
        told.clear()
        await asyncio.sleep(0.1)
        assert told == []
        feeding.cancel()


@pytest.mark.parametrize("told", ["@"], indirect=True)
async def test_an_abstract_socket_and_a_watchdog_that_is_meant_for_another(told, monkeypatch):
    monkeypatch.setenv("WATCHDOG_PID", str(os.getpid() + 1))
    feeding = asyncio.create_task(supervised(lambda: True))
    await asyncio.sleep(0.1)
    feeding.cancel()
    await until(lambda: told == ["READY=1", "STOPPING=1"])


async def test_a_manager_that_is_gone_does_not_stop_the_gateway(tmp_path, monkeypatch, caplog):
    monkeypatch.setenv("NOTIFY_SOCKET", str(tmp_path / "gone"))
    feeding = asyncio.create_task(supervised(lambda: True))
    await until(lambda: "Cannot tell systemd READY=1" in caplog.text)
    assert feeding.cancel()


def tool(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stderr


def test_systemd_accepts_the_unit_and_finds_it_confined(tmp_path):
    unit = tmp_path / "tapgate.service"
    unit.write_text(
        (DEPLOY / unit.name).read_text().replace("/opt/tapgate/bin/tapgate", str(TAPGATE))
    )
    assert unit.name not in tool("systemd-analyze", "verify", "--man=no", unit)
    tool("systemd-analyze", "security", "--offline=yes", "--threshold=25", unit)


@pytest.mark.skipif(os.geteuid() != 0, reason="systemd-sysusers sets the owners of its files")
def test_the_user_gets_every_group_that_the_unit_names(tmp_path):
    shutil.copytree(DEPLOY, tmp_path / "etc" / "sysusers.d")
    tool("systemd-sysusers", f"--root={tmp_path}")
    groups = (line.split(":") for line in (tmp_path / "etc/group").read_text().splitlines())
    joined = " ".join(sorted(name for name, *_, members in groups if members == "tapgate"))
    assert f"\nSupplementaryGroups={joined}\n" in (DEPLOY / "tapgate.service").read_text()
