"""`tapgate init`. It is only ever given simulated ports."""

import asyncio
import re
from pathlib import Path
from types import SimpleNamespace

from mqtt_gateway.cli.init import init
from mqtt_gateway.config import load_config
from tapgate.simulator import simulate
from tests.support.command import tapgate


def with_its_examples(path):
    """As its first line says. Prose starts with a capital letter or a backtick."""
    text = re.sub(r"(?m)^# (?=  |\w+:$)", "", path.read_text())
    path.with_name("broker-password").write_text("made-up\n")
    return load_config(path, lambda _: text.encode())


async def test_the_file_has_the_readers_that_answered(tmp_path, state_home):
    path, twin = tmp_path / "gateway.yaml", tmp_path / "twin"
    async with simulate("jmy602c", pty=True) as one, simulate("mut100") as two:
        twin.symlink_to(one.port)
        ports = (f"--port={at}" for at in (one.port, tmp_path / "absent", two.port, twin))
        done = await tapgate("init", path, *ports, "--id", '门: "1"', "--broker", "127.0.0.1")
    assert (done.code, done.out.count("Found"), done.err.count("Skipped")) == (0, 2, 1)
    assert f"{tmp_path}/absent" in done.err
    assert {entry.command for entry in (*one.heard, *two.heard)} <= {"read_info", "read_version"}
    assert path.stat().st_mode & 0o777 == 0o600
    assert (await tapgate("check", path))[::2] == (0, "")
    config = load_config(path)
    found = [(reader.port, reader.model) for reader in config.readers.values()]
    assert found == [(one.port, "jmy602c"), (two.port, "mut100")]
    assert (config.id, config.mqtt.host) == ('门: "1"', "127.0.0.1")
    assert config.state_dir == state_home / "tapgate" / config.id
    assert not config.policy.doors
    assert with_its_examples(path).policy.doors["front"].readers == ("reader1",)


async def test_with_nothing_found_the_file_is_good_and_shows_what_to_add(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = await tapgate("init", "--port", tmp_path / "absent")
    assert (done.code, "none answered" in done.out) == (0, True)
    assert (await tapgate("check", "gateway.yaml"))[::2] == (0, "")
    config = with_its_examples(Path("gateway.yaml"))
    assert (list(config.readers), config.mqtt.password) == (["reader1"], "made-up")
    assert len(config.policy.rules) == 1


async def test_without_a_port_it_probes_those_that_the_system_lists(tmp_path, monkeypatch):
    # Only the main thread may handle signals.
    monkeypatch.setattr("mqtt_gateway.cli.init.run", lambda work, **_: asyncio.run(work))
    async with simulate("jmy602c") as module:
        listed = [SimpleNamespace(device=module.port)]
        monkeypatch.setattr("serialx.list_serial_ports", lambda: listed)
        await asyncio.to_thread(init, path := tmp_path / "gateway.yaml")
    assert load_config(path).readers["reader1"].port == module.port


async def test_it_refuses_before_it_probes_and_overwrites_nothing(tmp_path):
    (old := tmp_path / "old.yaml").write_text("mine")
    (link := tmp_path / "link.yaml").symlink_to(new := tmp_path / "new.yaml")
    async with simulate("jmy602c") as module:
        for arguments, words in [
            ([old], "never replaces"),
            ([link], "never replaces"),
            ([tmp_path / "nowhere" / "new.yaml"], "its folder is missing"),
            ([new, "--id", "a/b"], "id: this id becomes part of MQTT topics"),
            ([new, "--broker", "broker.local:1883"], "broker: expected a host name"),
            ([new, "--port", " "], "port: expected a port"),
        ]:
            done = await tapgate("init", *arguments, "--port", module.port)
            assert (done.code, words in done.err) == (1, True), done.err
    assert (old.read_text(), new.exists(), list(module.heard)) == ("mine", False, [])
