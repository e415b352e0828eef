"""Keeping busy threads from slowing a tap down."""

import asyncio
import gc
import sys
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager

_SWITCH_SECONDS = 0.0002
_NEVER = 2**30
# The settings as each open block found them. Whichever block ends last restores the first.
_before: list[tuple[float, tuple[int, int, int]]] = []


@contextmanager
def quick_turns() -> Iterator[None]:
    """For the event loop, around a tap or around long work that it gives to a thread.

    A busy thread hands Python's lock over only after 5 ms, and a tap needs it many times. A full
    garbage collection stops every thread, and an import would set off several: here they wait.
    """
    _before.append((sys.getswitchinterval(), gc.get_threshold()))
    sys.setswitchinterval(_SWITCH_SECONDS)
    gc.set_threshold(*gc.get_threshold()[:2], _NEVER)
    try:
        yield
    finally:
        interval, thresholds = _before.pop()
        sys.setswitchinterval(interval)
        gc.set_threshold(*thresholds)


@asynccontextmanager
async def then_resting() -> AsyncIterator[None]:
    """For each step of long work: rest as long as it took, so most taps find nothing in the way."""
    time = asyncio.get_running_loop().time
    started = time()
    yield
    await asyncio.sleep(time() - started)
