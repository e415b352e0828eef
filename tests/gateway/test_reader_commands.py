"""`tapgate probe` and `run-command`, as processes."""

import asyncio
import json
from pathlib import Path

from typer.testing import CliRunner

from mqtt_gateway.cli.app import app
from tapgate.readers.models import parse_reader
from tapgate.readers.reader import connected
from tapgate.simulator import simulate
from tests.support.bench import ADA, OFFICE_KEY, heard, office_card
from tests.support.command import tapgate


async def test_probe_finds_the_model_and_a_changed_rate_and_only_asks():
    async with simulate("jmy602c", pty=True) as module:
        module.baud = 115200
        found = json.loads((await tapgate("probe", module.port, "--json")).out)
        assert (found["model"], found["baud"], found["port"]) == ("jmy602c", 115200, module.port)
    assert {entry.command for entry in module.heard} == {"read_info"}


async def test_probe_names_the_stable_path(tmp_path, monkeypatch):
    monkeypatch.setattr("tapgate.links.ports._LINKS", tmp_path)
    # Only the main thread may handle signals.
    monkeypatch.setattr("mqtt_gateway.cli.readers.run", lambda work, **_: asyncio.run(work))
    async with simulate("jmy602c", pty=True) as module:
        device = await asyncio.to_thread(Path(module.port).readlink)
        (tmp_path / "by-path").mkdir()
        (link := tmp_path / "by-path" / "usb-0:1.2").symlink_to(device)
        probed = await asyncio.to_thread(CliRunner().invoke, app, ["probe", str(device)])
    assert f"port: {link}" in probed.output.splitlines()


async def test_probe_says_what_to_try():
    async with simulate("mut100", pty=True) as module:
        async with connected(parse_reader({"port": module.port, "model": "mut100"})):
            busy = await tapgate("probe", module.port)
        module.address = 2
        silent = await tapgate("probe", module.port, "--json")
        addressed = await tapgate("probe", module.port, "--address", 2)
    assert (busy[:2], silent[:2]) == ((1, ""), (1, ""))
    assert "is in use. Stop the other program" in busy.err
    assert "a MUT100 on RS485 needs its address" in silent.err
    assert addressed.out.startswith("model: mut100\nbaud: 19200\n")


async def test_run_command_keeps_the_card_from_one_step_to_the_next():
    async with simulate("jmy613") as module:
        module.present(card := office_card())
        card.blocks[4] = bytes(range(16))
        ran = await tapgate(
            *("run-command", "--port", module.port, "--model", "jmy613", "--json"),
            *("--command", "request_a", "--fields", "{skip_halted: false}", "--then"),
            f"[{{command: authenticate, fields: {{key_id: 0, block: 4, key: {OFFICE_KEY}}}}},"
            ' {"command": "read_block", "fields": {"block": 4}}]',
        )
    result = json.loads(ran.out)
    assert result["result"]["uid"] == ADA
    assert result["then"] == [None, "000102030405060708090A0B0C0D0E0F"]


async def test_run_command_cuts_the_link_only_when_confirmed():
    async with simulate("jmy602c") as module:
        command = ("run-command", "--port", module.port, "--command", "set_baud", "--fields")
        wrong = await tapgate(*command, "{baud: 9600}", "--yes")
        asked = await tapgate(*command, "{baud: 115200}")
        assert (wrong.code, asked.code, heard(module, "set_baud")) == (1, 1, [])
        confirmed = await tapgate(*command, "{baud: 115200}", "--yes")
    assert "fields.baud: expected one of 19200, 115200" in wrong.err
    assert "can cut the link" in asked.err
    assert "--yes" in asked.err
    assert (confirmed, module.baud) == ((0, "Done.\n", ""), 115200)
