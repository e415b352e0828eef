"""Fifty gateways and 10,000 people: revocations, backlogs, and the messages that it all takes."""

import asyncio
import json
import os
import sqlite3
import statistics
import time
from collections.abc import AsyncIterator, Iterable, Iterator, Sequence
from contextlib import closing
from itertools import count

from . import Figure
from ._campus import GATEWAYS, HUB, NAMES, PEOPLE, Campus, add_own_door, lock_topic, running_campus
from ._fleet import BACKLOG_END
from ._processes import cpu_seconds
from ._taps import HOLD_SECONDS, Delays, uid_of

_RUNS, _RECORDS, _IDLE_SECONDS, _QUIET_TAPS = 5, 100_000, 20, 30
# What a backlog may add to the median tap. Nobody at a door notices this much.
_UNNOTICED_MS = 25
# The simulator's process must get round to fifty modules.
_LONG_HOLD_SECONDS = 1.0


class Traffic:
    """What the broker carries, and Home Assistant spends, from now on."""

    def __init__(self, campus: Campus) -> None:
        self._campus = campus
        self._start, self._cpu = time.time(), cpu_seconds(campus.hass.pid)

    def figures(self, name: str, times: float, idle: Sequence[float] = ()) -> Iterator[Figure]:
        """For each of `times`, less the `idle` amounts for each second."""
        seconds = time.time() - self._start
        totals = [
            total - seconds * less
            for total, less in zip(self.totals(), idle or [0] * 4, strict=True)
        ]
        messages, sealed, size, cpu = (total / times for total in totals)
        note = f"{sealed:.2f} of them sealed; {size:,.0f} bytes; {cpu * 1000:.2f} ms in hass"
        yield Figure(name, messages, "messages", note=note)

    def totals(self) -> list[float]:
        seen = [
            (topic, len(topic) + len(payload))
            for topic, messages in tuple(self._campus.broker.messages.items())
            for when, payload in tuple(messages)
            if when >= self._start
        ]
        sealed, size = sum("/link/" in topic for topic, _ in seen), sum(size for _, size in seen)
        return [len(seen), sealed, size, cpu_seconds(self._campus.hass.pid) - self._cpu]


def _load() -> str:
    return f"load {os.getloadavg()[0]:.1f}"


async def _tap_everywhere(campus: Campus, people: Sequence[int], reason: str | None) -> None:
    """A module that pushes may show one card twice on a busy machine, so doubles are let pass."""
    start, uids = time.time(), [*map(uid_of, people)]

    def decisions() -> set[tuple[str, str, str | None]]:
        return {
            (name, (event := json.loads(payload))["uid"], event["reason"])
            for name in NAMES
            for when, payload in tuple(campus.broker.messages[f"tapgate/{name}/door/door/event"])
            if when >= start
        }

    await campus.simulator.tap([*[uids] * GATEWAYS, []], _LONG_HOLD_SECONDS)
    await asyncio.sleep(2)
    if wrong := decisions() ^ {(name, uid, reason) for name in NAMES for uid in uids}:
        raise RuntimeError(f"These decisions are missing or wrong: {sorted(wrong, key=str)[:20]}")


async def _revoke(
    campus: Campus, action: str, people: Sequence[int], idle: Sequence[float]
) -> list[Figure]:
    seconds, traffic = [], Traffic(campus)
    for person in people:
        start = time.time()
        await campus.act(action, card=uid_of(person))
        await asyncio.sleep(3)
        await campus.in_step()
        if min(changed := await campus.ask("changed")) < start:
            raise RuntimeError("A gateway was said to be up to date, and was not.")
        seconds.append(max(changed) - start)
    note = f"slowest of {len(seconds)}; median {statistics.median(seconds):.2f}; {_load()}"
    figures = [
        Figure(f"From {action} to the last gateway", max(seconds), "s", at_most=2, note=note),
        *traffic.figures(f"For {action}, for each gateway", len(people) * GATEWAYS, idle),
    ]
    await _tap_everywhere(campus, people, "disabled")
    return figures


