"""Short windows in which a reader's next unknown card is offered to an admin."""

import asyncio

from ..cards.identity import Card
from ..errors import NoCard, ReaderBusy
from ..events import Broadcast


class AlreadyEnrolling(ReaderBusy):
    template = "Reader {reader} is already waiting for a card to enrol."


class NothingOffered(NoCard):
    template = "No new card was tapped in time. Known cards and phones are not offered."


class Enrolments:
    def __init__(self) -> None:
        self._windows: dict[str, tuple[asyncio.Future[Card], str | None]] = {}
        # A reader, the owner, and for how many seconds. With 0 the window has closed.
        self.changed: Broadcast[tuple[str, str | None, float]] = Broadcast()

    async def next_card(self, reader: str, seconds: float, owner: str | None = None) -> Card:
        """The next card that is unknown, or is the `owner`'s."""
        if reader in self._windows:
            raise AlreadyEnrolling(reader=reader)
        window = asyncio.Future[Card]()
        self._windows[reader] = window, owner
        self.changed.send((reader, owner, seconds))
        try:
            return await asyncio.wait_for(window, seconds)
        except TimeoutError:
            raise NothingOffered from None
        finally:
            del self._windows[reader]
            self.changed.send((reader, owner, 0))

    def offer(self, reader: str, card: Card, holder: str | None) -> bool:
        """Whether a window took this card."""
        window, owner = self._windows.get(reader, (None, None))
        if window is None or window.done() or card.uid.is_random or holder not in (None, owner):
            return False
        window.set_result(card)
        return True
