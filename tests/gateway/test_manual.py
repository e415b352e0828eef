"""The examples in the gateway's pages of the manual."""

import re
import shlex
from pathlib import Path

import typer

from mqtt_gateway.cli.app import app
from mqtt_gateway.config import load_config
from tapgate.access.decision import Denial
from tapgate.access.door_events import Happening, Mode
from tapgate.access.people import FIELDS
from tests.support.bench import OFFICE_KEY
from tests.support.certificates import make_certificates

DOCS = Path(__file__).parents[2] / "docs"
POLICY_PAGES = ("policy.md", "audit-log.md")
# What an example of one section leaves out.
REST = {"readers": "{front: {port: /dev/made-up}}", "mqtt": "{host: broker.local}"}


def examples(language, pages=("gateway.md", "mqtt.md")):
    text = "".join((DOCS / page).read_text() for page in pages)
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


def test_each_example_of_a_policy_is_a_good_one(tmp_path):
    readers = "{front: {port: /dev/made-up}, hall: {port: /dev/made-up-too}}"
    rest = f"readers: {readers}\nmqtt: {REST['mqtt']}\nkeys: {{office: {OFFICE_KEY}}}\n"
    path = tmp_path / "gateway.yaml"
    for example in examples("yaml", POLICY_PAGES):
        path.write_text(example + rest)
        assert all("nobody is in group" in str(warning) for warning in load_config(path).warnings)


def test_the_manual_names_each_reason_mode_field_and_door_event():
    policy, log = ((DOCS / page).read_text() for page in POLICY_PAGES)
    assert [name for name in (*Denial, *Mode, *FIELDS) if f"`{name}`" not in policy] == []
    assert [name for name in Happening if f"`{name}`" not in log] == []


def test_each_command_exists_with_its_options():
    commands = typer.main.get_command(app).commands
    scripts = [*examples("sh"), *examples("sh", POLICY_PAGES)]
    lines = re.findall("^tapgate (.*)", "".join(scripts), re.MULTILINE)
    assert lines
    for line in lines:
        name, *words = shlex.split(line.partition(" > ")[0], comments=True)
        assert commands[name].make_context(name, words).params["file"]
