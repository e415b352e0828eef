"""What a gateway with one reader costs: its start, its memory, and its processor time when idle."""

import statistics
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack

from . import Figure
from ._broker import mosquitto
from ._gateway import gateway
from ._processes import cpu_percent, megabytes
from ._simulator import Setup, simulated
from ._taps import HOLD_SECONDS, uid_of
from .latency import SETUPS

_IDLE_SECONDS = 5
_SLOW_INTERVAL = 100


async def measure() -> AsyncIterator[Figure]:
    setups, uids = (*SETUPS, Setup("jmy504a")), [uid_of(n) for n in range(20)]
    async with AsyncExitStack() as stack:
        broker = await stack.enter_async_context(mosquitto())
        simulator = await stack.enter_async_context(simulated(setups))
        gateways = []
        for n, (setup, port) in enumerate(zip(setups, simulator.ports, strict=True)):
            reader = {"scan_interval": _SLOW_INTERVAL} if n == len(SETUPS) else {}
            one = gateway(broker, f"g{n}", [setup], [port], uids, reader=reader)
            gateways.append(await stack.enter_async_context(one))
        # A door that has been used has loaded all that it needs.
        await simulator.tap([uids[:2]] * len(setups), HOLD_SECONDS)
        *shares, slow = await cpu_percent([each.pid for each in gateways], _IDLE_SECONDS)
        memory = max(megabytes(each.pid) for each in gateways)
    for setup, share in zip(SETUPS, shares, strict=True):
        yield Figure(f"Idle gateway, {setup}", share, "%", 0.5 if setup.pushes else 5)
    yield Figure(f"Idle gateway, {setups[-1]}, scan_interval {_SLOW_INTERVAL}", slow, "%")
    yield Figure("Gateway's memory", memory, "MB", 50, note=f"largest of {len(gateways)}")
    for pushes, how in ((False, "asked"), (True, "pushing")):
        times = [
            g.start_seconds for g, s in zip(gateways, setups, strict=True) if s.pushes == pushes
        ]
        note = f"median of {len(times)}; slowest {max(times):.2f} s"
        yield Figure(f"Start to online, {how}", statistics.median(times), "s", 1.5, note=note)
