"""When a gateway announces itself by MQTT discovery."""

import asyncio
import logging
from collections.abc import Callable, Mapping

from .broker_settings import DISCOVERY_PREFIX
from .config import Config
from .connection import BrokerError, Connection
from .discovery import announcements

_LOGGER = logging.getLogger(__name__)

_PAUSE_SECONDS = 2.0


class Announcer:
    def __init__(self, gateway_id: str, prefix: str | None, config: Callable[[], Config]) -> None:
        self._id = gateway_id
        self._prefix = prefix
        self._config = config
        self._made: tuple[Config | None, Mapping[str, str]] = None, {}
        # Home Assistant's birth topic is a setting of its own, which does not follow the prefix.
        self._births = {f"{start}/status" for start in (prefix, DISCOVERY_PREFIX) if prefix}
        self._born = asyncio.Event()

    @property
    def messages(self) -> Mapping[str, str]:
        """From the file and not the site, where a reader that is reopened is briefly gone."""
        if self._prefix and self._made[0] is not (config := self._config()):
            self._made = config, announcements(config, self._id, self._prefix)
        return self._made[1]

    async def serve(self, connection: Connection, repeat: Callable[[], None]) -> None:
        """Until it is cancelled, call `repeat` when Home Assistant has started."""
        for topic in self._births:
            try:
                await connection.subscribe(topic)
            except BrokerError as error:
                _LOGGER.warning("A start of Home Assistant goes unnoticed on %s: %s", topic, error)
        while await self._born.wait():
            self._born.clear()
            repeat()
            await asyncio.sleep(_PAUSE_SECONDS)

    def receive(self, topic: str, payload: bytes) -> None:
        if topic in self._births and payload == b"online":
            self._born.set()
