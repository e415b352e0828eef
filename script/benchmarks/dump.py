"""A dump of a 1K card, against the wire and card time of each model's best commands."""

import asyncio
import statistics
from collections.abc import AsyncIterator, Sequence
from typing import NamedTuple

from tapgate.cards.keys import Key
from tapgate.dumps.dump import known
from tapgate.dumps.reading import read_card
from tapgate.readers.models import MODELS, parse_reader
from tapgate.readers.reader import connected
from tapgate.simulator import simulate
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.modules.module import Module

from . import Figure
from ._simulator import precise_runner

_RUNS = 5
_SECTORS = 16
_KEYS = ("A1A1A1A1A1A1", "B2B2B2B2B2B2")
# The bytes of a request's and a reply's frames together, apart from their data.
_FRAMING = {"jmy504a": 10, "jmy602c": 6, "jmy635": 6, "jmy613": 21, "mut100": 9}


class _Best(NamedTuple):
    """Seconds to select a card, to read a sector, and to prove a second key."""

    select: float
    sector: float
    second_key: float


def _best(model: str, module: Module) -> _Best:
    """From the manuals' frames, and not from what the drivers send."""
    request, authenticate, read, _ = module.times

    def command(sent: int, received: int, card_seconds: float) -> float:
        return (_FRAMING[model] + sent + received) * 10 / module.baud + card_seconds

    if model == "mut100":
        key, block = command(12, 0, authenticate), command(2, 16, read)
        three_at_once = command(7, 52, request + authenticate + 3 * read)
        return _Best(command(0, 4, request), min(key + 4 * block, three_at_once + block), key)
    select = command(1, 7, request)
    if model == "jmy613":
        key = command(8, 0, authenticate)
        return _Best(select, key + 4 * command(1, 16, read), key)
    # The JMY602C's command for four blocks needs no count. None of these only authenticates.
    sector = command(8 if model == "jmy602c" else 9, 64, authenticate + 4 * read)
    return _Best(select, sector, command(8, 16, authenticate + read))


async def _runs(model: str, module: Module, card: SimClassic, keys: Sequence[str]) -> list[float]:
    module.remove()
    module.present(card)
    clock = asyncio.get_running_loop().time
    runs = []
    async with connected(parse_reader({"port": module.port, "model": model})) as reader:
        for _ in range(_RUNS):
            await asyncio.sleep(0.1)  # Scanning has resumed, as it has before any dump.
            started = clock()
            async with reader.sitting() as sitting:
                dump = await read_card(sitting, [Key.parse(key) for key in keys])
            runs.append(clock() - started)
            if [known(row) for row in dump.rows] != card.blocks:
                raise RuntimeError(f"The {model} gave a wrong dump.")
    return runs


async def _figures() -> AsyncIterator[Figure]:
    blank, keyed = SimClassic("BD-32-30-63"), SimClassic("BD-32-30-63")
    for sector in range(_SECTORS):
        keyed.set_sector(sector, *_KEYS, "787788")
    for model in sorted(MODELS):
        async with simulate(model, pty=True) as module:
            best = _best(model, module)
            for name, card, keys in (("blank card", blank, ()), ("two keys", keyed, _KEYS)):
                floor = best.select + _SECTORS * (best.sector + (best.second_key if keys else 0))
                runs = await _runs(model, module, card, keys)
                # Other work on the machine only ever adds time, to the simulated module too.
                seconds, median = min(runs), statistics.median(runs)
                yield Figure(
                    f"1K dump, {model}, {name}",
                    seconds / floor,
                    "x",
                    at_most=1.3,
                    note=f"{seconds * 1000:.0f} ms, median {median * 1000:.0f}; "
                    f"best commands {floor * 1000:.0f} ms",
                )


def _measure_precisely() -> list[Figure]:
    async def collect() -> list[Figure]:
        return [figure async for figure in _figures()]

    with precise_runner() as runner:
        return runner.run(collect())


async def measure() -> AsyncIterator[Figure]:
    for figure in await asyncio.to_thread(_measure_precisely):
        yield figure
