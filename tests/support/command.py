"""The real `tapgate` command, in a process of its own."""

import asyncio
import sys
from contextlib import asynccontextmanager
from pathlib import Path
from subprocess import DEVNULL, PIPE, STDOUT
from typing import NamedTuple

from tests.support.waiting import until

TAPGATE = Path(sys.executable).with_name("tapgate")


class Finished(NamedTuple):
    code: int
    out: str
    err: str


async def tapgate(*arguments):
    process = await asyncio.create_subprocess_exec(
        TAPGATE, *map(str, arguments), stdin=DEVNULL, stdout=PIPE, stderr=PIPE
    )
    out, err = await process.communicate()
    assert b"Traceback" not in err, err.decode()
    return Finished(process.returncode, out.decode(), err.decode())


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
