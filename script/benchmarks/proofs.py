"""From an issued card entering the field to the verdict on it, on each model."""

import asyncio
import random
import statistics
from collections.abc import AsyncIterator, Callable, Mapping

from tapgate.cards.issued import Genuine, Kind, SiteKey, issue, prove
from tapgate.readers.models import MODELS, parse_reader
from tapgate.readers.reader import CardArrived, connected
from tapgate.readers.turns import Priority
from tapgate.simulator import simulate
from tapgate.simulator.cards.card import SimCard
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.cards.desfire import SimDesfire
from tapgate.simulator.cards.ntag424 import SimNtag424

from . import Figure

_TAPS = 20
_UID = "04-A1-00-00-00-00-80"
_CARDS: Mapping[Kind, Callable[[str], SimCard]] = {
    Kind.CLASSIC: SimClassic,
    Kind.DESFIRE: SimDesfire,
    Kind.NTAG424: SimNtag424,
}
_TARGETS = {
    ("jmy504a", Kind.CLASSIC): 150,
    ("jmy504a", Kind.DESFIRE): 200,
    ("jmy504a", Kind.NTAG424): 200,
    ("mut100", Kind.CLASSIC): 300,
}


async def _taps(model: str, kind: Kind) -> list[float]:
    loop, chance = asyncio.get_running_loop(), random.Random(0)
    key, card, arrived = SiteKey.generate(), _CARDS[kind](_UID), asyncio.Event()
    times = []
    async with (
        simulate(model) as module,
        connected(parse_reader({"port": module.port, "model": model})) as reader,
    ):
        reader.events.subscribe(lambda e: arrived.set() if isinstance(e, CardArrived) else None)
        module.present(card)
        async with reader.sitting(wait=1) as sitting:
            issued = await issue(sitting, key)
        for _ in range(_TAPS):
            module.remove()
            # Long enough to be a new tap, and to land anywhere in the reader's cycle.
            await asyncio.sleep(chance.uniform(0.5, 0.6))
            arrived.clear()
            started = loop.time()
            module.present(card)
            await arrived.wait()
            async with reader.sitting(card.uid, priority=Priority.DOOR) as sitting:
                verdict = await prove(sitting, key, issued)
            times.append((loop.time() - started) * 1000)
            if not isinstance(verdict, Genuine):
                raise RuntimeError(f"{model} did not prove a {kind} card: {verdict}")
            issued = verdict.issued
    return times


async def measure() -> AsyncIterator[Figure]:
    for model, driver in sorted(MODELS.items()):
        for kind in (kind for kind in Kind if kind.needs in driver.at_most):
            times = await _taps(model, kind)
            yield Figure(
                f"Card to verdict: {kind} on the {driver.name}",
                statistics.median(times),
                "ms",
                at_most=_TARGETS.get((model, kind)),
                note=f"median of {_TAPS}; slowest {max(times):.0f} ms",
            )
