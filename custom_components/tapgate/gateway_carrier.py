"""Frames to and from one gateway, over Home Assistant's own MQTT connection."""

from collections.abc import Callable
from contextlib import suppress

from homeassistant.components import mqtt
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError

from .lib.tapgate.fleet import topics
from .lib.tapgate.fleet.ends import HubEnd
from .mqtt_publisher import is_connected


class Carrier:
    def __init__(self, hass: HomeAssistant, gateway: str) -> None:
        self._hass = hass
        self._gateway = gateway

    def send(self, frame: bytes) -> None:
        """A task starts at once and publishes before it first waits, so frames keep their order."""
        self._hass.async_create_background_task(self._publish(frame), "tapgate frame")

    async def deliver_to(self, end: HubEnd) -> Callable[[], None]:
        """Return the function that ends it."""
        hass, gateway = self._hass, self._gateway

        @callback
        def on_frame(message: mqtt.ReceiveMessage) -> None:
            end.receive(bytes(message.payload) if not isinstance(message.payload, str) else b"")

        @callback
        def on_status(message: mqtt.ReceiveMessage) -> None:
            # Anybody could say so, but all that follows is a new handshake.
            if message.payload == b"offline" and not message.retain:
                end.drop()

        @callback
        def on_connection(connected: bool) -> None:
            if not connected:
                end.drop()

        stops = [
            await mqtt.async_subscribe(hass, topics.to_hub(gateway), on_frame, encoding=None),
            await mqtt.async_subscribe(hass, topics.status(gateway), on_status, encoding=None),
            mqtt.async_subscribe_connection_status(hass, on_connection),
        ]

        def stop() -> None:
            # The MQTT integration may have been unloaded first.
            for each in stops:
                with suppress(HomeAssistantError):
                    each()

        return stop

    async def _publish(self, frame: bytes) -> None:
        hass = self._hass
        with suppress(HomeAssistantError):
            if is_connected(hass):
                await mqtt.async_publish(hass, topics.to_gateway(self._gateway), frame)
