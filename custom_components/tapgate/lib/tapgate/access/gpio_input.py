"""Following the level of one GPIO line."""

import asyncio
from collections.abc import Callable
from datetime import timedelta

from ..links.gpio import claim_lines
from ..links.worker import Worker

_DEBOUNCE = timedelta(milliseconds=30)
# A line rises once its pull-up is on, and the kernel reports that only after the debounce.
_SETTLE_SECONDS = 0.1


async def read_line(report: Callable[[bool], None], chip: int, line: int) -> None:
    """Until it fails. High is on. With the pull-up, that is a switch to ground that is open."""
    from gpiod import LineSettings
    from gpiod.line import Bias, Direction, Edge, Value

    settings = LineSettings(
        direction=Direction.INPUT,
        edge_detection=Edge.BOTH,
        bias=Bias.PULL_UP,
        debounce_period=_DEBOUNCE,
    )
    loop, moved, worker = asyncio.get_running_loop(), asyncio.Event(), Worker()
    request = await worker.open(lambda handles: claim_lines(handles, chip, [line], settings))
    fd = request.fd

    def baseline() -> bool:
        while request.wait_edge_events(0):
            request.read_edge_events()
        return request.get_value(line) is Value.ACTIVE

    try:
        await asyncio.sleep(_SETTLE_SECONDS)
        report(await worker.call(baseline))
        loop.add_reader(fd, moved.set)
        while await moved.wait():
            moved.clear()
            # The descriptor stays readable until the edges are read, so it may wake us twice.
            for edge in request.read_edge_events() if request.wait_edge_events(0) else ():
                report(edge.event_type is edge.Type.RISING_EDGE)
    finally:
        loop.remove_reader(fd)
        await worker.close()
