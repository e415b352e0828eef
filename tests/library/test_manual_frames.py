"""The drivers against the manuals' literal bytes, with no simulator in between."""

import asyncio

import pytest

from tapgate.readers.config import ReaderConfig
from tapgate.readers.line import Line
from tapgate.readers.models import MODELS
from tests.library import manual_examples

EXAMPLES = [
    pytest.param(model, *row, id=f"{model}-{section}")
    for model in MODELS
    for section, *row in getattr(manual_examples, model.upper())
]


@pytest.mark.parametrize(("model", "call", "sent", "reply", "expected"), EXAMPLES)
async def test_example(model, call, sent, reply, expected):
    received = bytearray()

    async def module(reader, writer):
        received.extend(await reader.read(1000))
        for byte in bytes.fromhex(reply):
            writer.write(bytes([byte]))
            await asyncio.sleep(0.001)
        received.extend(await reader.read())
        writer.close()

    async with await asyncio.start_server(module, "127.0.0.1") as server:
        line = Line(f"socket://127.0.0.1:{server.sockets[0].getsockname()[1]}")
        await line.open(19200)
        driver = MODELS[model](line, ReaderConfig(line.port, model))
        if isinstance(expected, type):
            with pytest.raises(expected):
                await driver.send(call)
        else:
            assert await driver.send(call) == expected
        await line.close()
        await asyncio.sleep(0.01)
    assert received.hex().upper() == sent
