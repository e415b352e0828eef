"""Turning looks at the field into presentations. Pure: the caller brings the time."""

from collections import deque
from collections.abc import Hashable

from ..cards.identity import Card

# A resting card misses single polls; one that is lifted for half a second is a new tap.
GONE_SECONDS = 0.3
# One miss proves little, however long it was since the last look: an action may have held the
# line, or the computer may have stalled.
_MOST_PER_MISS = 0.2
# On a noisy line a miss may be a corrupt reply, and each look may have waited for a lost one.
_MOST_PER_NOISY_MISS = 0.035
# Enough for two cards that answer in turns, and miss every second request.
_LOOKS_TO_AGREE = 4


class Presence:
    """The cards in the field. Two that answer in turns are each one presentation."""

    def __init__(self) -> None:
        self._missed_for: dict[Hashable, float] = {}
        self._last_look: float | None = None
        self._last_seen: deque[Hashable] = deque(maxlen=_LOOKS_TO_AGREE)

    def __bool__(self) -> bool:
        return bool(self._missed_for)

    def observe(self, card: Card | None, now: float, *, noisy: bool = False) -> bool:
        """Take one look's result, and tell whether it is a card that has just arrived.

        A corrupt reply with a good checksum shows a UID that nobody presented. So on a noisy
        line, or beside another card, a new one counts only when it is seen a second time.
        """
        most = _MOST_PER_NOISY_MISS if noisy else _MOST_PER_MISS
        elapsed = min(now - (self._last_look or now), most)
        self._last_look = now
        seen = card and _identity(card)
        arrived = card is not None and seen not in self._missed_for
        unconfirmed = arrived and (noisy or bool(self)) and seen not in self._last_seen
        self._last_seen.append(seen)
        self._missed_for = {
            identity: missed + elapsed
            for identity, missed in self._missed_for.items()
            if missed + elapsed < GONE_SECONDS
        }
        if card and not unconfirmed:
            self._missed_for[seen] = 0.0
        return arrived and not unconfirmed

    def confirm(self, card: Card) -> None:
        """An action found the card. One that scanning has not seen yet is still to be a tap."""
        if _identity(card) in self._missed_for:
            self._missed_for[_identity(card)] = 0.0


def _identity(card: Card) -> Hashable:
    # A resting phone may make up a new UID whenever it is asked.
    return card.type if card.uid_may_change else card.uid
