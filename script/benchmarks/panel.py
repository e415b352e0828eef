"""What the panel asks of a real Home Assistant that has 10,000 people."""

import statistics
import time
from collections.abc import AsyncIterator
from typing import Any

from tapgate.simulator import simulate

from ..hass.process import home_assistant
from ..hass.tapgate_flows import add_reader, site_entry
from . import Figure

PEOPLE = 10_000
RUNS = 5
_POLICY = {
    "doors": {"front": {"reader": "front"}},
    "people": {
        f"p{n}": {"name": f"Zoë Sample {n}", "cards": [f"04A1B2C3{n:06X}"], "groups": ["staff"]}
        for n in range(PEOPLE)
    },
    "rules": [{"groups": ["staff"], "doors": ["front"]}],
}


async def measure() -> AsyncIterator[Figure]:
    async with simulate("jmy504a") as reader, home_assistant({}) as hass:
        await add_reader(hass.client, "Front", reader.port, "jmy504a")
        await site_entry(hass.client)
        await hass.client.call("tapgate.set_policy", policy=_POLICY)

        async def timed(name: str, most: float, command: str, *runs: dict[str, Any]) -> Figure:
            times = []
            for fields in runs:
                start = time.perf_counter()
                await hass.client.command(f"tapgate/{command}", **fields)
                times.append((time.perf_counter() - start) * 1000)
            note = f"median of {RUNS}, with connecting"
            return Figure(name, statistics.median(times), "ms", at_most=most, note=note)

        searches = [{"search": f"zoe {n}7"} for n in range(RUNS)]
        edits = [
            {"changes": [{"path": ["people", f"p{n}", "max_uses"], "value": 1}]}
            for n in range(RUNS)
        ]
        who = {"action": "who_can_open", "fields": {"door": "front"}}
        yield await timed(f"A page of {PEOPLE:,} people", 200, "people", *[{}] * RUNS)
        yield await timed("A search among them", 200, "people", *searches)
        yield await timed("Saving one of them", 1000, "edit", *edits)
        yield await timed("Who of them can open a door", 1000, "run", *[who] * RUNS)
