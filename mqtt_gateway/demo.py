"""A gateway on an embedded broker, with a simulated reader."""

import logging
import socket
import tempfile
from collections.abc import AsyncIterator, Mapping
from contextlib import AsyncExitStack, asynccontextmanager
from pathlib import Path

import yaml
from paho.mqtt.client import MQTTv311

from tapgate.errors import UsageError
from tapgate.simulator import simulate
from tapgate.simulator.modules.module import Module

from . import samples
from .broker_settings import SERVABLE, BrokerSettings
from .config import load_config
from .connection import Connection
from .gateway import run_gateway

_HOST = "127.0.0.1"


class NoDemoBroker(UsageError):
    template = "The demo needs the amqtt package: install Tapgate with its [demo] extra."


@asynccontextmanager
async def gateway_demo() -> AsyncIterator[Mapping[str, Module]]:
    """Prints every message on the broker, and yields the simulated readers by name."""
    async with AsyncExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="tapgate-demo-")))
        port = await stack.enter_async_context(_embedded_broker())
        watcher = Connection("tapgate-demo-watcher", MQTTv311, _print_message)
        await watcher.open(BrokerSettings(_HOST, port), "demo/watcher", "offline")
        stack.push_async_callback(watcher.close)
        await watcher.subscribe("#")
        module = await stack.enter_async_context(simulate("jmy504a"))
        path = folder / "gateway.yaml"
        path.write_text(yaml.safe_dump(_gateway_file(module.port, port), sort_keys=False))
        print(f"The gateway runs from {path}, on a broker at {_HOST}:{port}.", flush=True)
        gateway = await stack.enter_async_context(run_gateway(load_config(path)))
        await gateway.site.readers["hall"].first_attempt()
        yield {"hall": module}


def _gateway_file(reader_port: str, broker_port: int) -> dict[str, object]:
    lock = {"mqtt": {"topic": "demo/lock/set", "unlock": "UNLOCK", "lock": "LOCK"}}
    return {
        "id": "demo",
        "state_dir": "state",
        "mqtt": {
            "host": _HOST,
            "port": broker_port,
            "protocol": "3.1.1",
            "allow": list(SERVABLE),
            "discovery": False,
        },
        "readers": {"hall": {"port": reader_port, "model": "jmy504a"}},
        "keys": samples.KEYS,
        "doors": {
            "hall": {
                "reader": "hall",
                "unlock_seconds": 3,
                "lock": lock,
                "require": samples.REQUIRE,
            }
        },
        "people": samples.PEOPLE,
        "rules": [{"groups": ["family"], "doors": ["hall"]}],
    }


def _print_message(topic: str, payload: bytes, retained: bool) -> None:
    print(f"  mqtt  {topic}  {payload.decode(errors='replace')}", flush=True)


@asynccontextmanager
async def _embedded_broker() -> AsyncIterator[int]:
    try:
        from amqtt.broker import Broker
    except ImportError:
        raise NoDemoBroker from None
    for name in ("amqtt", "transitions"):
        logging.getLogger(name).setLevel(logging.ERROR)
    with socket.create_server((_HOST, 0)) as free:
        port = free.getsockname()[1]
    anonymous = {"amqtt.plugins.authentication.AnonymousAuthPlugin": {"allow_anonymous": True}}
    listeners = {"default": {"type": "tcp", "bind": f"{_HOST}:{port}"}}
    broker = Broker({"listeners": listeners, "plugins": anonymous})
    await broker.start()
    try:
        yield port
    finally:
        await broker.shutdown()
