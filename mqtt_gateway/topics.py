"""A site's topics, under `tapgate/<id>/`."""

import asyncio
import json
import logging
from collections.abc import Mapping
from typing import Any

from tapgate.access.door_events import DoorActivity, DoorEvent
from tapgate.cards.radio import Capability
from tapgate.fleet import topics
from tapgate.fleet.membership import Membership
from tapgate.site import Scan, SiteEvent

from .audit_feed import feed_audit
from .broker_settings import BrokerSettings
from .connection import BrokerError, Connection
from .hub_link import HubLink
from .requests import Requests
from .wiring import Wiring

_LOGGER = logging.getLogger(__name__)

# In the journal's state: the retained topics, to be cleared once their subject is gone.
_KIND, _RETAINED = "mqtt", "retained"


class Topics:
    def __init__(
        self, gateway_id: str, settings: BrokerSettings, membership: Membership, wiring: Wiring
    ) -> None:
        site = membership.site
        self._base = topics.base(gateway_id)
        self._membership = membership
        self.link = HubLink(gateway_id, membership, wiring.broker)
        self._settings = settings
        self._site = site
        self._broker = wiring.broker
        self._inputs = wiring.topic_inputs
        # What this connection has been told. None while there is none.
        self._retained: dict[str, str] | None = None
        self.requests = Requests(
            membership, settings.allow, lambda name, body: self._send(f"response/{name}", body)
        )
        site.events.subscribe(self._on_event)
        membership.changed.subscribe(lambda _: self._show())
        site.problems.changed.subscribe(lambda _: self._show())

    async def run(self) -> None:
        await self._broker.run(
            self._settings, f"{self._base}/status", self._on_message, self._serve
        )

    async def _serve(self, connection: Connection) -> None:
        try:
            await connection.subscribe(f"{self._base}/request/+")
        except BrokerError as error:
            _LOGGER.warning("No requests will arrive, since subscribing failed: %s", error)
        self._retained = dict.fromkeys(self._site.journal.state(_KIND).get(_RETAINED, ()), "")
        try:
            self._show()
            connection.publish(f"{self._base}/status", "online", retain=True)
            async with asyncio.TaskGroup() as jobs:
                jobs.create_task(self._inputs.serve(connection))
                jobs.create_task(self.link.serve(connection))
                jobs.create_task(feed_audit(self._site, connection, f"{self._base}/audit"))
        finally:
            self._retained = None

    def _on_message(self, topic: str, payload: bytes, retained: bool) -> None:
        self._inputs.receive(topic, payload)
        self.link.receive(topic, payload)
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
        else:
            self._show()

    def _show(self) -> None:
        if (before := self._retained) is None:
            return
        now = self._retained = {f"{self._base}/{at}": text for at, text in self._state().items()}
        for topic in {**before, **now}:
            if before.get(topic) != now.get(topic) and (topic in now or not self._site.stopping):
                self._broker.publish(topic, now.get(topic, ""), retain=True)
        if before.keys() != now.keys() and not self._site.stopping:
            self._site.journal.stage((_KIND, _RETAINED, list(now)))

    def _state(self) -> dict[str, str]:
        site, state = self._site, {}
        for name, reader in site.readers.items():
            if Capability.PRESENCE in reader.capabilities:
                state[f"reader/{name}/present"] = "ON" if reader.present else "OFF"
            state[f"reader/{name}/status"] = "online" if reader.online else "offline"
        for name, door in site.doors.running.items():
            state[f"door/{name}/state"] = json.dumps(door.status.describe())
        for area in site.policy.counted_areas:
            state[f"area/{area}/count"] = str(len(site.usage.inside(area)))
        problems = [problem.describe() for problem in site.problems.current.values()]
        state["gateway"] = json.dumps({"paired": self._membership.is_paired})
        return {**state, "problems": json.dumps(problems)}

    def _send(self, topic: str, body: Mapping[str, Any]) -> None:
        self._broker.publish(f"{self._base}/{topic}", json.dumps(body))
