"""All the gateways that a hub manages."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ..access.names import at_gateway, gateway_of
from ..access.policy import Policy
from ..errors import TapgateError
from ..events import Broadcast
from ..problems import Problem
from ..readers.config import ReaderConfig
from ..site import Site, SiteChanged
from ..tasks import Tasks
from .errors import GatewayOffline
from .peer import Peer, Send
from .records import CURSOR, ERASURES
from .remote_gateway import REVISION, RemoteDoor, RemoteGateway
from .remote_reader import RemoteReader
from .shares import Edition

_UNPAIR_SECONDS = 5.0


class GatewayBehind(Problem):
    code = "gateway_behind"
    title = "A gateway has not got the latest policy"
    template = (
        "Gateway {gateway} is not connected, and decides by an older policy. A card that was "
        "removed since then still opens its doors. Check its power, its network and the broker."
    )


class GatewayTrouble(Problem):
    code = "gateway_problem"
    title = "A gateway has a problem"
    template = "Gateway {gateway} reports this. Run any action that it names there. {messages}"


class Fleet:
    def __init__(self, site: Site) -> None:
        self.gateways: dict[str, RemoteGateway] = {}
        self.changed: Broadcast[RemoteGateway] = Broadcast()
        self._site = site
        self._source: tuple[Mapping[str, Any], Policy] | None = None
        self._edition: Edition | None = None
        self._stale = asyncio.Event()
        self._running: dict[str, Tasks] = {}
        self._tasks = Tasks()
        self._enrolling: dict[str, asyncio.Task[Any]] = {}
        # Started with the first gateway, since most sites have none.
        self._editor: asyncio.Task[Any] | None = None
        site.vault.changed.subscribe(lambda _: self._stale.set())
        site.enrolments.changed.subscribe(self._follow_enrolment)
        site.audit.erasing.subscribe(self._erase)

    def publish(self, written: Mapping[str, Any], policy: Policy) -> None:
        """Hand out this policy from now on. Neither argument may change afterwards."""
        self._source = written, policy
        self._stale.set()
        self._list_doors()

    def add(self, name: str, key: str, send: Send) -> RemoteGateway:
        """Give its `end` the frames that come from the gateway."""
        gateway = RemoteGateway(self._site, name, bytes.fromhex(key), send, lambda: self._edition)
        self.gateways[name], self._running[name] = gateway, Tasks()
        gateway.changed.subscribe(lambda _: self._on_change(gateway))
        self._running[name].start(gateway.end.run())
        self._editor = self._editor or self._tasks.start(self._make_editions())
        self._on_change(gateway)
        self._list_doors()
        return gateway

    async def remove(self, name: str) -> None:
        if (gateway := self.gateways.pop(name, None)) is None:
            return
        await self._running.pop(name).finish()
        if gateway.end.peer:
            await gateway.end.peer.tasks.finish()
        self._site.gateways.pop(name, None)
        for problem in (GatewayBehind, GatewayTrouble):
            self._site.problems.clear(problem, name)
        self._list_doors()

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
                heard = await self.gateways[name].peer().ask("unpair")
        await self.remove(name)
        self._site.journal.stage(*[(kind, name, None) for kind in (REVISION, CURSOR, ERASURES)])
        await self._site.record("gateway_unpaired", gateway=name, heard=heard)
        return heard

    def add_reader(self, reader_id: str, config: ReaderConfig) -> RemoteReader:
        name = gateway_of(reader_id) or ""
        reader = RemoteReader(reader_id, config, lambda: self._peer(name))
        self._site.adopt_reader(reader)
        if (gateway := self.gateways.get(name)) and gateway.online:
            reader.show(gateway.part("reader").get(at_gateway(reader_id)))
        return reader

    def _peer(self, name: str) -> Peer:
        if name not in self.gateways:
            raise GatewayOffline(gateway=name)
        return self.gateways[name].peer()

    def _list_doors(self) -> None:
        doors = self._source[1].doors if self._source else {}
        homes = ((door, self.gateways.get(gateway_of(door) or "")) for door in doors)
        self._site.remote_doors = {door: RemoteDoor(home, door) for door, home in homes if home}

    async def _make_editions(self) -> None:
        while await self._stale.wait():
            self._stale.clear()
            if self._source and self._site.vault.is_readable:
                site, old = self._site, self._edition
                new = await asyncio.to_thread(
                    Edition, *self._source, site.vault.contents, str(site.clock.zone())
                )
                if old:
                    await asyncio.to_thread(new.changed_since, old)
                self._edition = new
                for gateway in self.gateways.values():
                    gateway.nudge()

    def _on_change(self, gateway: RemoteGateway) -> None:
        if self.gateways.get(gateway.id) is not gateway:
            return
        site, name = self._site, gateway.id
        if gateway.online or gateway.is_up_to_date or name not in site.journal.state(REVISION):
            site.problems.clear(GatewayBehind, name)
        else:
            site.problems.report(GatewayBehind(gateway=name), name)
        if messages := " ".join(gateway.state.get("problems", ())):
            site.problems.report(GatewayTrouble(gateway=name, messages=messages), name)
        else:
            site.problems.clear(GatewayTrouble, name)
        summary = {"online": gateway.online, "up_to_date": gateway.is_up_to_date}
        if site.gateways.get(name) != summary:
            site.gateways[name] = summary
            site.events.send(SiteChanged())
        self.changed.send(gateway)

    def _follow_enrolment(self, window: tuple[str, str | None, float]) -> None:
        """The hub's window takes the card. The gateway's only keeps it from the door."""
        reader, owner, seconds = window

        async def keep_from_door(gateway: str) -> None:
            with suppress(TapgateError):
                while True:
                    asked = {"reader": at_gateway(reader), "owner": owner, "seconds": seconds}
                    await self._peer(gateway).ask("enrol", **asked)

        if reader in self._enrolling:
            self._enrolling.pop(reader).cancel()
        if seconds and (gateway := gateway_of(reader)):
            self._enrolling[reader] = self._tasks.start(keep_from_door(gateway))

    def _erase(self, erasure: tuple[str, list[str]]) -> None:
        for gateway in self.gateways.values():
            gateway.collector.erase_later(*erasure, self._site.clock.now().timestamp())
            gateway.nudge()