async def _timed_taps(campus: Campus, people: Iterator[int], taps: int) -> dict[str, Delays]:
    uids = [uid_of(next(people)) for _ in range(taps)]
    times = await campus.simulator.tap([uids, *[[]] * (GATEWAYS - 1), uids], 2 * HOLD_SECONDS)
    return {
        end: Delays(at, campus.broker.times(lock_topic(name), b"UNLOCK"))
        for end, name, at in (("gateway", NAMES[0], times[0]), ("hub", HUB, times[-1]))
    }


async def _backlog(
    campus: Campus, senders: int, quiet: dict[str, Delays], people: Iterator[int]
) -> list[Figure]:
    async def ends() -> int:
        return len((await campus.act("get_log", event_type=BACKLOG_END, limit=1000))["records"])

    async def arrival(wanted: int) -> float:
        while await ends() < wanted:  # noqa: ASYNC110
            await asyncio.sleep(0.5)
        return time.time()

    async def publication() -> float:
        await asyncio.sleep(1)
        while not all(await ask("has_published")):  # noqa: ASYNC110
            await asyncio.sleep(0.5)
        return time.time()

    def stored() -> int:
        with closing(sqlite3.connect(campus.hass.folder / "tapgate" / "tapgate.db")) as log:
            query = "SELECT count(*) FROM audit WHERE record ->> 'by' = 'backlog'"
            return int(log.execute(query).fetchone()[0])

    ask = campus.ask if senders > 1 else lambda *question: campus.processes[0].ask(question)
    before, wanted = stored(), await ends() + senders
    await ask("fall_behind", _RECORDS // senders, PEOPLE)
    start = time.time()
    await ask("catch_up")
    arriving = asyncio.create_task(
        asyncio.wait_for(asyncio.gather(arrival(wanted), publication()), 600)
    )
    busy = {end: Delays() for end in quiet}
    while not arriving.done():
        busy = {end: busy[end] + new for end, new in (await _timed_taps(campus, people, 3)).items()}
    if stored() - before != _RECORDS:
        raise RuntimeError("The log does not have each record once.")
    name = f"{_RECORDS:,} records from {senders} of the gateways"
    logged, published = (when - start for when in arriving.result())
    figures = [
        Figure(name, logged, "s", at_most=60, note=_load()),
        Figure("  and on the audit topic", published, "s", at_most=60),
    ]
    for end, delays in busy.items():
        added, note = delays.median - quiet[end].median, f"{delays}; before, {quiet[end]}"
        figures.append(
            Figure(f"  added to a tap at the {end}", added, "ms", _UNNOTICED_MS, note=note)
        )
    return figures


async def measure() -> AsyncIterator[Figure]:
    async with running_campus() as campus:
        whole = sum(len(payload) for _, payload in campus.broker.messages["tapgate/g0/link/down"])
        yield Figure("Sent to a gateway until it had everybody", whole / 1000, "kB")
        await asyncio.sleep(10)
        traffic = Traffic(campus)
        await asyncio.sleep(_IDLE_SECONDS)
        idle = [total / _IDLE_SECONDS for total in traffic.totals()]
        for figure in traffic.figures(
            "Idle, for each gateway and second", GATEWAYS * _IDLE_SECONDS
        ):
            yield figure
        async for figures in _under_load(campus, idle):
            for figure in figures:
                yield figure


async def _under_load(campus: Campus, idle: Sequence[float]) -> AsyncIterator[Iterable[Figure]]:
    traffic = Traffic(campus)
    await _tap_everywhere(campus, range(2 * _RUNS), None)
    yield traffic.figures("For a tap that opens", GATEWAYS * 2 * _RUNS, idle)
    yield await _revoke(campus, "revoke_card", range(_RUNS), idle)
    yield await _revoke(campus, "mark_card_lost", range(_RUNS, 2 * _RUNS), idle)
    await add_own_door(campus)
    # Or this process would be busy with the `audit` topic, and note each unlock late.
    campus.broker.client.unsubscribe("#")
    campus.broker.client.subscribe(lock_topic("+"))
    people = count(2 * _RUNS)
    quiet = await _timed_taps(campus, people, _QUIET_TAPS)
    for senders in (GATEWAYS, 1):
        yield await _backlog(campus, senders, quiet, people)
