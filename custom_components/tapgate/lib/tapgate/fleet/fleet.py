"""All the gateways that a hub manages."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from ..access.door_events import DoorStatus
from ..access.names import at_gateway, gateway_of
from ..access.policy import Policy
from ..errors import TapgateError
from ..events import Broadcast
from ..problems import Problem
from ..readers.config import ReaderConfig
from ..site import Site, SiteChanged
from ..tasks import Tasks
from .briefing import REVISION
from .editor import Editor
from .erasures import ERASURES, Erasures
from .errors import GatewayOffline
from .peer import Peer, Send
from .records import CURSOR
from .remote_doors import RemoteDoor
from .remote_gateway import RemoteGateway, is_up_to_date
from .remote_reader import RemoteEnrolments, RemoteReader

_UNPAIR_SECONDS = 5.0


class GatewayBehind(Problem):
    code = "gateway_behind"
    title = "A gateway has not got the latest policy"
    template = (
        "Gateway {gateway} is not connected, and decides by an older policy. A card that was "
        "removed since then still opens its doors. Check its power, its network and the broker, "
        "and that its entry is enabled."
    )


class GatewayTrouble(Problem):
    code = "gateway_problem"
    title = "A gateway has a problem"
    template = (
        "Gateway {gateway} reports this. To run an action that it names, set the action's "
        "gateway to {gateway}. {messages}"
    )


class Fleet:
    """A gateway stays paired when it is `remove`d, and counts as away until `add` or `unpair`."""

    def __init__(self, site: Site) -> None:
        self.gateways: dict[str, RemoteGateway] = {}
        self.changed: Broadcast[RemoteGateway] = Broadcast()
        self._site = site
        self._editor = Editor(site)
        self._storing = asyncio.Lock()
        self._running: dict[str, Tasks] = {}
        self._tasks = Tasks()
        # Started with the first gateway, since most sites have none.
        self._editing: asyncio.Task[Any] | None = None
        self._editor.changed.subscribe(lambda _: self._review_all())
        site.enrolments.changed.subscribe(RemoteEnrolments(self._peer, self._tasks).follow)
        site.audit.erasing.subscribe(self._erase)

    def publish(self, written: Mapping[str, Any], policy: Policy) -> None:
        """Hand out the site's policy from now on. Neither argument may change afterwards."""
        self._editor.publish(written, policy)
        self._enlist()

    def add(self, name: str, key: str, send: Send) -> RemoteGateway:
        """Give its `end` the frames that come from the gateway."""
        secret = bytes.fromhex(key)
        gateway = RemoteGateway(self._site, name, secret, send, self._editor, self._storing)
        self.gateways[name], self._running[name] = gateway, Tasks()
        gateway.changed.subscribe(lambda _: self._on_change(gateway))
        self._running[name].start(gateway.end.run())
        self._enlist()
        self._on_change(gateway)
        return gateway

    async def remove(self, name: str) -> None:
        if (gateway := self.gateways.pop(name, None)) is None:
            return
        gateway.end.close()
        await self._running.pop(name).finish()
        if gateway.end.peer:
            await gateway.end.peer.tasks.finish()
        self._review(name)

    async def stop(self) -> None:
        for name in tuple(self.gateways):
            await self.remove(name)
        await self._tasks.finish()

    async def unpair(self, name: str) -> bool:
        """Tell whether the gateway heard it. Either way it is forgotten here."""
        heard = False
        with suppress(TapgateError, TimeoutError):
            async with asyncio.timeout(_UNPAIR_SECONDS):
                while not self.gateways[name].online:  # noqa: ASYNC110
                    await asyncio.sleep(0.05)
                heard = await self._peer(name).ask("unpair") is True
        await self.remove(name)
        self._site.journal.stage(*[(kind, name, None) for kind in (REVISION, CURSOR, ERASURES)])
        self._enlist()
        self._review(name)
        await self._site.record("gateway_unpaired", gateway=name, heard=heard)
        return heard

    def add_reader(self, reader_id: str, config: ReaderConfig) -> RemoteReader:
        name = gateway_of(reader_id) or ""
        reader = RemoteReader(reader_id, config, lambda: self._peer(name))
        self._site.adopt_reader(reader)
        if (gateway := self.gateways.get(name)) and gateway.online:
            reader.show(gateway.part("reader").get(at_gateway(reader_id)))
        return reader

    @property
    def _paired(self) -> set[str]:
        return {*self.gateways, *self._site.journal.state(REVISION)}

    def _peer(self, name: str) -> Peer:
        if name not in self.gateways:
            raise GatewayOffline(gateway=name)
        return self.gateways[name].peer()

    async def _run(self, name: str, action: str, fields: Mapping[str, Any], by: str) -> None:
        now = self._site.clock.now().timestamp()
        await self._peer(name).ask("action", action=action, fields=fields, keys={}, by=by, now=now)

    def _door_status(self, door: str) -> DoorStatus:
        gateway = self.gateways.get(gateway_of(door) or "")
        return gateway.door_status(door) if gateway else DoorStatus(door, None)

    def _enlist(self) -> None:
        site = self._site
        runs = site.remote_actions = {name: partial(self._run, name) for name in self._paired}
        homes = ((door, runs.get(gateway_of(door) or "")) for door in site.policy.doors)
        site.remote_doors = {d: RemoteDoor(d, self._door_status, run) for d, run in homes if run}
        if runs:
            self._editing = self._editing or self._tasks.start(self._editor.run())
        self._find_stale_areas()

    def _review_all(self) -> None:
        for name in self._paired - self.gateways.keys():
            self._review(name)
        for gateway in self.gateways.values():
            gateway.changed.send(None)

    def _on_change(self, gateway: RemoteGateway) -> None:
        if self.gateways.get(gateway.id) is gateway:
            self._review(gateway.id)
            self.changed.send(gateway)

    def _review(self, name: str) -> None:
        site, gateway = self._site, self.gateways.get(name)
        online, fresh = bool(gateway and gateway.online), is_up_to_date(site, self._editor, name)
        was_met = name in site.journal.state(REVISION)
        if online or fresh or not was_met:
            site.problems.clear(GatewayBehind, name)
        elif self._editor.is_current:
            site.problems.report(GatewayBehind(gateway=name), name)
        if gateway and (messages := " ".join(gateway.state.get("problems", ()))):
            site.problems.report(GatewayTrouble(gateway=name, messages=messages), name)
        else:
            site.problems.clear(GatewayTrouble, name)
        before = site.gateways.get(name, {})
        if gateway or was_met:
            site.gateways[name] = {"online": online, "up_to_date": fresh}
        else:
            site.gateways.pop(name, None)
        if before.get("online") != online:
            self._find_stale_areas()
        if before != site.gateways.get(name, {}):
            site.events.send(SiteChanged())

    def _find_stale_areas(self) -> None:
        """Whoever seems to be in may have left by a door that cannot tell."""
        site = self._site
        away = self._paired - {name for name, gateway in self.gateways.items() if gateway.online}
        exits = (door for door in site.policy.doors.values() if door.exit_readers)
        stale = {door.area for door in exits if gateway_of(door.id) in away}
        if stale != set(site.usage.stale_areas):
            site.usage.stale_areas = stale
            for gateway in self.gateways.values():
                gateway.briefing.restate()

    def _erase(self, erasure: tuple[str, list[str]]) -> None:
        for name in self._paired:
            gateway = self.gateways.get(name)
            (gateway.erasures if gateway else Erasures(self._site, name)).add(*erasure)
