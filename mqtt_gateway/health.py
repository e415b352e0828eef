"""How a gateway is doing. No figure moves by itself, so an idle gateway has nothing to tell."""

import asyncio
import json
import statistics
import time
from collections import deque
from collections.abc import Callable
from typing import Any

from tapgate.access.door_events import DoorEvent
from tapgate.site import Scan, Site, SiteEvent

from .connection import Connection

_LOOK_SECONDS = 0.5
_PAUSE_SECONDS = 5.0
_TAPS = 100


class Latency:
    """From the moment that a reader shows a card until its door has recorded and acted."""

    def __init__(self, site: Site) -> None:
        self._scans: dict[str, tuple[str, float]] = {}
        self._taps: deque[float] = deque(maxlen=_TAPS)
        site.events.subscribe(self._on_event)

    def describe(self) -> dict[str, float | None]:
        taps = self._taps
        return {
            "latency_ms": round(statistics.median(taps), 1) if taps else None,
            "max_latency_ms": round(max(taps), 1) if taps else None,
        }

    def _on_event(self, event: SiteEvent) -> None:
        if isinstance(event, Scan):
            self._scans[event.reader] = str(event.card.uid), time.monotonic()
        elif isinstance(event, DoorEvent) and event.fields["reader"] in self._scans:
            uid, since = self._scans[event.fields["reader"]]
            if uid == event.fields["uid"]:
                self._taps.append((time.monotonic() - since) * 1000)


async def publish_health(
    connection: Connection, topic: str, health: Callable[[], dict[str, Any]]
) -> None:
    """Until it is cancelled."""
    told = None
    while True:
        await asyncio.sleep(_LOOK_SECONDS)
        if told != (told := health()):
            connection.publish(topic, json.dumps(told), retain=True)
            await asyncio.sleep(_PAUSE_SECONDS)
