"""One paired gateway, as the hub sees it."""

import asyncio
import logging
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from ..access.door_events import DoorActivity, DoorEvent, DoorStatus, Mode
from ..access.names import READERS, at_gateway, at_hub, gateway_of
from ..access.tallies import Tally
from ..access.wiring import Spec
from ..cards.identity import Uid
from ..errors import TapgateError
from ..events import Broadcast
from ..readers.reader import CardArrived
from ..site import Site
from .ends import HubEnd
from .errors import GatewayOffline
from .peer import Peer, Send
from .radio_calls import decode
from .records import Collector, as_seen_from_hub
from .remote_reader import RemoteReader
from .shares import Edition, Scope
from .tally_feed import TallyFeed

_LOGGER = logging.getLogger(__name__)

_RETRY_SECONDS = 10.0
_LEVELS_SECONDS = 4.0
# In the hub's journal, by gateway: the revision that it has confirmed.
REVISION = "gateway_revision"


class RemoteDoor:
    def __init__(self, gateway: "RemoteGateway", door: str) -> None:
        self._gateway = gateway
        self._id = door

    @property
    def status(self) -> DoorStatus:
        state = self._gateway.part("door").get(at_gateway(self._id))
        if state is None or not self._gateway.online:
            return DoorStatus(self._id, None)
        return DoorStatus(self._id, Mode(state["mode"]), state["open"])

    async def unlock(self, by: str) -> None:
        await self._run("unlock", by)

    async def set_mode(self, mode: Mode, by: str) -> None:
        await self._run("set_door_mode", by, mode=mode)

    async def _run(self, action: str, by: str, **more: str) -> None:
        fields = {"door": at_gateway(self._id), **more}
        await self._gateway.peer().ask("action", action=action, fields=fields, keys={}, by=by)


