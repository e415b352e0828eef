"""Keeping both sides' tallies the same, for as long as a session lasts."""

import asyncio
from collections.abc import Callable, Iterable
from typing import Any

from ..access.tallies import Tallies, Tally
from .peer import Peer

# Changes that come close together travel together.
_GATHER_SECONDS = 0.05


class TallyFeed:
    """`concerns` tells which entries this gateway may know of, and change."""

    def __init__(
        self, peer: Peer, tallies: Tallies, concerns: Callable[[Tally, str], bool]
    ) -> None:
        self._peer = peer
        self._tallies = tallies
        self._concerns = concerns
        self._pending: set[tuple[Tally, str]] = set()
        self._news = asyncio.Event()

    def send_all(self, among: Iterable[str] | None = None) -> None:
        for tally in Tally:
            self._pending.update(
                (tally, key) for key in (self._tallies.of(tally) if among is None else among)
            )
        self._news.set()

    def receive(self, entries: list[list[Any]], _fresh: bool) -> None:
        for kind, key, value in entries:
            if kind in tuple(Tally) and self._concerns(tally := Tally(kind), key):
                self._tallies.merge(tally, key, value)
                if self._tallies.of(tally)[key] == value:
                    self._pending.discard((tally, key))

    async def run(self) -> None:
        """The first message has everything, and is sent even if that is nothing."""
        unsubscribe = self._tallies.changed.subscribe(self._note)
        try:
            self.send_all()
            self._peer.tell("tallies", self._take())
            while await self._news.wait():
                await asyncio.sleep(_GATHER_SECONDS)
                if entries := self._take():
                    self._peer.tell("tallies", entries)
        finally:
            unsubscribe()

    def _note(self, entry: tuple[Tally, str]) -> None:
        self._pending.add(entry)
        self._news.set()

    def _take(self) -> list[list[Any]]:
        pending, self._pending = self._pending, set()
        self._news.clear()
        return [
            [tally, key, self._tallies.of(tally)[key]]
            for tally, key in pending
            if key in self._tallies.of(tally) and self._concerns(tally, key)
        ]
