"""Short windows in which a reader's next unknown card is offered to an admin."""

import asyncio

from ..cards.identity import Card
from ..errors import NoCard, ReaderBusy


class AlreadyEnrolling(ReaderBusy):
    template = "Reader {reader} is already waiting for a card to enrol."


class NothingOffered(NoCard):
    template = "No new card was tapped in time. Known cards and phones are not offered."


class Enrolments:
    def __init__(self) -> None:
        self._windows: dict[str, asyncio.Future[Card]] = {}

    async def next_card(self, reader: str, seconds: float) -> Card:
        if reader in self._windows:
            raise AlreadyEnrolling(reader=reader)
        window = self._windows[reader] = asyncio.Future[Card]()
        try:
            return await asyncio.wait_for(window, seconds)
        except TimeoutError:
            raise NothingOffered from None
        finally:
            del self._windows[reader]

    def offer(self, reader: str, card: Card) -> bool:
        """Whether a window took this unknown card."""
        window = self._windows.get(reader)
        if window is None or window.done() or card.uid.is_random:
            return False
        window.set_result(card)
        return True
