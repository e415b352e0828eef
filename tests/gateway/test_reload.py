"""Editing the gateway's files while it runs, by hand and through actions."""

import asyncio
from contextlib import asynccontextmanager

import pytest

from mqtt_gateway.cli.site_actions import perform_on_site
from mqtt_gateway.gateway import run_gateway
from mqtt_gateway.last_good import load_or_recall
from mqtt_gateway.state_dir import leave_signpost
from tapgate.actions import ACTIONS
from tapgate.files import BadFile
from tapgate.simulator import simulate
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA, STRANGER
from tests.support.errors import fails
from tests.support.gateway import edit, errors_of, logged, tap
from tests.support.waiting import until

PEOPLE = f"Name;Cards;Groups;Room\r\nAda;{ADA};family;Süd\r\nBob;AA-BB-CC-DD;family;\r\n"
FILE = """\
state_dir: state
readers: {}
doors:
  front: {}
people: people.csv
rules:
  - {groups: [family], doors: [front]}
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "people.csv").write_bytes(PEOPLE.encode("utf-16"))
    (tmp_path / "gateway.yaml").write_text(FILE)
    return tmp_path / "gateway.yaml"


@asynccontextmanager
async def started(path):
    """As `tapgate run` does it."""
    config, mistake = load_or_recall(path)
    async with run_gateway(config, mistake) as gateway:
        leave_signpost(path, config.state_dir)
        yield gateway.site


async def shell(path, action, **fields):
    return await perform_on_site(ACTIONS[action], path, fields)


async def reason(path, card=ADA):
    return (await shell(path, "decide", door="front", card=card))["reason"]


async def test_a_change_takes_effect_by_itself_and_drops_no_reader(path):
    async with simulate("jmy504a") as module, simulate("jmy504a") as other:
        front = f"readers:\n  front: {{port: '{module.port}', model: jmy504a}}"
        edit(path, "readers: {}", front)
        edit(path, "front: {}", "front: {reader: front}")
        async with started(path) as site:
            await (reader := site.readers["front"]).first_attempt()
            online = []
            reader.events.subscribe(lambda _: online.append(reader.online))
            back = f"\n  back: {{port: '{other.port}', model: jmy504a}}"
            edit(path, front, front + back)
            await until(lambda: "back" in site.readers and site.readers["back"].online)
            # As an editor saves: to a new file, which then takes the old one's name.
            path.with_name("draft").write_text(f"Name,Cards,Groups\nAda,{STRANGER},family\n")
            path.with_name("draft").replace(path.with_name("people.csv"))
            edit(path, back, "")
            await until(lambda: "back" not in site.readers and len(site.policy.people) == 1)
            assert await tap(module, site, SimClassic(ADA)) == "unknown_card"
            assert site.readers["front"] is reader
            assert set(online) == {True}
            assert [r["by"] for r in await logged(site, "policy_changed")] == ["file", "file"]


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("gateway.yaml", FILE.replace("doors: [front]", "doors: [frnt]"), "line 7"),
        ("gateway.yaml", "", "readers: required"),
        ("gateway.yaml", None, "No such file"),
        ("people.csv", "Name,Cards\nAda,3.41E+09\n", "people.csv: line 2"),
        ("people.csv", "", "people.csv"),
    ],
)
async def test_a_bad_edit_keeps_the_last_good_policy_through_a_restart(
    path, capsys, name, content, words
):
    broken = path.with_name(name)
    async with started(path) as site:
        await shell(path, "remove_person", person="bob")
        good = broken.read_bytes()
        broken.unlink() if content is None else broken.write_text(content)
        assert await reason(path) is None
        assert errors_of(site) == ["bad_policy"]
        assert words in capsys.readouterr().err
    assert await reason(path) is None
    assert "last good policy" in capsys.readouterr().err
    async with started(path) as site:
        assert errors_of(site) == ["bad_policy"]
        assert (await reason(path), await reason(path, "AA-BB-CC-DD")) == (None, "unknown_card")
        with fails("invalid", words):
            await shell(path, "set_person", person="eve")
        assert errors_of(site) == ["bad_policy"]
        broken.write_bytes(good)
        await shell(path, "get_status")
        assert errors_of(site) == []
        assert len(await logged(site, "policy_changed")) == 1


async def test_a_copy_that_cannot_be_written_is_a_problem_and_a_damaged_one_is_not_used(path):
    copy = path.with_name("state") / "last-good.json"
    copy.mkdir(parents=True)
    async with started(path) as site:
        assert errors_of(site) == ["no_last_good"]
    copy.rmdir()
    async with started(path) as site:
        assert errors_of(site) == []
    assert copy.stat().st_mode & 0o777 == 0o600
    edit(path, "rules", "rulez")
    whole = copy.read_text()
    for damaged in (whole[:-20], "[]", whole.replace('"version": 1', '"version": 2')):
        copy.write_text(damaged)
        with pytest.raises(BadFile, match="rulez"):
            load_or_recall(path)


async def test_an_edit_while_it_was_stopped_is_recorded(path):
    for _ in range(2):
        async with started(path) as site:
            assert await logged(site, "policy_changed") == []
    edit(path, "[family]", "[staff]")
    async with started(path) as site:
        assert [r["changed"] for r in await logged(site, "policy_changed")] == [["rules"]]


async def test_a_new_state_folder_needs_a_restart_and_the_copy_does_not_go_stale(path):
    async with started(path) as site:
        edit(path, "state_dir: state", "state_dir: elsewhere")
        await shell(path, "remove_person", person="ada")
        assert errors_of(site) == ["needs_restart"]
    edit(path, "rules", "rulez")
    for _ in range(2):
        async with started(path) as site:
            assert list(site.policy.people) == ["bob"]


async def test_actions_edit_the_csv_and_leave_the_rest_of_it(path):
    async with started(path) as site:
        await asyncio.gather(
            shell(path, "set_person", person="bob", disabled=True),
            shell(path, "add_card", person="ada", card=STRANGER),
        )
        await shell(path, "mark_card_lost", card=ADA)
        before = path.with_name("people.csv").read_bytes()
        with fails("invalid", "belongs to"):
            await shell(path, "set_person", person="eve", cards=[STRANGER])
        assert path.with_name("people.csv").read_bytes() == before
        assert len(await logged(site, "policy_changed")) == 3
    reasons = [await reason(path, card) for card in (STRANGER, ADA, "AA-BB-CC-DD")]
    assert reasons == [None, "disabled", "disabled"]
    heading, ada, _ = before.decode("utf-16").split("\r\n", 2)
    assert heading.startswith("Name;Cards;Groups;Room;")
    assert ";family;Süd;" in ada
    assert path.read_text() == FILE


async def test_people_in_the_yaml_file_are_not_rewritten(path):
    edit(path, "people.csv", "{ada: {}}")
    async with started(path):
        with fails("refused", "people: people.csv"):
            await shell(path, "add_card", person="ada", card=ADA)


async def test_a_shell_needs_no_secrets_and_reaches_only_its_own_files_gateway(path, monkeypatch):
    deep = "state_dir: " + "deep/" * 30
    twin = path.with_name("twin.yaml")
    twin.write_text(FILE.replace("state_dir: state", deep))
    edit(path, "state_dir: state", f"{deep}\nkeys: {{office: !env OFFICE}}")
    monkeypatch.setenv("OFFICE", "7C19E04BD2A6")
    async with started(path):
        # A shell in this process shares the gateway's environment, so let it read its file first.
        await shell(path, "get_status")
        monkeypatch.delenv("OFFICE")
        assert await shell(path, "unlock", door="front") == {}
        with fails("not_running", "twin.yaml"):
            await shell(twin, "unlock", door="front")
