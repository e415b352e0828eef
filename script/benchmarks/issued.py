"""From an issued card entering the field, through its proof and the record, to the unlock."""

import asyncio
from collections.abc import AsyncIterator

from tapgate.cards.issued import Kind
from tapgate.readers.models import MODELS

from . import Figure
from ._broker import mosquitto
from ._gateway import gateway
from ._simulator import Setup, simulated

_TAPS = 11
_HOLD_SECONDS, _ISSUE_SECONDS = 0.4, 3.0
_TARGETS = {
    ("jmy504a", Kind.CLASSIC): 150,
    ("jmy504a", Kind.DESFIRE): 200,
    ("jmy504a", Kind.NTAG424): 200,
    ("mut100", Kind.CLASSIC): 300,
}


async def _figures(kind: Kind) -> AsyncIterator[Figure]:
    setups = [Setup(m, kind=kind) for m in sorted(MODELS) if kind.needs in MODELS[m].at_most]
    uids = [f"04-A1-00-00-00-{n:02X}-80" for n in range(len(setups))]
    async with (
        mosquitto() as broker,
        simulated(setups) as simulator,
        gateway(broker, "g", setups, simulator.ports, uids, door={"require": "issued"}) as running,
    ):
        async with asyncio.TaskGroup() as issuing:
            for n, uid in enumerate(uids):
                issuing.create_task(running.ask("issue_card", reader=f"r{n}", uid=uid, wait=5))
            await simulator.tap([[uid] for uid in uids], _ISSUE_SECONDS)
        taps = await simulator.tap([[uid] * _TAPS for uid in uids], _HOLD_SECONDS)
    for setup, unlocks in zip(setups, running.unlocks(taps), strict=True):
        target = _TARGETS.get((setup.model, setup.kind))
        yield unlocks.figure(f"Issued card to unlock, {setup}, {setup.kind}", target)


async def measure() -> AsyncIterator[Figure]:
    for kind in Kind:
        async for figure in _figures(kind):
            yield figure
