"""Simulated modules in a process of their own, so that their work is not charged to Tapgate."""

import asyncio
import json
import random
import selectors
import sys
import time
from collections.abc import AsyncIterator, Callable, Mapping, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from functools import cache, partial
from typing import Any, NamedTuple

from tapgate.cards.issued import Kind
from tapgate.simulator import simulate
from tapgate.simulator.cards.card import SimCard
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.cards.desfire import SimDesfire
from tapgate.simulator.cards.ntag424 import SimNtag424
from tapgate.simulator.modules.module import Module
from tapgate.simulator.modules.mut100 import Mut100

from ._processes import running

_CARDS: Mapping[str, Callable[[str], SimCard]] = {
    Kind.CLASSIC: SimClassic,
    Kind.DESFIRE: SimDesfire,
    Kind.NTAG424: SimNtag424,
}
# Long enough for the reader to be idle again, and uneven, to land anywhere in its cycle.
_GAP_SECONDS = 0.4, 0.5


class Setup(NamedTuple):
    """A module, and the kind of card that is held to it."""

    model: str
    pushes: bool = False
    kind: Kind = Kind.CLASSIC

    def __str__(self) -> str:
        return self.model.upper() + " pushing" * self.pushes


class Simulator:
    def __init__(self, process: asyncio.subprocess.Process) -> None:
        self._process = process
        self.ports: list[str] = []

    async def tap(self, uids: Sequence[Sequence[str]], hold: float) -> list[list[float]]:
        """Hold each module's cards to it in turn, and tell when each entered the field."""
        times: list[list[float]] = await self.ask([uids, hold])
        return times

    async def ask(self, question: object) -> Any:
        assert self._process.stdin
        assert self._process.stdout
        self._process.stdin.write(json.dumps(question).encode() + b"\n")
        return json.loads(await self._process.stdout.readline())


@asynccontextmanager
async def simulated(setups: Sequence[Setup]) -> AsyncIterator[Simulator]:
    async with running(sys.executable, "-m", __name__, talks=True) as process:
        simulator = Simulator(process)
        simulator.ports = await simulator.ask(setups)
        yield simulator


@cache
def _card(kind: str, uid: str) -> SimCard:
    return _CARDS[kind](uid)


async def _tap(module: Module, cards: list[SimCard], hold: float, seed: int) -> list[float]:
    chance, times = random.Random(seed), []
    await asyncio.sleep(chance.uniform(0, hold + _GAP_SECONDS[0]))
    for card in cards:
        times.append(time.time())
        module.present(card)
        await asyncio.sleep(hold)
        module.remove()
        await asyncio.sleep(chance.uniform(*_GAP_SECONDS))
    return times


async def _serve() -> None:
    setups = [Setup(*fields) for fields in json.loads(sys.stdin.readline())]
    async with AsyncExitStack() as stack:
        modules = [await stack.enter_async_context(simulate(s.model, pty=True)) for s in setups]
        for module, setup in zip(modules, setups, strict=True):
            if isinstance(module, Mut100):
                module.pushes = setup.pushes
        print(json.dumps([module.port for module in modules]), flush=True)
        while line := await asyncio.to_thread(sys.stdin.readline):
            uids, hold = json.loads(line)
            taps = [
                _tap(module, [_card(setups[n].kind, uid) for uid in uids[n]], hold, n)
                for n, module in enumerate(modules)
            ]
            print(json.dumps(await asyncio.gather(*taps)), flush=True)


def precise_runner() -> asyncio.Runner:
    """epoll rounds a wait up to a whole millisecond, which would slow a simulated module."""
    loop = partial(asyncio.SelectorEventLoop, selectors.SelectSelector())
    return asyncio.Runner(loop_factory=loop)


if __name__ == "__main__":
    with precise_runner() as runner:
        runner.run(_serve())
