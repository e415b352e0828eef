"""Carrying a gateway's audit records into the hub's log, each exactly once.

The hub asks for what follows its cursor, which is kept in the same file as the records. So a hub
that crashed, or was restored from a backup, asks again for what it lacks.
"""

import asyncio
import logging
from typing import Any

from ..access.database import Record, StorageFailed
from ..access.decision import Denial
from ..access.names import at_hub
from ..cards.identity import Uid
from ..site import Site
from .peer import Peer

_LOGGER = logging.getLogger(__name__)

# A tap at the hub waits for at most one such batch.
_BATCH = 200
_RETRY_SECONDS = 10.0
# Kinds of state in the hub's journal, by gateway.
CURSOR, ERASURES = "gateway_cursor", "gateway_erasures"


async def records_after(site: Site, cursor: list[Any] | None) -> dict[str, Any]:
    """At the gateway. The cursor is the log's id, and the `seq` and time of a record."""
    log, seq, time = cursor or (None, 0, None)
    news = asyncio.Event()
    unsubscribe = site.journal.recorded.subscribe(lambda _: news.set())
    try:
        at = await site.audit.after(seq - 1, 1)
        # A gateway that was itself restored uses some numbers a second time.
        rewound = (
            at[0]["time"] != time
            if at and at[0]["seq"] == seq
            else seq > await site.audit.last_seq()
        )
        seq = 0 if rewound or log != site.journal.id else seq
        while not (records := await site.audit.after(seq, _BATCH)):
            await news.wait()
            news.clear()
            seq = seq if log == site.journal.id else 0
    finally:
        unsubscribe()
    return {"log": site.journal.id, "records": records, "last": await site.audit.last_seq()}


def as_seen_from_hub(site: Site, gateway: str, fields: Record) -> Record:
    """A gateway does not know the people who have no business at its doors."""
    places = {
        name: at_hub(gateway, fields[name]) for name in ("door", "reader") if fields.get(name)
    }
    record = {**fields, **places, "gateway": gateway}
    if record.get("reason") == Denial.UNKNOWN_CARD and record.get("uid"):
        holder = site.policy.holders.get(Uid.parse(record["uid"]))
        if holder and not site.policy.rules_for(holder, record["door"]):
            record |= {"reason": Denial.NO_RULE.value, "person": holder.id}
    return record


class Collector:
    """At the hub."""

    def __init__(self, site: Site, gateway: str) -> None:
        self.backlog = 0
        self._site = site
        self._gateway = gateway

    def erase_later(self, person: str, uids: list[str], until: float) -> None:
        journal = self._site.journal
        waiting = journal.state(ERASURES).get(self._gateway, [])
        journal.stage((ERASURES, self._gateway, [*waiting, [person, uids, until]]))

    async def run(self, peer: Peer) -> None:
        while True:
            try:
                await self._collect(peer)
            except StorageFailed as failure:
                _LOGGER.warning("Records are waiting at gateway %s. %s", self._gateway, failure)
                await asyncio.sleep(_RETRY_SECONDS)

    async def erase(self, peer: Peer) -> None:
        """Erase there, and then here whatever was still on its way."""
        journal = self._site.journal
        while waiting := journal.state(ERASURES).get(self._gateway):
            person, uids, until = waiting[0]
            await peer.ask("erase", person=person, uids=uids, until=until)
            await asyncio.sleep(1)
            await self._site.audit.erase(person, uids, until)
            rest = journal.state(ERASURES)[self._gateway][1:]
            await journal.write(None, (ERASURES, self._gateway, rest or None))
            await journal.checkpoint()

    async def _collect(self, peer: Peer) -> None:
        journal, gateway = self._site.journal, self._gateway
        batch = await peer.ask("records", cursor=journal.state(CURSOR).get(gateway))
        log, last, records = batch["log"], batch["records"][-1], []
        for record in batch["records"]:
            origin = f"{log}:{record['seq']}:{record['time']}"
            fields = {name: value for name, value in record.items() if name != "seq"}
            records.append({**as_seen_from_hub(self._site, gateway, fields), "origin": origin})
        await asyncio.shield(self._store(records, [log, last["seq"], last["time"]]))
        self.backlog = batch["last"] - last["seq"]

    async def _store(self, records: list[Record], cursor: list[Any]) -> None:
        """The cursor moves only once the records are in. Until then `origin` keeps out doubles."""
        await self._site.journal.write_many(records, required=True)
        self._site.journal.stage((CURSOR, self._gateway, cursor))
