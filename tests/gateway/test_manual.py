"""The examples in the gateway's pages of the manual."""

import re
import shlex
from pathlib import Path

import typer

from mqtt_gateway.cli.app import app
from mqtt_gateway.config import load_config
from tests.support.bench import OFFICE_KEY
from tests.support.certificates import make_certificates

DOCS = Path(__file__).parents[2] / "docs"
# What an example of one section leaves out.
REST = {"readers": "{front: {port: /dev/made-up}}", "mqtt": "{host: broker.local}"}


def examples(language):
    text = "".join((DOCS / page).read_text() for page in ("gateway.md", "mqtt.md"))
    found = re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert found
    return found


def test_each_yaml_example_is_a_good_file(tmp_path, monkeypatch):
    make_certificates(tmp_path)
    monkeypatch.setenv("BROKER_PASSWORD", "made-up")
    (tmp_path / "secrets").mkdir()
    (tmp_path / "secrets/office.key").write_text(f"{OFFICE_KEY}\n")
    path = tmp_path / "gateway.yaml"
    for example in examples("yaml"):
        rest = (f"{name}: {REST[name]}\n" for name in REST if f"\n{name}:" not in f"\n{example}")
        path.write_text(example + "".join(rest))
        assert load_config(path).warnings == ()


def test_each_command_exists_with_its_options():
    commands = typer.main.get_command(app).commands
    lines = re.findall("^tapgate (.*)", "".join(examples("sh")), re.MULTILINE)
    assert lines
    for line in lines:
        name, *words = shlex.split(line.partition(" > ")[0], comments=True)
        assert commands[name].make_context(name, words).params["file"]
