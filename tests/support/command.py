"""The real `tapgate` command, in a process of its own."""

import asyncio
import multiprocessing
import os
import sys
from contextlib import asynccontextmanager
from pathlib import Path
from subprocess import PIPE, STDOUT
from tempfile import NamedTemporaryFile
from typing import NamedTuple

from tests.support.forked import run_tapgate
from tests.support.waiting import until

TAPGATE = Path(sys.executable).with_name("tapgate")
# Importing is most of what a short command costs. Each child imports pytest's own script too.
_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["mqtt_gateway.cli.app", "mqtt_gateway.cli.main", "pytest"])


class Finished(NamedTuple):
    code: int
    out: str
    err: str


async def tapgate(*arguments):
    with NamedTemporaryFile() as out, NamedTemporaryFile() as err:
        given = list(map(str, arguments)), dict(os.environ), Path.cwd(), out.name, err.name
        process = _FORKS.Process(target=run_tapgate, args=given, daemon=True)
        process.start()
        try:
            await until(lambda: process.exitcode is not None, 100)
        finally:
            process.kill()
        finished = Finished(process.exitcode, out.read().decode(), err.read().decode())
    assert "Traceback" not in finished.err, finished.err
    return finished


class Running:
    def __init__(self, process):
        self.process = process
        self.output = ""

    async def read(self):
        async for line in self.process.stdout:
            self.output += line.decode()

    async def says(self, words):
        await until(lambda: words in self.output or self.process.stdout.at_eof(), 30)
        assert words in self.output, self.output

    def type(self, line):
        self.process.stdin.write(f"{line}\n".encode())


@asynccontextmanager
async def running(*arguments):
    """Through the installed script, in an interpreter of its own."""
    process = await asyncio.create_subprocess_exec(
        TAPGATE, *map(str, arguments), stdin=PIPE, stdout=PIPE, stderr=STDOUT
    )
    command = Running(process)
    reading = asyncio.create_task(command.read())
    try:
        yield command
    finally:
        if process.returncode is None:
            process.terminate()
        await process.wait()
        await reading
        print(command.output)  # Shown if the test fails.
    assert "Traceback" not in command.output
