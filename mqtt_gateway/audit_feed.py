"""The `audit` topic: every record, in order, at least once."""

import asyncio
import json
import logging

from tapgate.access.database import StorageFailed
from tapgate.site import Site

from .connection import BrokerError, Connection

_LOGGER = logging.getLogger(__name__)

# In the journal's state: the log's id, and the `seq` up to which the broker has acknowledged.
_KIND, _KEY = "mqtt", "audit_sent"
_RETRY_SECONDS = 10.0


async def feed_audit(site: Site, connection: Connection, topic: str) -> None:
    news = asyncio.Event()
    unsubscribe = site.journal.recorded.subscribe(lambda _: news.set())
    try:
        while True:
            news.clear()
            try:
                if not await _send_some(site, connection, topic):
                    await news.wait()
            except (BrokerError, StorageFailed) as error:
                _LOGGER.warning("Audit records are waiting to be published: %s", error)
                await asyncio.sleep(_RETRY_SECONDS)
    finally:
        unsubscribe()


async def _send_some(site: Site, connection: Connection, topic: str) -> bool:
    journal, log = site.journal, site.journal.id
    sent_of, sent = journal.state(_KIND).get(_KEY, (log, 0))
    records = await site.audit.after(sent if sent_of == log else 0)
    if not records:
        return False
    sending = (connection.deliver(topic, json.dumps(record)) for record in records)
    for failure in await asyncio.gather(*sending, return_exceptions=True):
        if failure:
            raise failure
    await journal.write(None, (_KIND, _KEY, (log, records[-1]["seq"])))
    return True
