"""Child processes that end with the benchmark, and what they cost."""

import asyncio
import mmap
import time
from asyncio.subprocess import DEVNULL, PIPE, Process
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from pathlib import Path


@asynccontextmanager
async def running(
    *command: str | Path, talks: bool = False, log: Path | None = None
) -> AsyncIterator[Process]:
    """One that `talks` does so on its standard streams, and ends when its input does."""
    pipe = PIPE if talks else DEVNULL
    with open(log or 2, "wb", closefd=bool(log)) as errors:  # noqa: ASYNC230
        process = await asyncio.create_subprocess_exec(
            *command, stdin=pipe, stdout=pipe, stderr=errors
        )
    try:
        yield process
    finally:
        if process.stdin:
            process.stdin.close()
        else:
            with suppress(ProcessLookupError):
                process.terminate()
        try:
            await asyncio.wait_for(process.wait(), 10)
        except TimeoutError:
            process.kill()
            await process.wait()


def cpu_seconds(pid: int) -> float:
    """Of all its threads, from the process's own clock: /proc counts in steps of 10 ms."""
    return time.clock_gettime(~pid << 3 | 2)  # What Linux's clock_getcpuclockid(3) gives.


async def cpu_percent(pids: Sequence[int], seconds: float) -> list[float]:
    before = [cpu_seconds(pid) for pid in pids]
    await asyncio.sleep(seconds)
    return [(cpu_seconds(pid) - was) / seconds * 100 for pid, was in zip(pids, before, strict=True)]


def megabytes(pid: int) -> float:
    """Resident, with the libraries that it shares."""
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * mmap.PAGESIZE / 1e6
