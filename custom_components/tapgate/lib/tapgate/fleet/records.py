"""Carrying a gateway's audit records into the hub's log, each exactly once.

The hub asks for what follows its cursor, which is kept in the same file as the records. So a hub
that crashed, or was restored from a backup, asks again for what it lacks.
"""

import asyncio
import logging
from typing import Any

from ..access.clock import timestamp
from ..access.database import Record, StorageFailed
from ..access.decision import Denial
from ..access.names import at_hub
from ..cards.identity import Uid
from ..haste import then_resting
from ..site import Site
from . import reports
from .erasures import Erasures
from .peer import Peer

_LOGGER = logging.getLogger(__name__)

# A tap at the hub waits for at most one such batch.
_BATCH = 200
_RETRY_SECONDS = 10.0
# In the hub's journal, by gateway.
CURSOR = "gateway_cursor"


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
    if record.get("reason") == Denial.UNKNOWN_CARD and record.get("uid") and record.get("door"):
        holder = site.policy.holders.get(Uid.parse(record["uid"]))
        if holder and not site.policy.rules_for(holder, record["door"]):
            record |= {"reason": Denial.NO_RULE.value, "person": holder.id}
    return record


class Collector:
    """At the hub."""

    def __init__(self, site: Site, gateway: str, erasures: Erasures, turn: asyncio.Lock) -> None:
        self.backlog = 0
        self._site = site
        self._gateway = gateway
        self._erasures = erasures
        self._turn = turn

    async def run(self, peer: Peer) -> None:
        while True:
            try:
                await self._collect(peer)
            except StorageFailed as failure:
                _LOGGER.warning("Records are waiting at gateway %s. %s", self._gateway, failure)
                await asyncio.sleep(_RETRY_SECONDS)

    async def _collect(self, peer: Peer) -> None:
        journal, gateway = self._site.journal, self._gateway
        self._erasures.forget_done()
        batch = await peer.ask("records", cursor=journal.state(CURSOR).get(gateway))
        log, told = reports.line(batch["log"]), batch["records"][:_BATCH]
        seq, time = int(told[-1]["seq"]), reports.checked(reports.line, told[-1].get("time"))
        async with self._turn, then_resting():
            records = (self._taken_in(log, raw) for raw in told)
            await journal.write_many([record for record in records if record], required=True)
        # Only once the records are in. Until then `origin` keeps out doubles.
        journal.stage((CURSOR, gateway, [log, seq, time]))
        self.backlog = max(0, min(int(batch["last"]) - seq, 2**53))

    def _taken_in(self, log: str, raw: Record) -> Record | None:
        """One that makes no sense leaves a note, and holds up none of the others."""
        origin = f"{self._gateway}:{log}:{int(raw.pop('seq'))}"
        if (record := reports.checked(reports.record, raw)) is None:
            record = {"event_type": "record_unreadable", "time": timestamp(self._site.clock.now())}
        elif self._erasures.cover(record):
            return None
        else:
            origin += f":{record['time']}"
        return {**as_seen_from_hub(self._site, self._gateway, record), "origin": origin}
