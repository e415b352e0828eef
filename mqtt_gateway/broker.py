"""Staying connected to the broker, for ever."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from contextlib import suppress

from paho.mqtt.client import MQTTv5, MQTTv311
from paho.mqtt.enums import MQTTProtocolVersion

from tapgate.access.locks import LockFailed, LockUnreachable
from tapgate.tasks import Tasks

from .broker_settings import BrokerSettings
from .connection import BrokerError, Connection, OnMessage

_LOGGER = logging.getLogger(__name__)

_RETRY_SECONDS = 1.0
_UNLOCK_SECONDS = 1.0


class Broker:
    """What is published while there is no connection is dropped."""

    def __init__(self) -> None:
        self._connection: Connection | None = None
        self._connections = 0

    @property
    def reconnects(self) -> int:
        return max(self._connections - 1, 0)

    def publish(self, topic: str, payload: str | bytes, *, retain: bool = False) -> None:
        if self._connection:
            self._connection.publish(topic, payload, retain=retain)

    def require_connection(self) -> None:
        self._live()

    async def publish_now(self, topic: str, payload: str) -> None:
        connection = self._live()
        try:
            # A stalled broker would take the message, and pass it on minutes later.
            await connection.round_trip(_UNLOCK_SECONDS)
        except BrokerError as error:
            raise LockUnreachable(cause=f"MQTT: {error}.") from None
        connection.publish(topic, payload)

    async def publish_acknowledged(self, topic: str, payload: str) -> None:
        try:
            await self._live().deliver(topic, payload)
        except BrokerError as error:
            raise LockFailed(cause=f"MQTT: {error}.") from None

    def _live(self) -> Connection:
        if self._connection is None:
            raise LockUnreachable(cause="The broker is not connected.")
        return self._connection

    async def run(
        self,
        settings: BrokerSettings,
        status_topic: str,
        on_message: OnMessage,
        serve: Callable[[Connection], Awaitable[None]],
    ) -> None:
        """Run `serve` on each connection while it lasts. `status_topic` has the last will."""
        last_failure = ""
        while True:
            try:
                connection = await _connect(settings, status_topic, on_message)
            except (OSError, BrokerError) as error:
                if str(error) != last_failure:
                    _LOGGER.warning("No connection to the broker at %s: %s", settings.host, error)
                last_failure = str(error)
            else:
                _LOGGER.info("Connected to the broker at %s", settings.host)
                last_failure = ""
                await self._use(connection, status_topic, serve)
                _LOGGER.warning("Lost the broker at %s", settings.host)
            await asyncio.sleep(_RETRY_SECONDS)

    async def _use(
        self,
        connection: Connection,
        status_topic: str,
        serve: Callable[[Connection], Awaitable[None]],
    ) -> None:
        async def served() -> None:
            try:
                await serve(connection)
            except BrokerError as error:
                _LOGGER.warning("The broker failed us: %s", error)
            finally:
                connection.lost.set()

        self._connection = connection
        self._connections += 1
        serving = Tasks()
        serving.start(served())
        try:
            await connection.lost.wait()
        finally:
            self._connection = None
            # A broker sends no will for a client that says goodbye.
            connection.publish(status_topic, "offline", retain=True)
            with suppress(BrokerError):
                await connection.round_trip(_UNLOCK_SECONDS)
            await serving.finish()
            await connection.close()


async def _connect(settings: BrokerSettings, status: str, on_message: OnMessage) -> Connection:
    async def attempt(version: MQTTProtocolVersion) -> Connection:
        connection = Connection(
            status.removesuffix("/status").replace("/", "-"), version, on_message
        )
        try:
            await connection.open(settings, status, "offline")
        except BaseException:
            await connection.close()
            raise
        return connection

    if settings.protocol is None:
        with suppress(BrokerError):
            return await attempt(MQTTv5)
    return await attempt(MQTTv5 if settings.protocol == "5" else MQTTv311)
