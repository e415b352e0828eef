"""The `audit` topic: every record, in order, at least once."""

import asyncio
import json
import logging

from tapgate.access.database import Record, StorageFailed
from tapgate.site import Site

from .connection import BrokerError, Connection

_LOGGER = logging.getLogger(__name__)

# In the journal's state: the log's id, and the `seq` up to which the broker has acknowledged.
_KIND, _KEY = "mqtt", "audit_sent"
_RETRY_SECONDS = 10.0
_BATCH = 100


class AuditFeed:
    def __init__(self, site: Site, topic: str) -> None:
        self.backlog = 0
        self._site = site
        self._topic = topic
        self._news = asyncio.Event()
        site.journal.recorded.subscribe(self._on_record)

    async def serve(self, connection: Connection) -> None:
        """Until it is cancelled."""
        while True:
            self._news.clear()
            try:
                if not await self._send_some(connection):
                    await self._news.wait()
            except (BrokerError, StorageFailed) as error:
                _LOGGER.warning("Audit records are waiting to be published: %s", error)
                await asyncio.sleep(_RETRY_SECONDS)

    def _on_record(self, _: Record) -> None:
        self.backlog += 1
        self._news.set()

    async def _send_some(self, connection: Connection) -> bool:
        audit, journal, log = self._site.audit, self._site.journal, self._site.journal.id
        sent_of, sent = journal.state(_KIND).get(_KEY, (log, 0))
        records = await audit.after(sent if sent_of == log else 0, _BATCH)
        later = await audit.last_seq() - records[-1]["seq"] if len(records) == _BATCH else 0
        self.backlog = len(records) + later
        if not records:
            return False
        sending = (connection.deliver(self._topic, json.dumps(record)) for record in records)
        for failure in await asyncio.gather(*sending, return_exceptions=True):
            if failure:
                raise failure
        await journal.write(None, (_KIND, _KEY, (log, records[-1]["seq"])))
        return True
