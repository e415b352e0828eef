"""From an issued card entering the field, through its proof and the record, to the unlock."""

import asyncio
import json
from collections.abc import AsyncIterator

from tapgate.cards.issued import Kind
from tapgate.readers.models import MODELS

from . import Figure
from ._broker import mosquitto, until
from ._gateway import gateway
from ._simulator import Setup, simulated

_TAPS = 15
_HOLD_SECONDS, _ISSUE_SECONDS = 0.4, 2.0
_TARGETS = {
    ("jmy504a", Kind.CLASSIC): 150,
    ("jmy504a", Kind.DESFIRE): 200,
    ("jmy504a", Kind.NTAG424): 200,
    ("mut100", Kind.CLASSIC): 300,
}


async def measure() -> AsyncIterator[Figure]:
    setups = [
        Setup(model, kind=kind)
        for model, driver in sorted(MODELS.items())
        for kind in Kind
        if kind.needs in driver.at_most
    ]
    uids = [f"04-A1-00-00-00-{n:02X}-80" for n in range(len(setups))]
    async with (
        mosquitto() as broker,
        simulated(setups) as simulator,
        gateway(broker, "g", setups, simulator.ports, uids, door={"require": "issued"}) as running,
    ):
        for n in range(len(setups)):
            request = {"reader": f"r{n}", "wait": 5}
            broker.client.publish("tapgate/g/request/issue_card", json.dumps(request))
        await asyncio.sleep(0.2)
        await simulator.tap([[uid] for uid in uids], _ISSUE_SECONDS)
        responses = broker.messages["tapgate/g/response/issue_card"]
        await until(lambda: len(responses) == len(setups), "the cards to be issued")
        if failed := [text for _, text in responses if not json.loads(text)["ok"]]:
            raise RuntimeError(f"A card was not issued: {failed[0].decode()}")
        taps = await simulator.tap([[uid] * _TAPS for uid in uids], _HOLD_SECONDS)
    for setup, unlocks in zip(setups, running.unlocks(taps), strict=True):
        target = _TARGETS.get((setup.model, setup.kind))
        yield unlocks.figure(f"Issued card to unlock, {setup}, {setup.kind}", target)
