"""`tapgate dump`, `restore`, `inspect` and `simulate --card`, as processes."""

import json
import re

from tapgate.dumps.files import load_dump, save_dump
from tapgate.simulator import simulate
from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA, OFFICE_KEY, STRANGER
from tests.support.command import running, tapgate
from tests.support.dumps import SECRET_A, SECRET_B, dump_of, filled_card


async def test_dump_then_restore(tmp_path):
    source, target = filled_card(ADA, "mini"), SimClassic(STRANGER)
    source.set_sector(4, OFFICE_KEY)
    target.set_sector(3, OFFICE_KEY)
    path = tmp_path / "card.nfc"
    async with simulate("jmy635", timing=False) as module:
        where = ("--port", module.port, "--model", "jmy635")
        module.present(source)
        dumped = await tapgate("dump", *where, "--key", SECRET_A, "--key", SECRET_B, path)
        assert (dumped.code, dumped.out.splitlines()[-1]) == (0, "unknown_sectors: 4")
        assert load_dump(path).rows[:16] == dump_of(source).rows[:16]
        module.remove()
        module.present(target)
        again = await tapgate("dump", *where, path)
        assert (again.code, "exists" in again.err) == (1, True)
        restored = await tapgate("restore", *where, "--json", path)
    assert target.blocks[1:12] == source.blocks[1:12]
    result = json.loads(restored.out)
    assert (restored.code, result["complete"]) == (1, False)
    assert {row["code"]: row["blocks"] for row in result["skipped"]} == {
        "uid": [0],
        "unknown": [16, 17, 18, 19],
        "no_key": [12, 13, 14, 15],
    }


async def test_a_dump_is_simulated_and_inspected(tmp_path):
    save_dump(dump_of(filled_card(ADA, "mini")), path := tmp_path / "card.mct")
    async with running("simulate", "jmy504a", "--card", path) as simulator:
        await simulator.says("lies on it")
        port = re.search(r"is on (\S+)", simulator.output)[1]
        shown = await tapgate("inspect", "--port", port, "--model", "jmy504a", "--key", SECRET_A)
    rows = [" ".join(line.split()) for line in shown.out.splitlines()]
    assert "decimal: 1664103101" in rows
    assert "1 DDDT AB B - - B #1 ? b_writes" in rows
    assert SECRET_A not in shown.out
