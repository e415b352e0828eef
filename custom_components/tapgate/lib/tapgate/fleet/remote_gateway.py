"""One paired gateway, as the hub sees it."""

import asyncio
from collections.abc import Iterable, Mapping
from typing import Any

from ..access.door_events import DOOR_EVENT_TYPES, DoorActivity, DoorEvent, DoorStatus, Happening
from ..access.names import READERS, at_gateway, at_hub, gateway_of
from ..events import Broadcast
from ..readers.reader import CardArrived
from ..site import Site
from . import reports
from .briefing import REVISION, Briefing
from .editor import Editor
from .ends import HubEnd
from .erasures import Erasures
from .errors import GatewayOffline
from .peer import Peer, Send
from .radio_calls import decode_card
from .records import Collector, as_seen_from_hub
from .remote_doors import door_status
from .remote_reader import RemoteReader


def is_up_to_date(site: Site, editor: Editor, gateway: str) -> bool:
    edition = editor.edition if editor.is_current else None
    return edition is not None and edition.revision == site.journal.state(REVISION).get(gateway)


class RemoteGateway:
    """`state` is what it last told: each reader and door, its problems and its health.

    All gateways take turns at `storing` their records.
    """

    def __init__(
        self, site: Site, name: str, key: bytes, send: Send, editor: Editor, storing: asyncio.Lock
    ) -> None:
        self.id = name
        self.end = HubEnd(name, key, send, self._meet)
        self.erasures = Erasures(site, name)
        self.collector = Collector(site, name, self.erasures, storing)
        self.online = False
        self.state: dict[str, Any] = {}
        self.changed: Broadcast[None] = Broadcast()
        self._site = site
        self._editor = editor
        self.briefing = Briefing(site, name, editor, lambda: self.changed.send(None))
        self.changed.subscribe(lambda _: self.erasures.nudge())

    @property
    def is_up_to_date(self) -> bool:
        return is_up_to_date(self._site, self._editor, self.id)

    def part(self, kind: str) -> dict[str, Any]:
        """The state of its readers or doors, by their ids there."""
        return {at_gateway(k): v for k, v in self.state.items() if gateway_of(k) == kind}

    @property
    def layout(self) -> object:
        """Differs when its readers or its doors' readers do."""
        doors = {name: [door[k] for k in READERS] for name, door in self.part("door").items()}
        return doors, {name: reader["config"] for name, reader in self.part("reader").items()}

    def door_status(self, door: str) -> DoorStatus:
        told = self.state.get(f"door/{at_gateway(door)}")
        return door_status(door, told if self.online else None)

    def peer(self) -> Peer:
        if not (self.end.peer and self.end.is_up and self.online):
            raise GatewayOffline(gateway=self.id)
        return self.end.peer

    def _meet(self, peer: Peer) -> None:
        peer.listeners = {"state": self._on_state, "scan": self._on_scan, "door": self._on_door}
        peer.keep(self._serve(peer))

    async def _serve(self, peer: Peer) -> None:
        self.state, before = {}, self.state
        try:
            # The state is told, before the answer, so that no change can overtake it.
            revision = reports.line(await peer.ask("greet"))
            self.online = True
            self._show({**before, **self.state})
            peer.keep(self.collector.run(peer))
            peer.keep(self.erasures.run(peer, lambda: self.is_up_to_date))
            await self.briefing.run(peer, revision)
        finally:
            self.state = self.state if self.online else before
            self.online = False
            self._show(self.state)

    def _on_state(self, changes: Mapping[str, Any], _fresh: bool) -> None:
        told = {key: reports.part(key, value) for key, value in changes.items()}
        state = {key: value for key, value in {**self.state, **told}.items() if value is not None}
        if sum(bool(gateway_of(key)) for key in state) > reports.MAX_PARTS:
            raise ValueError(f"it has more than {reports.MAX_PARTS} readers and doors")
        self.state, before = state, self.state
        if self.online:
            self._show(key for key in told if key in state or key in before)

    def _show(self, keys: Iterable[str]) -> None:
        for key in keys:
            kind, name = gateway_of(key), at_gateway(key)
            if kind == "reader" and (reader := self._reader(name)):
                reader.show(self.state.get(key) if self.online else None)
            elif kind == "door":
                self._site.events.send(self.door_status(at_hub(self.id, name)))
        self.changed.send(None)

    def _reader(self, name: str) -> RemoteReader | None:
        reader = self._site.readers.get(at_hub(self.id, name))
        return reader if isinstance(reader, RemoteReader) else None

    def _on_scan(self, scan: list[Any], fresh: bool) -> None:
        if fresh and (reader := self._reader(scan[0])):
            reader.events.send(CardArrived(reader.id, decode_card(scan[1])))

    def _on_door(self, fields: dict[str, Any], fresh: bool) -> None:
        record = as_seen_from_hub(self._site, self.id, reports.record(fields))
        if fresh and f"door/{fields['door']}" in self.state:
            if record["event_type"] in DOOR_EVENT_TYPES:
                self._site.events.send(DoorEvent(record["door"], record))
            elif record["event_type"] in tuple(Happening):
                self._site.events.send(DoorActivity(record["door"], record))
