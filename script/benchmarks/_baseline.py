"""The least that a program can do: a blocking loop that asks for a card and publishes its UID."""

import asyncio
import os
import sys
import termios
from collections.abc import AsyncIterator, Mapping, Sequence
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from typing import Any, NoReturn

from tapgate.errors import CommandFailed
from tapgate.protocols import ga467, jmy, mut100
from tapgate.protocols.command import Dialect, Request
from tapgate.protocols.framing import Decoder
from tapgate.protocols.ga467_frames import GA467
from tapgate.protocols.jmy_frames import JCP04, STUFFED, JmyDialect
from tapgate.protocols.mut100_frames import Mut100Dialect
from tapgate.readers.models import MODELS

from ._broker import Broker, connect
from ._processes import running
from ._simulator import Setup, simulated
from ._taps import Delays, uid_of

_JMY_POLL = jmy.REQUEST_A(False), [jmy.SET_MODE(jmy.Mode.ANTENNA)]
# Each model's frames, its request for a card, and what makes that a live one.
_POLLS: Mapping[str, tuple[Dialect, Request[Any], Sequence[Request[Any]]]] = {
    "jmy504a": (JmyDialect(STUFFED), *_JMY_POLL),
    "jmy602c": (JmyDialect(JCP04), *_JMY_POLL),
    "jmy635": (JmyDialect(JCP04), *_JMY_POLL),
    "jmy613": (GA467, ga467.REQUEST_A(False), [ga467.SET_FIELD(True)]),
    "mut100": (Mut100Dialect(1), mut100.ACTIVATE(), []),
}


@asynccontextmanager
async def baseline(broker: Broker, taps: int, hold: float) -> AsyncIterator[dict[str, Delays]]:
    """Tap a bare loop on each model meanwhile. The delays, by model, are there afterwards."""
    models, delays = sorted(_POLLS), dict[str, Delays]()
    async with AsyncExitStack() as stack:
        simulator = await stack.enter_async_context(simulated([Setup(model) for model in models]))
        for model, port in zip(models, simulator.ports, strict=True):
            command = sys.executable, "-m", __name__, model, port, str(broker.port)
            await stack.enter_async_context(running(*command))
        for model in models:
            await broker.first(f"baseline/{model}/status")
        uids = [uid_of(n) for n in range(taps)]
        async with asyncio.TaskGroup() as group:
            tapping = group.create_task(simulator.tap([uids] * len(models), hold))
            yield delays
    for model, starts in zip(models, tapping.result(), strict=True):
        delays[model] = Delays(starts, broker.times(f"baseline/{model}/scan"))


def _poll(model: str, port: str, broker_port: str) -> NoReturn:
    dialect, request, set_up = _POLLS[model]
    decoder, client = Decoder(dialect.framing), connect(int(broker_port))
    line = os.open(port, os.O_RDWR | os.O_NOCTTY)
    settings = termios.tcgetattr(line)
    settings[4] = settings[5] = getattr(termios, f"B{MODELS[model].baud_rates[0]}")
    termios.tcsetattr(line, termios.TCSANOW, settings)

    def exchange(frame: bytes) -> bytes:
        os.write(line, frame)
        while not (bodies := decoder.feed(os.read(line, 256))):
            pass
        return bodies[0]

    *first, poll = (dialect.framing.wrap(dialect.body(each)) for each in (*set_up, request))
    for frame in first:
        exchange(frame)
    client.publish(f"baseline/{model}/status", "online")
    last = exchange(poll)
    while True:
        if (reply := exchange(poll)) != last:
            last = reply
            with suppress(CommandFailed):
                card = request.command.reply(dialect.reply_data(request, reply))
                client.publish(f"baseline/{model}/scan", str(card.uid))


if __name__ == "__main__":
    _poll(*sys.argv[1:])
