"""A real Mosquitto on loopback, and when each message reached a subscriber."""

import asyncio
import getpass
import socket
import tempfile
import time
from collections import defaultdict
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

from paho.mqtt import client as paho
from paho.mqtt.enums import CallbackAPIVersion

from ..hass.folder import LOOPBACK
from ._processes import running


async def until(holds: Callable[[], object], what: str, seconds: float = 60) -> None:
    deadline = time.monotonic() + seconds
    while not holds():
        if time.monotonic() > deadline:
            raise RuntimeError(f"Waited {seconds:g} seconds in vain for {what}.")
        await asyncio.sleep(0.02)


def connect(port: int) -> paho.Client:
    client = paho.Client(CallbackAPIVersion.VERSION2)
    client.connect(LOOPBACK, port, keepalive=0)
    connected = client.socket()
    assert isinstance(connected, socket.socket)
    connected.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return client


class Broker:
    def __init__(self, folder: Path, port: int) -> None:
        # For the files of whatever runs beside it. It goes with the broker.
        self.folder = folder
        self.port = port
        self.messages: dict[str, list[tuple[float, bytes]]] = defaultdict(list)
        self.client = connect(port)
        self.client.on_message = self._note
        self.client.subscribe("#")

    def times(self, topic: str, having: bytes = b"") -> list[float]:
        return [when for when, payload in self.messages[topic] if having in payload]

    async def first(self, topic: str, having: bytes = b"") -> float:
        await until(lambda: self.times(topic, having), f"{having.decode()} on {topic}")
        return self.times(topic, having)[0]

    def _note(self, _client: Any, _userdata: Any, message: paho.MQTTMessage) -> None:
        self.messages[message.topic].append((time.time(), bytes(message.payload)))


@asynccontextmanager
async def mosquitto() -> AsyncIterator[Broker]:
    with socket.create_server((LOOPBACK, 0)) as server:
        port = server.getsockname()[1]

    def listens() -> bool:
        with socket.socket() as probe:
            return probe.connect_ex((LOOPBACK, port)) == 0

    with tempfile.TemporaryDirectory(prefix="tapgate-bench-") as name:
        settings = Path(name, "mosquitto.conf")
        settings.write_text(  # noqa: ASYNC240
            f"user {getpass.getuser()}\nlog_dest none\nset_tcp_nodelay true\n"
            f"listener {port} {LOOPBACK}\nallow_anonymous true\n"
        )
        async with running("mosquitto", "-c", settings, log=Path(name, "mosquitto.log")):
            await until(listens, "Mosquitto")
            broker = Broker(Path(name), port)
            broker.client.loop_start()
            try:
                yield broker
            finally:
                broker.client.disconnect()
                broker.client.loop_stop()
