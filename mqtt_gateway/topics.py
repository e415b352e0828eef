"""A site's topics, under `tapgate/<id>/`."""

import asyncio
import json
import logging
from collections.abc import Callable, Mapping
from typing import Any

from tapgate.access.door_events import DoorActivity, DoorEvent
from tapgate.cards.radio import Capability
from tapgate.fleet import topics
from tapgate.fleet.membership import Membership
from tapgate.readers.reader import Reader, ReaderChanged
from tapgate.site import Scan, SiteEvent

from .announcer import Announcer
from .audit_feed import AuditFeed
from .broker_settings import BrokerSettings
from .config import Config
from .connection import BrokerError, Connection
from .health import Latency, publish_health
from .hub_link import HubLink
from .requests import Requests
from .retained import Retained
from .wiring import Wiring

_LOGGER = logging.getLogger(__name__)


class Topics:
    def __init__(
        self,
        config: Callable[[], Config],
        settings: BrokerSettings,
        membership: Membership,
        wiring: Wiring,
    ) -> None:
        site, gateway_id = membership.site, config().id
        self._base = topics.base(gateway_id)
        self._membership = membership
        self.link = HubLink(gateway_id, membership, wiring.broker)
        self._settings = settings
        self._site = site
        self._broker = wiring.broker
        self._inputs = wiring.topic_inputs
        self._announcer = Announcer(gateway_id, settings.discovery, config)
        self._retained = Retained(site, self._state)
        self._audit = AuditFeed(site, f"{self._base}/audit")
        self._latency = Latency(site)
        self.requests = Requests(
            membership, settings.allow, lambda name, body: self._send(f"response/{name}", body)
        )
        site.events.subscribe(self._on_event)
        membership.changed.subscribe(lambda _: self._retained.show())
        site.problems.changed.subscribe(lambda _: self._retained.show())

    def health(self) -> dict[str, Any]:
        counts = self._site.lines.counts
        return {
            "link_errors": counts.errors,
            "reader_reconnects": counts.reconnects,
            "broker_reconnects": self._broker.reconnects,
            "refused_frames": self.link.end.refused,
            "audit_backlog": self._audit.backlog,
            **self._latency.describe(),
        }

    async def run(self) -> None:
        await self._broker.run(
            self._settings, f"{self._base}/status", self._on_message, self._serve
        )

    async def _serve(self, connection: Connection) -> None:
        try:
            await connection.subscribe(f"{self._base}/request/+")
        except BrokerError as error:
            _LOGGER.warning("No requests will arrive, since subscribing failed: %s", error)
        try:
            self._retained.begin(connection)
            connection.publish(f"{self._base}/status", "online", retain=True)
            async with asyncio.TaskGroup() as jobs:
                jobs.create_task(self._inputs.serve(connection))
                jobs.create_task(self.link.serve(connection))
                jobs.create_task(self._audit.serve(connection))
                jobs.create_task(self._retained.tidy(connection))
                jobs.create_task(
                    self._announcer.serve(connection, lambda: self._retained.show(again=True))
                )
                jobs.create_task(publish_health(connection, f"{self._base}/health", self.health))
        finally:
            self._retained.end()

    def _on_message(self, topic: str, payload: bytes, retained: bool) -> None:
        self._inputs.receive(topic, payload)
        self.link.receive(topic, payload)
        self._announcer.receive(topic, payload)
        folder, _, action = topic.rpartition("/")
        # A retained request would be replayed at every connect. An empty payload clears one.
        if folder == f"{self._base}/request" and not retained and payload:
            self.requests.receive(action, payload)

    def _on_event(self, event: SiteEvent) -> None:
        if isinstance(event, Scan):
            self._send(f"reader/{event.reader}/scan", event.describe())
        elif isinstance(event, DoorEvent):
            self._send(f"door/{event.door}/event", event.fields)
        elif isinstance(event, DoorActivity):
            self._send(f"door/{event.door}/activity", event.fields)
        elif isinstance(event, ReaderChanged) and event.reader in self._site.readers:
            self._retained.show_only(self._reader_state(self._site.readers[event.reader]))
        else:
            self._retained.show()

    def _reader_state(self, reader: Reader) -> dict[str, str]:
        base, state = f"{self._base}/reader/{reader.id}", {}
        if Capability.PRESENCE in reader.capabilities:
            state[f"{base}/present"] = "ON" if reader.present else "OFF"
        return {**state, f"{base}/status": "online" if reader.online else "offline"}

    def _state(self) -> dict[str, str]:
        site, state = self._site, {}
        for name, door in site.doors.running.items():
            state[f"door/{name}/state"] = json.dumps(door.status.describe())
        for area in site.policy.counted_areas:
            state[f"area/{area}/count"] = str(site.usage.count_inside(area))
        problems = [problem.describe() for problem in site.problems.current.values()]
        state["gateway"] = json.dumps({"paired": self._membership.is_paired})
        state["problems"] = json.dumps(problems)
        # These first: an entity must be gone before its state is cleared, or it logs an error.
        told = {} if self._membership.is_paired else dict(self._announcer.messages)
        for reader in site.readers.values():
            told |= self._reader_state(reader)
        return {**told, **{f"{self._base}/{at}": text for at, text in state.items()}}

    def _send(self, topic: str, body: Mapping[str, Any]) -> None:
        self._broker.publish(f"{self._base}/{topic}", json.dumps(body))