class RemoteGateway:
    """`state` is what it last told: each reader and door, its problems and its health."""

    def __init__(
        self, site: Site, name: str, key: bytes, send: Send, edition: Callable[[], Edition | None]
    ) -> None:
        self.id = name
        self.end = HubEnd(name, key, send, self._meet)
        self.collector = Collector(site, name)
        self.online = False
        self.state: dict[str, Any] = {}
        self.changed: Broadcast[None] = Broadcast()
        self._site = site
        self._edition = edition
        self._scope: Scope | None = None
        self._news = asyncio.Event()

    @property
    def is_up_to_date(self) -> bool:
        edition = self._edition()
        return edition is None or edition.revision == self._site.journal.state(REVISION).get(
            self.id
        )

    def part(self, kind: str) -> dict[str, Any]:
        """The state of its readers or doors, by their ids there."""
        return {at_gateway(k): v for k, v in self.state.items() if gateway_of(k) == kind}

    @property
    def layout(self) -> object:
        """Differs when its readers or its doors' readers do."""
        doors = {name: [door[k] for k in READERS] for name, door in self.part("door").items()}
        return doors, {name: reader["config"] for name, reader in self.part("reader").items()}

    def with_its_doors(self, written: Mapping[str, Any]) -> Mapping[str, Any]:
        """A policy as it is written, with every door of this gateway's file and its readers."""
        before = written.get("doors") or {}
        doors = dict(before)
        for name, state in self.part("door").items():
            door = at_hub(self.id, name)
            first = {"name": f"{self.id} {name}", **state["suggested"]}
            kept = {k: v for k, v in (doors.get(door, first) or {}).items() if k not in READERS}
            readers = {k: [at_hub(self.id, reader) for reader in state[k]] for k in READERS}
            doors[door] = {**kept, **{k: names for k, names in readers.items() if names}}
        return written if doors == before else {**written, "doors": doors}

    def peer(self) -> Peer:
        if not (self.end.peer and self.end.is_up and self.online):
            raise GatewayOffline(gateway=self.id)
        return self.end.peer

    def nudge(self) -> None:
        """There is a new edition, or somebody to erase."""
        self._news.set()
        self.changed.send(None)

    def _meet(self, peer: Peer) -> None:
        feed = TallyFeed(peer, self._site.tallies, self._concerns)
        peer.listeners = {
            "state": self._on_state,
            "scan": self._on_scan,
            "door": self._on_door,
            "tallies": feed.receive,
        }
        peer.tasks.start(self._serve(peer, feed))

    async def _serve(self, peer: Peer, feed: TallyFeed) -> None:
        try:
            with suppress(GatewayOffline):
                greeting = await peer.ask("greet")
                self.online, gone = True, dict.fromkeys(self.state)
                self._on_state({**gone, **greeting["state"]}, True)
                peer.tasks.start(self._while_up(self.collector.run, peer))
                peer.tasks.start(self._while_up(self._send_levels, peer))
                await self._keep_in_step(peer, feed, greeting["revision"])
        finally:
            peer.end(goodbye=True)
            self.online = False
            self._show(self.state)

    @staticmethod
    async def _while_up(job: Callable[[Peer], Any], peer: Peer) -> None:
        try:
            with suppress(GatewayOffline):
                await job(peer)
        finally:
            peer.end(goodbye=True)

    async def _keep_in_step(self, peer: Peer, feed: TallyFeed, revision: str) -> None:
        sent, feeding = None, False
        self._site.journal.stage((REVISION, self.id, revision))
        while True:
            self._news.clear()
            try:
                if (edition := self._edition()) and edition is not sent:
                    self._scope = edition.scope(self.id)
                    if edition.revision != revision:
                        revision = ""
                        update = await asyncio.to_thread(edition.update_for, self.id, sent)
                        sent = None
                        await peer.ask("policy", **update)
                        feed.send_all(None if update["whole"] else _keys_of(update["people"]))
                    sent, revision = edition, edition.revision
                    self._site.journal.stage((REVISION, self.id, revision))
                    self.changed.send(None)
                    if not feeding:
                        feeding = bool(peer.tasks.start(feed.run()))
                await self.collector.erase(peer)
            except GatewayOffline:
                raise
            except TapgateError as error:
                _LOGGER.warning("Gateway %s is not up to date: %s", self.id, error)
                asyncio.get_running_loop().call_later(_RETRY_SECONDS, self._news.set)
            await self._news.wait()

    async def _send_levels(self, peer: Peer) -> None:
        """Again and again, since a gateway believes only what has come in good time."""
        news = asyncio.Event()
        stops = [
            b.subscribe(lambda _: news.set()) for b in (self._site.inputs.changed, self.changed)
        ]
        told: object = None
        try:
            while True:
                news.clear()
                if (levels := self._levels()) != told:
                    peer.tell("levels", told := levels)
                try:
                    await asyncio.wait_for(news.wait(), _LEVELS_SECONDS)
                except TimeoutError:
                    told = None if levels else told
        finally:
            for stop in stops:
                stop()

    def _levels(self) -> dict[str, bool | None]:
        site = self._site
        rules = (rule for rule in site.policy.rules if rule.when)
        ours = (rule for rule in rules if self.id in map(gateway_of, rule.doors))
        plain = (Spec(c.kind, {c.kind: c.target}) for rule in ours for c in rule.when)
        return {source.target: site.inputs.level(source) for source in plain}

    def _concerns(self, tally: Tally, key: str) -> bool:
        policy = self._site.policy
        person = (
            policy.holders.get(Uid.parse(key)) if tally is Tally.CARD else policy.people.get(key)
        )
        # Before the scope is known, only the gateway's own news is heard.
        return person is not None and (self._scope is None or person in self._scope)

    def _on_state(self, changes: Mapping[str, Any], _fresh: bool) -> None:
        if self.online:
            self.state = {k: v for k, v in {**self.state, **changes}.items() if v is not None}
            self._show(changes)

    def _show(self, keys: Mapping[str, Any]) -> None:
        for key in keys:
            kind, name = gateway_of(key), at_hub(self.id, at_gateway(key))
            if kind == "reader" and (reader := self._reader(at_gateway(key))):
                reader.show(self.state.get(key) if self.online else None)
            elif kind == "door":
                self._site.events.send(RemoteDoor(self, name).status)
        self.changed.send(None)

    def _reader(self, name: str) -> RemoteReader | None:
        reader = self._site.readers.get(at_hub(self.id, name))
        return reader if isinstance(reader, RemoteReader) else None

    def _on_scan(self, scan: list[Any], fresh: bool) -> None:
        if fresh and (reader := self._reader(scan[0])):
            reader.events.send(CardArrived(reader.id, decode(scan[1])))

    def _on_door(self, fields: dict[str, Any], fresh: bool) -> None:
        if fresh:
            record = as_seen_from_hub(self._site, self.id, fields)
            kind = DoorEvent if "reason" in record else DoorActivity
            self._site.events.send(kind(record["door"], record))


def _keys_of(people: Mapping[str, Any]) -> set[str]:
    cards = (uid for share in people.values() if share for uid in share["fields"].get("cards", ()))
    return {*people, *cards}
