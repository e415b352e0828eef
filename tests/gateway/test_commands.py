"""The `tapgate` command, as a process."""

import importlib.util
import json
import re

from tapgate.simulator import simulate
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA, OFFICE_KEY, office_card
from tests.support.command import running, tapgate
from tests.support.gateway import write_gateway_file

DATA = "00112233445566778899AABBCCDDEEFF"


def test_these_tests_run_without_home_assistant():
    assert importlib.util.find_spec("homeassistant") is None


async def test_check(tmp_path):
    path = write_gateway_file(tmp_path, "/dev/made-up", 1883)
    assert (await tapgate("check", path))[::2] == (0, "")
    assert not (tmp_path / "state").exists()
    path.write_text(path.read_text().replace("unlock_seconds", "unlock_second"))
    for command in ("check", "run"):
        code, _, error = await tapgate(command, path)
        assert code == 1
        assert "line 15: doors.front.unlock_second: unknown option" in error
    assert "No such file" in (await tapgate("check", tmp_path / "nowhere.yaml")).err


async def test_card_actions():
    async with simulate("mut100", pty=True) as module:
        module.present(office_card())
        where = ("--port", module.port, "--model", "mut100", "--block", 4)
        written = await tapgate("write-block", *where, "--key", OFFICE_KEY, "--data", DATA)
        assert written == (0, f"uid: {ADA}\n", "")
        read = await tapgate("read-block", *where, "--key", OFFICE_KEY, "--json")
        assert json.loads(read.out) == {"uid": ADA, "data": DATA}
        refused = await tapgate("read-block", *where, "--json")
        assert refused[:2] == (1, "")
        assert refused.err.startswith("Error (wrong_key): ")
        blank = await tapgate("read-ndef", *where[:4])
        assert blank.out == f"uid: {ADA}\nrecords: none\n"


async def test_a_missing_port_says_what_to_try(tmp_path):
    code, _, error = await tapgate("scan", "--port", tmp_path / "tty", "--model", "mut100")
    assert (code, error.count("\n")) == (1, 1)
    assert "/dev/serial/by-id" in error


async def test_scan_shows_a_card_that_already_lies_there():
    async with simulate("jmy504a") as module:
        module.present(SimClassic(ADA, "4k"))
        scan = await tapgate("scan", "--port", module.port, "--model", "jmy504a", "--count", 1)
    assert scan.out.split()[1:] == [ADA, "mifare_classic_4k"]


async def test_a_card_presented_by_hand_is_scanned():
    async with running("simulate", "jmy504a") as simulator:
        await simulator.says("help, quit")
        port = re.search(r"is on (\S+)", simulator.output)[1]
        async with running("scan", "--port", port, "--model", "jmy504a", "--json") as scan:
            await scan.says("Scanning")
            simulator.type("tap nobody")
            await simulator.says("nobody is no card or UID")
            simulator.type("put 04:11:22:33:44:55:66")
            await scan.says('"uid": "04-11-22-33-44-55-66"')
            simulator.type("unplug")
            await scan.says("is offline")
        simulator.type("quit")
        assert await simulator.process.wait() == 0


async def test_demo(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    async with running("demo") as demo:
        await demo.says("tapgate/demo/status  online")
        demo.type("tap copy")
        await demo.says('"reason": "proof_failed"')
        assert "UNLOCK" not in demo.output
        demo.type("tap ada")
        await demo.says("demo/lock/set  UNLOCK")
        await demo.says("demo/lock/set  LOCK")
    assert demo.process.returncode == 0
    assert list(tmp_path.iterdir()) == []
