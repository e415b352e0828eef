"""A short fault run on each model, and proof that each of its checks can fail."""

import pytest

from tapgate.access import doors
from tapgate.access.journal import Journal
from tapgate.access.latch import Latches
from tapgate.access.passages import Passages
from tapgate.readers import reader
from tapgate.readers.line import Line
from tests.faults import troubles
from tests.faults.stint import Stint

FAULTS = {*troubles.LINE, *troubles.MODULE, *troubles.SURROUNDINGS, *troubles.RESTARTS}


async def test_a_short_run_meets_every_fault_and_breaks_no_rule(tmp_path, model):
    witness = await Stint(model, model in ("jmy504a", "mut100"), seed=1).run(tmp_path, 36)
    assert witness.breaches == []
    assert (witness.counts["taps"], witness.counts["openings"] >= 12) == (36, True)
    assert all(witness.counts[f"rounds with {f.__name__}"] for f in FAULTS - {troubles.clean})


def believe_every_reply(patch):
    patch.setattr(Line, "is_noisy", False)
    return troubles.garbled_replies


def skip_the_proof(patch):
    async def proved(*_):
        return None

    patch.setattr(doors, "_prove", proved)
    return troubles.clean


def drop_records(patch):
    write = Journal.write
    patch.setattr(Journal, "write", lambda self, _, *rest, **how: write(self, None, *rest, **how))
    return troubles.clean


def forget_released_locks(patch):
    patch.setattr(Latches, "_recover", lambda self: None)
    return troubles.kill_while_unlocked


def give_up_on_a_port(patch):
    patch.setattr(reader, "_RETRY_SECONDS", 1e6)
    return troubles.vanishing_port


def keep_every_passage(patch):
    kept, let_through = [], Passages.let_through

    def leaking(*arguments):
        kept.append([object() for _ in range(500)])
        return let_through(*arguments)

    patch.setattr(Passages, "let_through", leaking)
    return troubles.clean


@pytest.mark.parametrize(
    ("sabotage", "rule"),
    [
        (believe_every_reply, "a scan without a tap"),
        (skip_the_proof, "an opening without a valid tap"),
        (drop_records, "an opening without a record"),
        (forget_released_locks, "a door left unlocked"),
        (give_up_on_a_port, "a reader left dead"),
        (keep_every_passage, "memory that grows"),
    ],
)
async def test_the_run_notices_a_product_that_is_broken_on_purpose(
    tmp_path, monkeypatch, sabotage, rule
):
    fault = sabotage(monkeypatch)
    for deck in ("LINE", "MODULE", "SURROUNDINGS", "RESTARTS"):
        monkeypatch.setattr(troubles, deck, (fault if deck == "LINE" else troubles.clean,))
    taps = 600 if sabotage is believe_every_reply else 24
    witness = await Stint("jmy613", True, seed=1).run(tmp_path, taps)
    assert witness.breaches[0][0] == rule
