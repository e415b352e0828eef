"""One gateway with 32 readers, and what ten times the people, readers and log cost."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import closing
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

from tapgate.access import database
from tapgate.access.tallies import Tally
from tapgate.readers.models import MODELS

from . import Figure
from ._broker import mosquitto
from ._gateway import gateway, state_dir
from ._processes import cpu_percent, cpu_seconds, megabytes
from ._records import fill
from ._simulator import Setup, simulated
from ._taps import HOLD_SECONDS, Delays, uid_of

_READERS, _TAPS_EACH = 32, 16
_GROWTH = 10
# Slow, so that looking for cards does not drown the work of a tap.
_QUIET_READER = {"scan_interval": 100}


class _Size(NamedTuple):
    readers: int
    people: int
    records: int


_USUAL = _Size(3, 1_000, 100_000)


def _setups(count: int) -> list[Setup]:
    return [Setup(model) for model in islice(cycle(sorted(MODELS)), count)]


def _cards(readers: int) -> list[list[str]]:
    return [[uid_of(n * _TAPS_EACH + tap) for tap in range(_TAPS_EACH)] for n in range(readers)]


async def _many_readers() -> AsyncIterator[Figure]:
    setups, cards = _setups(_READERS), _cards(_READERS)
    uids = [uid for each in cards for uid in each]
    async with (
        mosquitto() as broker,
        simulated(setups) as simulator,
        gateway(broker, "many", setups, simulator.ports, uids) as running,
    ):
        [idle] = await cpu_percent([running.pid], 2)
        taps = await simulator.tap(cards, HOLD_SECONDS)
        memory = megabytes(running.pid)
    scans, unlocks = sum(running.scans(taps), Delays()), sum(running.unlocks(taps), Delays())
    name = f"{_READERS} readers"
    yield Figure(f"{name}, 99th percentile to the scan", scans.p99, "ms", 100, note=str(scans))
    yield Figure(f"{name}, 99th percentile to the unlock", unlocks.p99, "ms", note=str(unlocks))
    yield Figure(f"{name}, idle", idle, "%", note="of a core")
    yield Figure(f"{name}, memory", memory, "MB")


def _write_history(path: Path, size: _Size) -> None:
    """A log that the broker has already, after which everybody is inside."""
    fill(path, size.records)
    entry = {"inside": [time.time()] * 2}
    inside = [(Tally.PRESENCE, f"sample_{n}", entry) for n in range(size.people)]
    with closing(database.open_database(path)) as connection:
        log = database.read_state(connection)[database.LOG][database.LOG_ID]
        database.write(connection, (), [*inside, ("mqtt", "audit_sent", (log, size.records))])


async def _costs(size: _Size) -> dict[tuple[str, str], float]:
    setups, cards = _setups(size.readers), _cards(size.readers)
    uids = [uid_of(n) for n in range(size.people)]
    async with mosquitto() as broker:
        await asyncio.to_thread(_write_history, state_dir(broker, "g") / "tapgate.db", size)
        async with simulated([*setups, Setup("jmy504a")]) as simulator:
            *ports, way_out = simulator.ports
            async with gateway(
                broker, "g", setups, ports, uids, reader=_QUIET_READER, exit_port=way_out
            ) as running:
                start = cpu_seconds(running.pid)
                await asyncio.sleep(1)
                [idle] = await cpu_percent([running.pid], 2)
                before, began = cpu_seconds(running.pid), time.monotonic()
                taps = await simulator.tap([*cards, []], HOLD_SECONDS)
                seconds = time.monotonic() - began
                work = cpu_seconds(running.pid) - before - idle / 100 * seconds
                memory = megabytes(running.pid)
    count = size.readers * _TAPS_EACH
    if len(broker.messages["tapgate/g/audit"]) > 2 * count:
        raise RuntimeError("The gateway published its old log, which is no usual work.")
    return {
        ("Processor time of the start", "s"): start,
        ("Memory", "MB"): memory,
        ("Idle", "%"): idle,
        ("Processor time of a tap", "ms"): work / count * 1000,
        ("Card to unlock", "ms"): sum(running.unlocks(taps[:-1]), Delays()).median,
    }


async def measure() -> AsyncIterator[Figure]:
    async for figure in _many_readers():
        yield figure
    usual, large = await _costs(_USUAL), await _costs(_Size(*(n * _GROWTH for n in _USUAL)))
    for (name, unit), value in usual.items():
        # One tap is the same job at any size, and is allowed only the noise of measuring it.
        limit = 1.5 if unit == "ms" else _GROWTH
        note = f"from {value:.3g} to {large[name, unit]:.3g} {unit}"
        yield Figure(f"{name}, at ten times", large[name, unit] / value, "x", limit, note=note)
