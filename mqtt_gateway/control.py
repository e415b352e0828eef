"""A socket in the state folder, through which a shell reaches the gateway that is running."""

import asyncio
import json
import os
from collections.abc import AsyncIterator, Callable, Coroutine, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress
from pathlib import Path
from typing import Any

from tapgate.actions.action import Result
from tapgate.errors import TapgateError
from tapgate.tasks import Tasks

_NAME = "control.sock"
_MAX_BYTES = 64 * 2**20
_LONGEST_ADDRESS = 100

# Takes who asks, the action and its fields, and gives the response.
Serve = Callable[[str, str, dict[str, Any]], Coroutine[Any, Any, Result]]


class CutOff(TapgateError):
    template = "The gateway stopped before it answered. Check whether the command took effect."


@asynccontextmanager
async def listen(state_dir: Path, file: Path, serve: Serve) -> AsyncIterator[None]:
    """The caller has claimed the folder, so a socket that is there is a dead gateway's."""
    answering = Tasks()

    async def answer(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        waiting = Tasks()
        try:
            with suppress(OSError, ValueError, LookupError):
                request = json.loads(await reader.readline())
                response = None
                # Two files may share a folder, as they do by default.
                if request["file"] == _name(file):
                    work = waiting.start(serve(request["by"], request["action"], request["fields"]))
                    # A command that is interrupted must not leave a reader waiting for a card.
                    waiting.start(reader.read()).add_done_callback(lambda _: work.cancel())
                    response = await work
                writer.write(json.dumps(response).encode())
                await writer.drain()
        finally:
            waiting.cancel()
            writer.close()

    def connected(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        answering.start(answer(reader, writer))

    path = state_dir / _NAME
    with _address(state_dir) as address:
        server = await asyncio.start_unix_server(
            connected, address, limit=_MAX_BYTES, start_serving=False
        )
    path.chmod(0o600)
    await server.start_serving()
    try:
        yield
    finally:
        server.close()
        await answering.finish(2)
        path.unlink(missing_ok=True)


async def ask(state_dir: Path, file: Path, by: str, action: str, fields: object) -> Result | None:
    """The gateway's response, or None if none is running there from this file."""
    try:
        with _address(state_dir) as address:
            reader, writer = await asyncio.open_unix_connection(address)
    except OSError:
        return None
    request = {"file": _name(file), "by": by, "action": action, "fields": fields}
    try:
        writer.write(json.dumps(request).encode() + b"\n")
        response: Result | None = json.loads(await reader.read())
    except (OSError, ValueError):
        raise CutOff from None
    finally:
        writer.close()
    return response


def _name(file: Path) -> str:
    return str(file.resolve())


@contextmanager
def _address(state_dir: Path) -> Iterator[str]:
    """A socket's address is short, and a folder's path may not be."""
    if len(bytes(state_dir / _NAME)) <= _LONGEST_ADDRESS:
        yield str(state_dir / _NAME)
        return
    folder = os.open(state_dir, os.O_RDONLY)
    try:
        yield f"/proc/self/fd/{folder}/{_NAME}"
    finally:
        os.close(folder)
