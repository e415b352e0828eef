"""Jinmuyu's JMY504A."""

import asyncio
from contextlib import suppress

from ...cards.keys import Key, KeyType
from ...protocols import jmy
from ...protocols.jmy import Mode
from ...protocols.jmy_frames import STUFFED
from ..cards.card import Nak, TypeACard
from .module import Module


class Jmy504a(Module):
    framing = STUFFED
    commands = jmy.JMY504A

    def __init__(self) -> None:
        super().__init__()
        self.mode = Mode.ANTENNA
        self.search_interval = 20
        self.search_at_power_on = False
        self.push_at_power_on = False
        self._found: TypeACard | None = None
        self._busy = False

    def power_cycle(self) -> None:
        super().power_cycle()
        self._found = None
        self.mode = Mode.ANTENNA
        if self.search_at_power_on or self.push_at_power_on:
            self.mode |= Mode.AUTO_SEARCH
        if self.push_at_power_on:
            self.mode |= Mode.PUSH

    async def run(self) -> None:
        await asyncio.gather(super().run(), self._auto_search())

    async def _auto_search(self) -> None:
        while True:
            await asyncio.sleep(max(self.search_interval, 1) / 100)
            if self._busy or not self.mode & (Mode.AUTO_SEARCH | Mode.PUSH):
                continue
            push = Mode.PUSH in self.mode
            self._found = None
            with suppress(Nak):
                self._found = self.field.request(TypeACard, skip_halted=push, several=False)
            if push and self._found:
                card, self._found = self._found, None
                self.field.halt()
                await self._send(bytes([jmy.REQUEST_A.code]) + card.identity, self.baud)

    async def _answer(self, body: bytes) -> tuple[str, bytes]:
        code = body[0]
        self._busy = True
        try:
            reply = bytes([code]) + await self._execute(code, body[1:])
        except Nak:
            reply = bytes([code ^ 0xFF])
        self._busy = False
        return self._name_of(code) or "unknown", reply

    async def _read_info(self) -> bytes:
        settings = [0, 0, 0xA0, 1, 0, 0, self.search_interval]
        return b"JMY504A 5.3320120529" + bytes(
            [*settings, self.search_at_power_on, self.push_at_power_on]
        )

    async def _set_mode(self, mode: int) -> None:
        if mode != self.mode:
            self._found = None
        self.mode = Mode(mode)
        self.field.switch(Mode.ANTENNA in self.mode)

    async def _set_search_interval(self, tens_of_ms: int) -> None:
        self.search_interval = tens_of_ms

    async def _request_a(self, skip_halted: bool) -> bytes:
        if self.mode & (Mode.AUTO_SEARCH | Mode.PUSH):
            if self._found is None:
                raise Nak
            return self._found.identity
        await self._take(self.times.request)
        return self.field.request(TypeACard, skip_halted=skip_halted).identity

    async def _open(self, key_id: int, block: int, key: Key) -> None:
        if Mode.AUTO_SEARCH in self.mode:
            self.field.request(TypeACard, several=False)  # Whichever card is there.
        await self._classic_authenticate(block, KeyType.B if key_id & 1 else KeyType.A, key)

    async def _read_block(self, key_id: int, block: int, key: Key) -> bytes:
        return await self._read_blocks(key_id, block, 1, key)

    async def _read_blocks(self, key_id: int, block: int, count: int, key: Key) -> bytes:
        await self._open(key_id, block, key)
        return b"".join([await self._classic_read(block + n) for n in range(count)])

    async def _write_block(self, key_id: int, block: int, key: Key, data: bytes) -> None:
        await self._open(key_id, block, key)
        await self._classic_write(block, data)
