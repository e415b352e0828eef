"""Files and a card as format 1 stored them. They never change: a later release must open them."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tapgate.actions.action import Channel
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA
from tests.support.fleet import WIRED, Member

# Every secret in there is made up.
STORED = Path(__file__).parents[1] / "formats" / "1"


@pytest.fixture
def card():
    issued = SimClassic(ADA)
    issued.blocks[:] = map(bytes.fromhex, (STORED / "card.eml").read_text().split())
    return issued


async def test_a_paired_gateways_folder(tmp_path, card):
    folder = shutil.copytree(STORED, tmp_path / "hall", ignore=shutil.ignore_patterns("vault.*"))
    with closing(sqlite3.connect(folder / "tapgate.db")) as database:
        database.executescript((STORED / "tapgate.sql").read_text())
    async with Member(tmp_path, "hall", WIRED, {}) as hall:
        [record] = (await hall.act("get_log", person="ada"))["records"]
        assert (record["event_type"], record["uid"]) == ("access_granted", ADA)
        assert (await hall.taps(card), hall.problems) == (["lockdown"], [])
        await hall.act("set_door_mode", mode="normal")
        assert await hall.taps(card, card) == ["access_granted", "uses_exhausted"]


@pytest.mark.parametrize("source", ["vault.json", "site-key.txt"])
async def test_the_site_key_and_a_card_that_it_issued(bench, tmp_path, card, source):
    if source == "vault.json":
        shutil.copy(STORED / source, tmp_path)
        await bench.restart()
    else:
        export = {"export": (STORED / source).read_text(), "passphrase": "made up for a test"}
        await bench.act("import_site_key", channel=Channel.SHELL, **export)
    bench.set_policy(
        {
            "doors": {"front": {"reader": "front", "require": "issued"}},
            "people": {"ada": {"cards": [ADA]}},
            "rules": [{"people": "ada", "doors": "front"}],
        }
    )
    await (await bench.reader("jmy504a")).tap(card, 1)
    assert bench.outcomes == ["access_granted"]
