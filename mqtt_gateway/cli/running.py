"""What all commands share: logging, signals, and errors without a traceback."""

import asyncio
import logging
import signal
from collections.abc import Coroutine
from pathlib import Path
from typing import Any, TypeVar

from tapgate.files import BadFile

T = TypeVar("T")


def start_logging(level: int = logging.WARNING) -> None:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", level=level)


def start_trace(path: Path) -> None:
    from tapgate.readers import trace

    try:
        handler = logging.FileHandler(path, "x", "utf-8")
    except OSError as error:
        raise BadFile(path=path, problem=error.strerror) from None
    handler.setFormatter(logging.Formatter("%(relativeCreated)9.1f ms  %(message)s"))
    trace.LOGGER.addHandler(handler)
    trace.LOGGER.setLevel(trace.LEVEL)
    trace.LOGGER.propagate = False


def run(work: Coroutine[Any, Any, T], *, stopped_code: int = 0) -> T:
    """Run to the end, or wind down cleanly at Ctrl-C or SIGTERM and exit with `stopped_code`."""

    async def interruptible() -> T:
        task = asyncio.ensure_future(work)

        def stop() -> None:
            # A second signal must not cut short the locking of doors.
            if not task.cancelling():
                task.cancel()

        for number in (signal.SIGINT, signal.SIGTERM):
            asyncio.get_running_loop().add_signal_handler(number, stop)
        return await task

    try:
        return asyncio.run(interruptible())
    except asyncio.CancelledError:
        raise SystemExit(stopped_code) from None


async def forever() -> None:
    await asyncio.Event().wait()
