"""Keeping both sides' tallies the same, for as long as a session lasts."""

import asyncio
from collections.abc import Callable, Collection
from typing import Any

from ..access.tallies import Tally
from ..site import Site
from .peer import Peer

# Changes that come close together travel together.
_GATHER_SECONDS = 0.05
_AT_ONCE = 1000


class TallyFeed:
    """`concerns` picks the entries to send. `believed` gives the part of one to take in."""

    def __init__(
        self,
        peer: Peer,
        site: Site,
        concerns: Callable[[Tally, str], bool] = lambda tally, key: True,
        believed: Callable[[Tally, str, Any], Any] = lambda tally, key, value: value,
    ) -> None:
        self._peer = peer
        self._tallies, self._journal = site.tallies, site.journal
        self._concerns = concerns
        self._believed = believed
        self._pending: set[tuple[Tally, str]] = set()
        self._news = asyncio.Event()

    def start(self) -> None:
        """Send everything now, and from then on each change."""
        stop = self._tallies.changed.subscribe(self._note)
        self._peer.keep(self._send_changes()).add_done_callback(lambda _: stop())
        self.send_now()

    def send_now(self, keys: Collection[str] | None = None) -> None:
        """What has changed, and these entries or else all."""
        for tally in Tally:
            self._pending.update(
                (tally, key) for key in (self._tallies.of(tally) if keys is None else keys)
            )
        pending, self._pending = self._pending, set()
        self._news.clear()
        entries = [
            [tally, key, self._tallies.of(tally)[key]]
            for tally, key in pending
            if key in self._tallies.of(tally) and self._concerns(tally, key)
        ]
        for start in range(0, len(entries), _AT_ONCE):
            self._peer.tell("tallies", entries[start : start + _AT_ONCE])

    def receive(self, entries: list[list[Any]], _fresh: bool) -> None:
        denies = False
        for kind, key, told in entries:
            if kind in tuple(Tally) and (value := self._believed(tally := Tally(kind), key, told)):
                self._tallies.merge(tally, key, value)
                if self._tallies.of(tally)[key] == told:
                    self._pending.discard((tally, key))
                denies |= tally is Tally.USES or (tally is Tally.CARD and value["blocked"])
        # These must outlive a power cut. A write for each tap elsewhere would wear the disk out.
        if denies:
            self._peer.tasks.start(self._journal.write(None))

    async def _send_changes(self) -> None:
        while await self._news.wait():
            await asyncio.sleep(_GATHER_SECONDS)
            self.send_now(())

    def _note(self, entry: tuple[Tally, str]) -> None:
        self._pending.add(entry)
        self._news.set()
