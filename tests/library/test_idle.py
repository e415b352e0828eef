"""A site at which nothing happens."""

import asyncio

from tapgate.simulator.cards.classic import SimClassic
from tests.support.bench import ADA


async def test_an_idle_site_sends_no_event_and_leaves_the_disk_alone_for_hours(bench, tmp_path):
    def stamps():
        return {path: path.stat().st_mtime_ns for path in tmp_path.iterdir()}

    module = await bench.reader("jmy504a")
    await module.tap(SimClassic(ADA))
    before, events = stamps(), []
    bench.site.events.subscribe(events.append)
    for _ in range(20):
        await asyncio.sleep(0.3)
        asyncio.get_running_loop().stall(600)
    assert before
    assert (events, stamps()) == ([], before)
