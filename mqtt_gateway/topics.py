"""A site's topics, under `tapgate/<id>/`."""

import json
import logging
from collections.abc import Mapping
from typing import Any

from tapgate.access.doors import DoorEvent
from tapgate.cards.radio import Capability
from tapgate.readers.reader import Reader
from tapgate.site import Scan, Site, SiteEvent

from .audit_feed import feed_audit
from .broker import Broker
from .broker_settings import BrokerSettings
from .connection import BrokerError, Connection
from .requests import Requests

_LOGGER = logging.getLogger(__name__)


class Topics:
    def __init__(
        self, gateway_id: str, settings: BrokerSettings, site: Site, broker: Broker
    ) -> None:
        self._base = f"tapgate/{gateway_id}"
        self._settings = settings
        self._site = site
        self._broker = broker
        self._retained: dict[str, str] = {}
        self.requests = Requests(
            site, settings.allow, lambda name, body: self._send(f"response/{name}", body)
        )
        site.events.subscribe(self._on_event)

    async def run(self) -> None:
        await self._broker.run(
            self._settings, f"{self._base}/status", self._on_message, self._serve
        )

    async def _serve(self, connection: Connection) -> None:
        try:
            await connection.subscribe(f"{self._base}/request/+")
        except BrokerError as error:
            _LOGGER.warning("No requests will arrive, since subscribing failed: %s", error)
        self._retained.clear()
        for reader in self._site.readers.values():
            self._show(reader)
        self._retain("status", "online")
        await feed_audit(self._site.journal, connection, f"{self._base}/audit")

    def _on_message(self, topic: str, payload: bytes, retained: bool) -> None:
        # A retained request would be replayed at every connect. An empty payload clears one.
        if not retained and payload:
            self.requests.receive(topic.rpartition("/")[2], payload)

    def _on_event(self, event: SiteEvent) -> None:
        if isinstance(event, Scan):
            self._send(f"reader/{event.reader}/scan", event.describe())
        elif isinstance(event, DoorEvent):
            self._send(f"door/{event.door}/event", event.fields)
        else:
            self._show(self._site.readers[event.reader])

    def _show(self, reader: Reader) -> None:
        if Capability.PRESENCE in reader.capabilities:
            self._retain(f"reader/{reader.id}/present", "ON" if reader.present else "OFF")
        self._retain(f"reader/{reader.id}/status", "online" if reader.online else "offline")

    def _retain(self, topic: str, payload: str) -> None:
        if self._retained.get(topic) != payload:
            self._retained[topic] = payload
            self._broker.publish(f"{self._base}/{topic}", payload, retain=True)

    def _send(self, topic: str, body: Mapping[str, Any]) -> None:
        self._broker.publish(f"{self._base}/{topic}", json.dumps(body))
