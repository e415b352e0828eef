"""Past each limit in docs/limits.md, the refusal is quick and small."""

import json
import subprocess
import sys
from pathlib import Path

REFUSALS = {
    "file size": "larger than the limit of 16,777,216 bytes",
    "file nesting": "nested deeper than the limit of 20",
    "file aliases": "more than the limit of 2,000,000 values",
    "secret size": "larger than the limit of 4,096 bytes",
    "policy nesting": "nested deeper than the limit of 20",
    "policy values": "more than the limit of 2,000,000 values",
    "policy text": "more than the limit of 16,777,216 characters",
    "schedule lines": "more than the limit of 2,000 lines",
    "rule pairs": "more than the limit of 1,000,000 pairs",
    "sheet size": "16,000,000",
    "sheet lines": "200,000",
    "sheet columns": "200 columns",
    "dump size": "larger than the limit of 500,000 bytes",
    "dump nesting": "nested too deeply",
    "key export": "longer than 200,000 characters",
    "request size": "1: request: larger than the limit of 16384 bytes",
    "request nesting": "1: request: expected a JSON object",
    "request flood": "201: More than 200 requests came in a second",
    "link frames": "10001 refused, 1 answered",
}


def test_past_each_limit_the_refusal_fits_under_a_cap_on_memory_and_time(tmp_path):
    command = [sys.executable, "-m", "tests.support.past_limits", tmp_path]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    refusals = json.loads(done.stdout)
    assert refusals.keys() == REFUSALS.keys()
    assert {name: said for name, said in refusals.items() if REFUSALS[name] not in said} == {}
