"""From a card entering the field to the gateway's scan and unlock, beside a bare loop."""

from collections.abc import AsyncIterator

from tapgate.readers.models import MODELS

from . import Figure
from ._baseline import baseline
from ._broker import mosquitto
from ._gateway import gateway
from ._simulator import Setup, simulated
from ._taps import HOLD_SECONDS, uid_of

_TAPS = 100
SETUPS = (
    *(Setup(model) for model in sorted(MODELS)),
    *(Setup(model, pushes=True) for model in sorted(MODELS) if MODELS[model].can_push),
)


async def measure() -> AsyncIterator[Figure]:
    uids = [uid_of(n) for n in range(_TAPS)]
    async with (
        mosquitto() as broker,
        simulated(SETUPS) as simulator,
        gateway(broker, "latency", SETUPS, simulator.ports, uids) as running,
        baseline(broker, _TAPS, HOLD_SECONDS) as bare,
    ):
        taps = await simulator.tap([uids] * len(SETUPS), HOLD_SECONDS)
    for setup, scans in zip(SETUPS, running.scans(taps), strict=True):
        target = 1.0 if setup.pushes else 1.5
        yield scans.against(bare[setup.model], f"Card to MQTT scan, {setup}", target)
    for setup, unlocks in zip(SETUPS, running.unlocks(taps), strict=True):
        yield unlocks.figure(f"Card to MQTT unlock, {setup}")
