"""One card, held by one caller, from selection to the last command."""

from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Self, TypeVar

from ..errors import (
    CardLeft,
    CommandFailed,
    NoAnswer,
    NoCard,
    OtherCard,
    ReaderOffline,
    WriteInterrupted,
    WriteUnconfirmed,
)
from .identity import Card, Family, Uid
from .radio import Radio

T = TypeVar("T")

# A resting card may miss every second request, and one that is already selected ignores the first.
_REQUESTS = 4


async def _find(radio: Radio, uid: Uid | None, families: Sequence[Family]) -> Card | None:
    """The wanted card, or else the last other one that answered."""
    other = None
    lost = False
    for family in [*families] * _REQUESTS:
        try:
            card = await radio.select(family)
        except NoAnswer:
            if lost:
                raise
            lost = True
            continue
        if card and uid in (None, card.uid):
            return card
        other = card or other
    return other


class Sitting:
    """Everything done through a sitting reaches this card, or fails."""

    def __init__(self, radio: Radio, card: Card) -> None:
        self.radio = radio
        self.card = card

    @classmethod
    async def begin(cls, radio: Radio, uid: Uid | None, families: Sequence[Family]) -> Self:
        card = await _find(radio, uid, [family for family in families if radio.finds(family)])
        if card is None:
            raise NoCard
        if uid not in (None, card.uid):
            raise OtherCard(found=card.uid, wanted=uid)
        return cls(radio, card)

    async def reselect(self) -> None:
        """Get the card back after a failure, which also tells a refusal from a card that left."""
        card = await _find(self.radio, self.card.uid, [self.card.type.family])
        if card is None or card.uid != self.card.uid:
            raise CardLeft(uid=self.card.uid)

    async def attempt(self, read: Callable[[], Awaitable[T]]) -> T | None:
        """Do something that is safe to repeat. None means that the card refused it."""
        try:
            try:
                return await read()
            except NoAnswer:
                await self.reselect()
                return await read()
        except CommandFailed:
            await self.reselect()
            return None

    async def insist(self, read: Callable[[], Awaitable[T]]) -> T | None:
        """Like `attempt`, but only a second refusal counts: a card that wobbles refuses once."""
        result = await self.attempt(read)
        return await self.attempt(read) if result is None else result

    async def send_once(self, write: Awaitable[object]) -> bool:
        """Send a write, and tell whether it was acknowledged. The caller reads it back."""
        try:
            await write
        except (CommandFailed, NoAnswer):
            await self.reselect()
            return False
        return True


@contextmanager
def writing(place: str) -> Iterator[None]:
    """Around a write and its read-back: losing the card here leaves the outcome open."""
    try:
        yield
    except CardLeft as cause:
        raise WriteInterrupted(place=place, cause=cause) from cause
    except ReaderOffline as cause:
        raise WriteUnconfirmed(place=place, cause=cause) from cause
