"""Shengju's MUT100."""

from collections.abc import Iterator
from contextlib import contextmanager

from ...cards.classic.layout import blocks_of
from ...cards.keys import Key, KeyType
from ...events import Broadcast
from ...protocols import mut100
from ...protocols.mut100_frames import FRAMING
from ..cards.card import Nak, TypeACard
from .module import CardTimes, Module

_NO_CARD, _WRONG_KEY, _READ_FAILED, _WRITE_FAILED, _UNKNOWN = 0x03, 0x04, 0x05, 0x06, 0xFF
_EMPTY_FIELD_SECONDS = 0.03  # With the request, the 50 ms of section 3.3.


class _Status(Nak):
    def __init__(self, status: int) -> None:
        self.status = status


@contextmanager
def _fails_with(status: int) -> Iterator[None]:
    try:
        yield
    except Nak:
        raise _Status(status) from None


def _block(sector: int, index: int) -> int:
    if index >= len(blocks_of(sector)):
        raise Nak
    return blocks_of(sector)[index]


class Mut100(Module):
    framing = FRAMING
    commands = mut100.MUT100
    # Section 3.3 gives 20 ms to activate, 35 to read and 37 to write. The split is assumed.
    times = CardTimes(0.020, 0.008, 0.007, 0.009)

    def __init__(self, address: int = 1) -> None:
        super().__init__()
        self.address = address
        # The count, and the high and low time in milliseconds, of each signal on IO1.
        self.io1: Broadcast[tuple[int, int, int]] = Broadcast()

    async def _answer(self, body: bytes) -> tuple[str, bytes] | None:
        if body[0] != self.address:
            return None
        try:
            result = b"\0" + await self._execute(body[1], body[2:])
        except _Status as failure:
            result = bytes([failure.status])
        except Nak:
            result = bytes([_UNKNOWN])
        return self._name_of(body[1]) or "unknown", body[:2] + result

    async def _pulse(self, count: int, high: int, low: int) -> None:
        if high + low > mut100.MAX_PULSE:
            raise Nak
        self.io1.send((count, high * 10, low * 10))

    async def _read_info(self) -> bytes:
        return b"MUT100 V2.03 2020-04-21\0"

    async def _activate(self) -> bytes:
        await self._take(self.times.request)
        try:
            return self.field.request(TypeACard).uid.raw
        except Nak:
            await self._take(_EMPTY_FIELD_SECONDS)
            raise _Status(_NO_CARD) from None

    async def _authenticate(self, sector: int, key_type: KeyType, key: Key, uid: bytes) -> None:
        # The UID goes into the cipher, so with another card's the key does not fit.
        if self.field.selected and self.field.selected.uid.raw[-4:] != uid:
            self.field.selected = None
        with _fails_with(_WRONG_KEY):
            await self._classic_authenticate(_block(sector, 0), key_type, key)

    async def _read_block(self, sector: int, index: int) -> bytes:
        with _fails_with(_READ_FAILED):
            return await self._classic_read(_block(sector, index))

    async def _write_block(self, sector: int, index: int, data: bytes) -> None:
        with _fails_with(_WRITE_FAILED):
            await self._classic_write(_block(sector, index), data)
