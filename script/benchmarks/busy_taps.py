"""How long a gateway takes over a tap while it does its heaviest other work."""

import asyncio
import json
import statistics
import time
from collections.abc import AsyncIterator, Awaitable, Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from mqtt_gateway.config import load_config
from mqtt_gateway.gateway import run_gateway
from tapgate.access import log_export
from tapgate.access.audit import MAX_PAGE, Query
from tapgate.actions import ACTIONS
from tapgate.actions.action import Call, Channel
from tapgate.cards.identity import Card, CardType, Uid
from tapgate.simulator import simulate
from tapgate.site import Site

from . import Figure
from ._records import DAYS, PEOPLE, card, fill

_PAUSE_SECONDS = 0.02
_MODEL = "jmy504a"
# Under what a person notices, and under the time that a reader takes to find a card.
_MEDIAN_MS, _NEARLY_ALL_MS = 10, 50


def _people(year: int) -> str:
    rows = (f"person{n},Sample {n},{card(n)},staff,{year}-12-31" for n in range(PEOPLE))
    return "\n".join(("id,name,cards,groups,valid_until", *rows))


def _write_files(folder: Path, port: str) -> Path:
    settings = {
        "state_dir": ".",
        "readers": {"front": {"port": port, "model": _MODEL}},
        "doors": {"front": {"reader": "front"}},
        "people": "people.csv",
        "rules": [{"groups": "staff", "doors": "front"}],
    }
    fill(folder / "tapgate.db")
    (folder / "people.csv").write_text(_people(2098))
    (path := folder / "gateway.yaml").write_text(json.dumps(settings))
    return path


def _works(site: Site) -> dict[str, Callable[[], Awaitable[object]]]:
    async def act(name: str, **fields: object) -> None:
        await ACTIONS[name].run(Call(site, Channel.SHELL, "benchmark"), fields)

    async def pages() -> None:
        for _ in range(200):
            await act("get_log", limit=MAX_PAGE, event_type="access_denied")

    async def export() -> None:
        async for _ in log_export.export(
            site.audit, Query(since=time.time() - DAYS * 0.1 * 86400), "csv"
        ):
            pass

    csv = _people(2099)
    return {
        "nothing": lambda: asyncio.sleep(3),
        f"an import of {PEOPLE:,} people": lambda: act("import_people", csv=csv, apply=True),
        f"pages of {MAX_PAGE:,} records": pages,
        "an export of 100,000 records": export,
        "the expiry of 50,000 records": lambda: site.audit.expire(
            time.time() - DAYS * 0.95 * 86400
        ),
        "erasing a person of 8,500 records": lambda: act(
            "erase_person", person="person2", confirm=True
        ),
    }


async def _taps_during(site: Site, work: Awaitable[object]) -> list[float]:
    """Each is timed from when it was due, so that a blocked event loop counts too."""
    tapped = Card(Uid.parse(card(1)), CardType.MIFARE_CLASSIC_1K)

    async def with_aftermath() -> None:
        await work
        await asyncio.sleep(0.2)

    working, times = asyncio.create_task(with_aftermath()), []
    while not working.done():
        due = time.perf_counter() + _PAUSE_SECONDS
        await asyncio.sleep(_PAUSE_SECONDS)
        await site.doors.tap(site.readers["front"], tapped)
        times.append((time.perf_counter() - due) * 1000)
    await working
    if (await site.audit.page(Query({"door": "front", "event_type": "access_denied"}), 1)).records:
        raise RuntimeError("A tap was denied.")
    return sorted(times)


async def measure() -> AsyncIterator[Figure]:
    with TemporaryDirectory() as folder:
        async with simulate(_MODEL) as module:
            path = await asyncio.to_thread(_write_files, Path(folder), module.port)
            async with run_gateway(load_config(path)) as gateway:
                gateway.site.clock.vouch()
                for person in gateway.site.policy.people:
                    gateway.site.usage.count_use(person)
                await gateway.site.journal.write(None)
                await asyncio.sleep(2)
                for name, work in _works(gateway.site).items():
                    start = time.perf_counter()
                    times = await _taps_during(gateway.site, work())
                    took = f"{len(times)} taps in {time.perf_counter() - start:.1f} s"
                    title = f"A tap during {name}"
                    yield Figure(title, statistics.median(times), "ms", _MEDIAN_MS, note=took)
                    nearly_all, slowest = (
                        times[len(times) * 95 // 100],
                        f"slowest {times[-1]:.0f} ms",
                    )
                    yield Figure(
                        "  95th percentile", nearly_all, "ms", _NEARLY_ALL_MS, note=slowest
                    )
