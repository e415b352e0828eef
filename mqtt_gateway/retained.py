"""Keeping the broker's retained messages the same as the gateway's state."""

import asyncio
import logging
from collections.abc import Callable

from tapgate.site import Site

from .connection import BrokerError, Connection

_LOGGER = logging.getLogger(__name__)

# In the journal's state: the topics that may hold a message, to clear once their subject is gone.
_KIND, _KEY = "mqtt", "retained"


class Retained:
    """`state` gives each topic's text, in the order in which they are sent and cleared."""

    def __init__(self, site: Site, state: Callable[[], dict[str, str]]) -> None:
        self._site = site
        self._state = state
        self._connection: Connection | None = None
        self._told: dict[str, str] = {}
        self._held: list[str] = []
        self._other_topics = asyncio.Event()

    def begin(self, connection: Connection) -> None:
        self._connection = connection
        self._held = list(self._site.journal.state(_KIND).get(_KEY, ()))
        self.show(again=True)

    def end(self) -> None:
        self._connection = None

    def show(self, *, again: bool = False) -> None:
        if not self._connection:
            return
        before, self._told = self._told, self._state()
        for topic, text in self._told.items():
            if again or before.get(topic) != text:
                self._connection.publish(topic, text, retain=True)
        if again or before.keys() != self._told.keys():
            self._held = list(dict.fromkeys([*self._told, *self._held]))
            self._other_topics.set()

    def show_only(self, part: dict[str, str]) -> None:
        """When nothing else can have changed, so that a tap costs no more at a large site."""
        if not (self._connection and part.keys() <= self._told.keys()):
            self.show()
            return
        for topic, text in part.items():
            if self._told[topic] != text:
                self._told[topic] = text
                self._connection.publish(topic, text, retain=True)

    async def tidy(self, connection: Connection) -> None:
        """Until it is cancelled. A topic is forgotten only once the broker has cleared it."""
        while await self._other_topics.wait():
            self._other_topics.clear()
            await self._store()
            for topic in tuple(self._held):
                if topic not in self._told and not self._site.stopping:
                    await self._clear(connection, topic)
            await self._store()

    async def _clear(self, connection: Connection, topic: str) -> None:
        try:
            await connection.deliver(topic, "", retain=True)
        except BrokerError as error:
            _LOGGER.warning("The topic %s is not cleared yet: %s", topic, error)
        else:
            # It may have come, and even gone again, while the broker was answering.
            if topic not in self._told and not self._other_topics.is_set():
                self._held.remove(topic)

    async def _store(self) -> None:
        journal = self._site.journal
        if self._held != journal.state(_KIND).get(_KEY) and not self._site.stopping:
            await journal.write(None, (_KIND, _KEY, list(self._held)))
