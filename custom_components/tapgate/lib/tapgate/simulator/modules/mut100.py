"""Shengju's MUT100."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager

from ...cards.classic.layout import blocks_of
from ...cards.keys import Key, KeyType
from ...events import Broadcast
from ...protocols import mut100
from ...protocols.mut100_frames import FRAMING
from ..cards.card import Nak, TypeACard
from .module import CardTimes, Module

_NO_CARD, _WRONG_KEY, _READ_FAILED, _WRITE_FAILED, _VALUE_FAILED = range(3, 8)
_UNKNOWN = 0xFF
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
        self.pushes = False
        # The count, and the high and low time in milliseconds, of each signal on IO1.
        self.io1: Broadcast[tuple[int, int, int]] = Broadcast()

    async def run(self) -> None:
        await asyncio.gather(super().run(), self._push())

    async def _push(self) -> None:
        """Assumed: the -ID-ZD variant sends the reply to ACTIVATE, and repeats it."""
        while True:
            await asyncio.sleep(0.1)
            if self.pushes and self.field.cards:
                uid = self.field.cards[0].uid.raw
                await self._send(bytes([self.address, mut100.ACTIVATE.code, 0]) + uid, self.baud)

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

    async def _change_value(
        self, operation: str, sector: int, index: int, target: int, amount: int
    ) -> None:
        change = {"increment": amount, "decrement": -amount, "copy": 0}[operation]
        with _fails_with(_VALUE_FAILED):
            await self._classic_transfer(_block(sector, index), _block(sector, target), change)

    async def _open(self, sector: int, key_type: KeyType, key: Key) -> bytes:
        uid = await self._activate()
        await self._authenticate(sector, key_type, key, uid[-4:])
        return uid

    async def _once_authenticate_a(self, sector: int, key: Key) -> None:
        await self._open(sector, KeyType.A, key)

    async def _once_read(self, sector: int, index: int, key_type: KeyType, key: Key) -> bytes:
        await self._open(sector, key_type, key)
        return await self._read_block(sector, index)

    async def _once_read_a(self, sector: int, index: int, key: Key) -> bytes:
        return await self._once_read(sector, index, KeyType.A, key)

    async def _once_read_sector_a(self, sector: int, key: Key) -> bytes:
        uid = await self._open(sector, KeyType.A, key)
        return b"".join([await self._read_block(sector, index) for index in range(3)]) + uid

    async def _once_write(
        self, sector: int, index: int, key_type: KeyType, key: Key, data: bytes
    ) -> None:
        await self._open(sector, key_type, key)
        await self._write_block(sector, index, data)

    async def _once_write_a(self, sector: int, index: int, key: Key, data: bytes) -> None:
        await self._once_write(sector, index, KeyType.A, key, data)

    async def _once_change_keys(
        self, sector: int, key_type: KeyType, key: Key, new_a: Key, new_b: Key | None
    ) -> None:
        """Assumed: the access bits stay as they are."""
        index = len(blocks_of(sector)) - 1
        old = await self._once_read(sector, index, key_type, key)
        key_b = new_b.secret if new_b else old[10:]
        await self._write_block(sector, index, new_a.secret + old[6:10] + key_b)

    async def _once_change_key_a(self, sector: int, key: Key, new_a: Key) -> None:
        await self._once_change_keys(sector, KeyType.A, key, new_a, None)
