"""Erasing a person at a gateway too, however long it is away."""

import asyncio
import logging
from collections.abc import Callable
from datetime import datetime
from typing import Any

from ..access import database
from ..access.database import Record
from ..errors import TapgateError
from ..site import Site
from .errors import GatewayOffline
from .peer import Peer

_LOGGER = logging.getLogger(__name__)

_RETRY_SECONDS = 10.0
# In the hub's journal, by gateway: each person, their UIDs, and when they were erased.
ERASURES = "gateway_erasures"


class Erasures:
    def __init__(self, site: Site, gateway: str) -> None:
        self._site = site
        self._gateway = gateway
        self._news = asyncio.Event()
        self._done: list[list[Any]] = []

    def add(self, person: str, uids: list[str]) -> None:
        erasure = [person, uids, self._site.clock.now().timestamp()]
        self._site.journal.stage((ERASURES, self._gateway, [*self._waiting, erasure]))
        self.nudge()

    def nudge(self) -> None:
        self._news.set()

    def forget_done(self) -> None:
        """Before asking for records, which then cannot hold what is erased there already."""
        self._done.clear()

    def cover(self, record: Record) -> bool:
        """Whether this record from the gateway must not reach the hub's log."""
        named = record.get("person")
        return any(
            (named == person if named else record.get("uid") in uids)
            and datetime.fromisoformat(record["time"]).timestamp() < until
            for person, uids, until in (*self._done, *self._waiting)
        )

    async def run(self, peer: Peer, is_up_to_date: Callable[[], bool]) -> None:
        """The policy goes first, or the gateway would go on naming the person."""
        while True:
            self._news.clear()
            if not (self._waiting and is_up_to_date()):
                await self._news.wait()
                continue
            try:
                await self._erase_first(peer)
            except GatewayOffline:
                raise
            except TapgateError as error:
                _LOGGER.warning("An erasure is waiting for gateway %s. %s", self._gateway, error)
                await asyncio.sleep(_RETRY_SECONDS)

    @property
    def _waiting(self) -> list[list[Any]]:
        return list(self._site.journal.state(ERASURES).get(self._gateway, ()))

    async def _erase_first(self, peer: Peer) -> None:
        journal, (person, uids, until) = self._site.journal, self._waiting[0]
        await peer.ask("erase", person=person, uids=uids, until=until)
        self._done.append([person, uids, until])
        await journal.write(None, (ERASURES, self._gateway, self._waiting[1:] or None))
        # Once for all gateways, since it holds up taps.
        if not any(person == each[0] for at in journal.state(ERASURES).values() for each in at):
            await journal.change(database.rewrite_state)
            await journal.checkpoint()
