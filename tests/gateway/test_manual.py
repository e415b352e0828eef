"""The manual's links, commands and gateway files."""

import asyncio
import re
import shlex
from contextlib import AsyncExitStack

import typer

from mqtt_gateway.cli.app import app
from mqtt_gateway.config import load_config
from tapgate.access.decision import Denial
from tapgate.access.door_events import Happening, Mode
from tapgate.access.people import FIELDS
from tapgate.simulator import simulate
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA, OFFICE_KEY
from tests.support.certificates import make_certificates
from tests.support.command import running, tapgate
from tests.support.manual import DOCS, PAGES, examples

GATEWAY_PAGES = ("gateway.md", "mqtt.md", "many-doors.md", "readers.md")
POLICY_PAGES = ("policy.md", "audit-log.md")
# What an example of one section leaves out.
REST = {"readers": "{front: {port: /dev/made-up}}", "mqtt": "{host: broker.local}"}


def test_each_yaml_example_is_a_good_file(tmp_path, monkeypatch):
    make_certificates(tmp_path)
    monkeypatch.setenv("BROKER_PASSWORD", "made-up")
    (tmp_path / "secrets").mkdir()
    (tmp_path / "secrets/office.key").write_text(f"{OFFICE_KEY}\n")
    path = tmp_path / "gateway.yaml"
    for example in examples("yaml", GATEWAY_PAGES):
        if "accepter:" in example:  # That one is for ser2net.
            continue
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


def commands_in(*pages):
    script = "".join(examples("sh", *pages)).replace("\\\n", " ")
    lines = re.findall("^tapgate (.*)", script, re.MULTILINE)
    return [shlex.split(line.partition(" > ")[0], comments=True) for line in lines]


def test_each_command_exists_with_its_options(monkeypatch):
    monkeypatch.setenv("TAPGATE_PASSPHRASE", "made-up and long")
    commands = typer.main.get_command(app).commands
    lines = commands_in()
    assert len(lines) > 30
    for words in lines:
        name, *rest = words[2:] if words[0] == "--trace" else words
        assert commands[name].make_context(name, rest).params


async def test_getting_started_ends_with_a_card_that_gets_in(tmp_path, monkeypatch):
    page = ("getting-started.md",)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TAPGATE_PASSPHRASE", "made-up and long")
    (tmp_path / "people.csv").write_text(*examples("csv", page))
    async with simulate("jmy504a") as module, AsyncExitStack() as stack:
        # No GPIO chip is at hand, and a door without a lock decides all the same.
        file = re.sub(r"    lock: .*\n", "", *examples("yaml", page))
        (tmp_path / "gateway.yaml").write_text(file.replace("/dev/ttyUSB0", f'"{module.port}"'))
        module.present(card := SimClassic(ADA))
        for words in commands_in(page):
            words = [module.port if word == "/dev/ttyUSB0" else word for word in words]
            if words[0] in ("run", "scan"):
                gateway = await stack.enter_async_context(running(*words))
                await gateway.says("is running" if words[0] == "run" else ADA)
                if words[0] == "scan":
                    await stack.aclose()
                continue
            if words[0] == "issue-card":
                while "front: online" not in (await tapgate("get-status", "gateway.yaml")).out:
                    pass
            assert (done := await tapgate(*words)).code == 0, done.err
        module.remove()
        await asyncio.sleep(0.7)
        module.present(card)
        await gateway.says("event_type=access_granted")


def test_each_link_leads_to_a_file_and_a_heading():
    def anchors(page):
        headings = re.findall("^#+ (.*)", page.read_text(), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}

    broken = []
    for page in PAGES:
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / file if file else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append((page.name, file, anchor))
    assert broken == []
