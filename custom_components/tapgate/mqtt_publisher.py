"""Publishing to a lock's topic through Home Assistant's own MQTT connection."""

import asyncio

from homeassistant.components import mqtt
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError

from .lib.tapgate.access.locks import LockFailed, LockUnreachable

# Home Assistant waits 10 s for the broker, and then returns as if it had answered.
_SEND_SECONDS = 5.0


def is_connected(hass: HomeAssistant) -> bool:
    return bool(hass.config_entries.async_loaded_entries(mqtt.DOMAIN)) and mqtt.is_connected(hass)


class MqttPublisher:
    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass

    async def publish_now(self, topic: str, payload: str) -> None:
        await self._publish(topic, payload, qos=0)

    async def publish_acknowledged(self, topic: str, payload: str) -> None:
        await self._publish(topic, payload, qos=1)

    def require_connection(self) -> None:
        if not is_connected(self._hass):
            raise LockUnreachable(cause="Home Assistant is not connected to an MQTT broker.")

    async def _publish(self, topic: str, payload: str, qos: int) -> None:
        self.require_connection()
        try:
            async with asyncio.timeout(_SEND_SECONDS):
                await mqtt.async_publish(self._hass, topic, payload, qos, retain=False)
        except TimeoutError:
            raise LockFailed(cause="The MQTT broker did not answer.") from None
        except HomeAssistantError as error:
            raise LockFailed(cause=error) from error
