"""Made-up dumps, and reading and restoring them on a bench."""

from tapgate.cards.identity import CardType
from tapgate.cards.keys import Key
from tapgate.dumps.dump import Dump, row_of
from tapgate.dumps.reading import read_card
from tapgate.dumps.report import Report
from tapgate.dumps.restoring import restore
from tapgate.simulator.cards.classic import SimClassic

SECRET_A, SECRET_B = "A1A1A1A1A1A1", "B2B2B2B2B2B2"


def filled_card(uid, size="1k"):
    """Every data block holds its own number, and sector 1 has keys of its own."""
    card = SimClassic(uid, size)
    for n, block in enumerate(card.blocks):
        if not any(block):
            card.blocks[n] = bytes([n]) * 16
    card.set_sector(1, SECRET_A, SECRET_B, "787788")
    return card


def dump_of(card, only=None):
    """A simulated card's true memory, or else nothing but these rows."""
    memory = card.blocks if isinstance(card, SimClassic) else card.pages
    rows = [row_of(row if only is None else only.get(n), len(row)) for n, row in enumerate(memory)]
    return Dump.of(CardType.from_sak(card.sak), rows, card.uid, card.atqa, card.sak)


def forgetting(dump, parts):
    """With these rows unknown, each from one byte up to another."""
    rows = [list(row) for row in dump.rows]
    for n, (start, stop) in parts.items():
        rows[n][start:stop] = [None] * (stop - start)
    return Dump(dump.card, tuple(map(tuple, rows)))


async def read_with(bench, *keys):
    async with bench.site.readers["front"].sitting() as sitting:
        return await read_card(sitting, [*map(Key.parse, keys)])


async def restore_with(bench, dump, *keys, report=None, confirm=False):
    report = report or Report()
    async with bench.site.readers["front"].sitting() as sitting:
        await restore(sitting, dump, [*map(Key.parse, keys)], report, confirm=confirm)
    return report
