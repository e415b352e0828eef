"""The part of a card that is set aside for NDEF, as one run of bytes."""

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Sequence

from ...errors import CardError

# One write to the card, with its read-back.
Step = Callable[[], Awaitable[object]]

# An NDEF TLV of no length, and the terminator.
EMPTY = bytes.fromhex("0300FE")


class DamagedNdef(CardError):
    code = "bad_ndef"
    template = "The card's NDEF data cannot be read: {problem}."


class ReadOnlyNdef(CardError):
    code = "not_permitted"
    template = "The card's NDEF message cannot be changed: {problem}. Nothing was written."


class NotBlank(CardError):
    code = "not_blank"
    template = "The card is not set up for NDEF, and {problem}. Nothing was written."


class Area(ABC):
    """Made of units, pages or blocks, each of which the card writes whole or not at all."""

    unit_size: int

    def __init__(self, unit_count: int, formatting: Sequence[Step] = ()) -> None:
        self.size = unit_count * self.unit_size
        # What a blank card needs before it has this area. Until then the area reads as EMPTY.
        self.formatting = formatting
        self._units = {0: EMPTY.ljust(self.unit_size, b"\0")} if formatting else {}

    @abstractmethod
    async def _fetch(self, first: int, last: int) -> bytes:
        """Read unit `first`, and as many after it as is cheap. Those up to `last` are wanted."""

    @abstractmethod
    async def store(self, unit: int, data: bytes) -> None: ...

    @abstractmethod
    async def check_writable(self, units: Sequence[int]) -> None:
        """Raise if the card is known to refuse any of these."""

    async def writable_size(self) -> int:
        return self.size

    def reserved_by(self, kind: int, value: bytes) -> range:
        """The offsets that a control TLV takes out of the area."""
        return range(0)

    async def unit(self, unit: int, last: int = 0) -> bytes:
        """As it was before this sitting's writes."""
        if unit not in self._units:
            data = await self._fetch(unit, max(unit, last))
            for n, start in enumerate(range(0, len(data), self.unit_size), unit):
                self._units.setdefault(n, data[start : start + self.unit_size])
        return self._units[unit]

    async def read(self, offsets: Sequence[int]) -> bytes:
        places = [divmod(offset, self.unit_size) for offset in offsets]
        return bytes([(await self.unit(unit, places[-1][0]))[n] for unit, n in places])
