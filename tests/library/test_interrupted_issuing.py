"""A mishap at every step of a card's life: no ruined card, no lock-out and no false alarm."""

import pytest

from tapgate.cards.issued import Failed, Genuine, Kind
from tapgate.errors import TapgateError
from tapgate.simulator.cards.card import Nak
from tapgate.simulator.cards.classic import SimClassic
from tests.support.interruptions import MISHAPS, at_every_step
from tests.support.issuing import BLANK, PAIRS, ROTATED, UID, Desk, copy_of, memory

# A change has many steps, and every mishap on every pair would take most of a minute.
CHANGES = [
    ("jmy504a", Kind.CLASSIC, ["card pulled", "reply lost"]),
    ("mut100", Kind.CLASSIC, ["card pulled", "reply lost"]),
    ("jmy602c", Kind.CLASSIC, ["card swapped"]),
    ("jmy613", Kind.CLASSIC, ["card pulled and put back"]),
    ("jmy635", Kind.CLASSIC, ["card pulled"]),
    ("jmy613", Kind.DESFIRE, ["card pulled", "reply lost"]),
    ("jmy504a", Kind.NTAG424, ["card pulled", "reply lost"]),
]


class Life:
    """For each stage, how it is run on a card, and what must hold of the card afterwards."""

    def __init__(self, desk, blank):
        self.desk = desk
        self.blank = blank
        self.used = copy_of(blank)

    async def begin(self, taps=1):
        self.issued = await self.desk.issue(self.used)
        for _ in range(taps):
            self.issued = await self.desk.use(self.used, self.issued)

    def card_before(self, stage):
        return copy_of(self.blank if stage == "issue" else self.used)

    def run(self, stage):
        match stage:
            case "issue":
                return self.desk.issue(None)
            case "tap":
                return self.desk.prove(None, self.issued)
            case "reissue":
                return self.desk.issue(None, ROTATED, self.issued)
        return self.desk.reset(None, previous=self.issued)

    async def check(self, stage, card, outcome):
        desk, broke_off = self.desk, isinstance(outcome, TapgateError)
        if broke_off:
            assert outcome.code in ("card_left", "write_failed"), outcome
        if stage == "tap":
            assert isinstance(outcome, Genuine | Failed), outcome
            await desk.use(card, outcome.issued if isinstance(outcome, Genuine) else self.issued)
        elif stage == "reset":
            assert broke_off or memory(card) == memory(self.blank)
            assert isinstance(await desk.prove(copy_of(card), self.issued), Genuine | Failed)
            await desk.reset(card)
            assert memory(card) == memory(self.blank)
        else:
            if stage == "reissue":
                await desk.use(copy_of(card), self.issued, ROTATED)
            if broke_off:
                undone = copy_of(card)
                await desk.reset(undone, ROTATED)
                assert memory(undone) == memory(self.blank)
                outcome = await desk.issue(card, ROTATED)
            await desk.use(card, outcome, ROTATED)


async def interrupt(bench, model, kind, stage, mishaps):
    life = Life(await Desk.on(bench, model), BLANK[kind](UID))
    await life.begin()
    checked = []
    for mishap in mishaps:
        async for card, outcome in at_every_step(
            bench,
            life.desk.module,
            mishap,
            lambda: life.card_before(stage),
            lambda: life.run(stage),
        ):
            if mishap.startswith("reply"):
                assert not isinstance(outcome, TapgateError | Failed), outcome
            # Many steps leave the same state behind.
            if (state := (memory(card), type(outcome))) not in checked:
                checked.append(state)
                await life.check(stage, card, outcome)


@pytest.fixture(autouse=True)
def _one_serial(monkeypatch):
    monkeypatch.setattr("time.time", lambda: 1_800_000_000)


@pytest.mark.parametrize(("model", "kind"), PAIRS)
async def test_a_tap(bench, model, kind):
    await interrupt(bench, model, kind, "tap", MISHAPS)


@pytest.mark.parametrize("stage", ["issue", "reissue", "reset"])
@pytest.mark.parametrize(("model", "kind", "mishaps"), CHANGES)
async def test_a_change(bench, model, kind, stage, mishaps):
    await interrupt(bench, model, kind, stage, mishaps)


class TearingClassic(SimClassic):
    """Leaves the field in the middle of its nth write to a data block, which is left garbled."""

    module = None
    writes_left = -1

    def write(self, block, data):
        if block % 4 != 3:
            self.writes_left -= 1
            if self.writes_left == -1:
                self.blocks[block] = data[:8] + b"\xff" * 8
                self.module.remove()
                raise Nak
        super().write(block, data)


@pytest.mark.parametrize("taps", [1, 2], ids=["second slot newest", "first slot newest"])
async def test_torn_writes(bench, taps):
    life = Life(await Desk.on(bench, "jmy504a"), TearingClassic(UID))
    await life.begin(taps)
    for stage, writes in {"issue": 1, "tap": 1, "reissue": 1, "reset": 3}.items():
        for write in range(writes):
            card = life.card_before(stage)
            card.module, card.writes_left = life.desk.module, write
            card.module.remove()
            card.module.present(card)
            try:
                outcome = await life.run(stage)
            except TapgateError as error:
                outcome = error
            assert isinstance(outcome, TapgateError | Failed)
            await life.check(stage, card, outcome)
