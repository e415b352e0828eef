"""The space in front of an antenna."""

from collections.abc import Callable
from typing import TypeVar

from .cards.card import Nak, SimCard

C = TypeVar("C", bound=SimCard)
T = TypeVar("T")


class Field:
    def __init__(self) -> None:
        self.cards: list[SimCard] = []
        self.selected: SimCard | None = None
        self._on = True
        self._requests = 0
        # As on bare reader chips, where a resting card may ignore every second request.
        self.misses_every_second_request = False
        # Called just before a card hears a command, and again before its answer leaves it.
        # Taking the card away in here pulls it at that very step.
        self.on_step: Callable[[], None] = lambda: None

    def present(self, card: SimCard) -> None:
        if card not in self.cards:
            card.power_up()
            self.cards.append(card)

    def remove(self, card: SimCard | None = None) -> None:
        """Take one card away, or all."""
        self.cards = [other for other in self.cards if card not in (None, other)]
        if self.selected not in self.cards:
            self.selected = None

    def switch(self, on: bool) -> None:
        if on != self._on:
            self._on, self.selected = on, None
            for card in self.cards:
                card.power_up()

    def request(self, kind: type[C], *, skip_halted: bool = False, several: bool = True) -> C:
        """Select a card. Of several, each wins in turn; without `several`, they collide."""
        self.selected = None
        self._requests += 1
        cards = [
            c for c in self.cards if isinstance(c, kind) and c.answers(skip_halted=skip_halted)
        ]
        missed = self.misses_every_second_request and self._requests % 2
        if missed or not self._on or not cards or (len(cards) > 1 and not several):
            raise Nak
        card = self.selected = cards[self._requests % len(cards)]
        card.halted = False
        card.deselect()
        return card

    def talk(self, kind: type[C], command: Callable[[C], T]) -> T:
        """Give the selected card a command. After a failure it must be requested again."""
        self.on_step()
        card, self.selected = self.selected, None
        if not isinstance(card, kind):
            raise Nak
        answer = command(card)
        self.selected = card
        self.on_step()
        if self.selected is None:
            raise Nak
        return answer

    def halt(self) -> None:
        if self.selected is None:
            raise Nak
        self.selected.halted = True
        self.selected = None
