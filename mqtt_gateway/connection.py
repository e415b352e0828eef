"""One connection to a broker. It is never resumed, so nothing from before an outage is sent."""

import asyncio
import socket
from collections.abc import Callable
from typing import Any

from paho.mqtt import client as paho
from paho.mqtt.enums import CallbackAPIVersion, MQTTProtocolVersion
from paho.mqtt.reasoncodes import ReasonCode
from paho.mqtt.subscribeoptions import SubscribeOptions

from .broker_settings import BrokerSettings

_KEEPALIVE_SECONDS = 10
_CONNECT_SECONDS = 4.0
_ACK_SECONDS = 5.0
_CONNACK = 0  # Packet identifiers start at 1.

# The topic, the payload, and whether it was retained.
OnMessage = Callable[[str, bytes, bool], None]


class BrokerError(Exception):
    """The broker is out of reach, or it refused."""


class Connection:
    """Bridges paho's network thread to the event loop."""

    def __init__(self, client_id: str, version: MQTTProtocolVersion, on_message: OnMessage) -> None:
        self._loop = asyncio.get_running_loop()
        self._version = version
        self._awaited: dict[int, asyncio.Future[None]] = {}
        self.lost = asyncio.Event()
        call = self._loop.call_soon_threadsafe
        client = self._client = paho.Client(
            CallbackAPIVersion.VERSION2, client_id, protocol=version, reconnect_on_failure=False
        )

        def acknowledged(mid: int, *codes: ReasonCode) -> None:
            call(self._acknowledge, mid, next((code for code in codes if code.is_failure), None))

        def disconnected(*_: Any) -> None:
            call(self._lose)

        def received(_client: Any, _userdata: Any, message: paho.MQTTMessage) -> None:
            call(on_message, message.topic, bytes(message.payload), bool(message.retain))

        client.on_connect = lambda _c, _u, _flags, code, _p: acknowledged(_CONNACK, code)
        client.on_publish = lambda _c, _u, mid, code, _p: acknowledged(mid, code)
        client.on_subscribe = lambda _c, _u, mid, codes, _p: acknowledged(mid, *codes)
        client.on_unsubscribe = lambda _c, _u, mid, _codes, _p: acknowledged(mid)
        client.on_disconnect = disconnected
        client.on_message = received

    async def open(self, settings: BrokerSettings, will_topic: str, will: str) -> None:
        """Raises OSError if nothing is there, and `BrokerError` if it says no."""
        client = self._client
        client.will_set(will_topic, will, qos=1, retain=True)
        client.username_pw_set(settings.username, settings.password)
        if settings.tls:
            client.tls_set_context(settings.tls)
        client.connect_timeout = _CONNECT_SECONDS
        await asyncio.to_thread(client.connect, settings.host, settings.port, _KEEPALIVE_SECONDS)
        if isinstance(connected := client.socket(), socket.socket):
            connected.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        client.loop_start()
        await self._wait_for(_CONNACK)

    async def close(self) -> None:
        self._lose()
        self._client.disconnect()
        await asyncio.to_thread(self._client.loop_stop)

    def publish(self, topic: str, payload: str | bytes, *, retain: bool = False) -> None:
        """Send at once. State that is retained goes at QoS 1, and all else at QoS 0."""
        self._client.publish(topic, payload, qos=int(retain), retain=retain)

    async def deliver(self, topic: str, payload: str, *, retain: bool = False) -> None:
        """Send at QoS 1, and return once the broker has it."""
        await self._wait_for(self._client.publish(topic, payload, qos=1, retain=retain).mid)

    async def subscribe(self, pattern: str) -> None:
        if self._version == paho.MQTTv5:
            # Otherwise a retained message loses its mark if it comes while we are connected.
            options = SubscribeOptions(retainAsPublished=True)
            await self._wait_for(self._client.subscribe(pattern, options=options)[1])
        else:
            await self._wait_for(self._client.subscribe(pattern)[1])

    async def round_trip(self, seconds: float) -> None:
        """Prove that the broker is there right now, by a packet that changes nothing."""
        await self._wait_for(self._client.unsubscribe("tapgate/nothing")[1], seconds)

    async def _wait_for(self, mid: int | None, seconds: float = _ACK_SECONDS) -> None:
        if mid is None or self.lost.is_set():
            raise BrokerError("the connection is lost")
        answer = self._awaited[mid] = self._loop.create_future()
        try:
            async with asyncio.timeout(seconds):
                await answer
        except TimeoutError:
            raise BrokerError("the broker does not answer") from None
        finally:
            self._awaited.pop(mid, None)

    def _acknowledge(self, mid: int, refusal: object) -> None:
        if (answer := self._awaited.get(mid)) and not answer.done():
            if refusal:
                answer.set_exception(BrokerError(str(refusal)))
            else:
                answer.set_result(None)

    def _lose(self) -> None:
        self.lost.set()
        for mid in self._awaited:
            self._acknowledge(mid, "the connection is lost")
