"""Jinmuyu's JMY504A and JMY635, and what the JMY602C shares with them."""

import asyncio
from abc import abstractmethod
from contextlib import suppress

from ...cards.keys import Key
from ...protocols import jmy
from ...protocols.framing import Framing
from ...protocols.jmy import Mode
from ...protocols.jmy_frames import JCP04, STUFFED
from ..cards.card import Nak, TypeACard
from .card_commands import JinmuyuModule


class Jmy(JinmuyuModule):
    framing: Framing = JCP04

    def __init__(self) -> None:
        super().__init__()
        self.mode = Mode.ANTENNA
        self.protocol = "iso14443a"
        self.eeprom = bytearray(b"\xff" * 512)
        self.i2c_address = 0xA0
        self.multi_card = True
        self.search_interval = 20
        self.search_at_power_on = False
        self.push_at_power_on = False
        self._found: TypeACard | None = None
        self._busy = False

    def power_cycle(self) -> None:
        super().power_cycle()
        self._found = None
        self.protocol = "iso14443a"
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
                self._speak("iso14443a")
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

    def _speak(self, protocol: str) -> None:
        if self.protocol != protocol:
            raise Nak

    @abstractmethod
    async def _read_info(self) -> bytes: ...

    def _stored_settings(self) -> bytes:
        link = [self.baud == 115200, 0, self.i2c_address]
        search = [self.search_interval, self.search_at_power_on, self.push_at_power_on]
        return bytes([*link, self.multi_card, 0, 0, *search])

    async def _set_mode(self, mode: int) -> None:
        if mode != self.mode:
            self._found = None
        self.mode = Mode(mode)
        self.field.switch(Mode.ANTENNA in self.mode)

    async def _idle(self, any_byte: int) -> None:
        self.power_cycle()  # The next command wakes it in its default mode.

    async def _read_eeprom(self, address: int, size: int) -> bytes:
        if address + size > len(self.eeprom):
            raise Nak
        return bytes(self.eeprom[address : address + size])

    async def _write_eeprom(self, address: int, size: int, data: bytes) -> None:
        if len(await self._read_eeprom(address, size)) != len(data):
            raise Nak
        self.eeprom[address : address + size] = data

    async def _set_baud(self, baud: int) -> None:
        self.baud = baud

    async def _set_i2c_address(self, address: int) -> None:
        if address % 2:
            raise Nak
        self.i2c_address = address

    async def _set_multi_card(self, on: bool) -> None:
        self.multi_card = on

    async def _set_search_interval(self, tens_of_ms: int) -> None:
        self.search_interval = tens_of_ms

    async def _set_search_at_power_on(self, on: bool) -> None:
        self.search_at_power_on = on

    async def _set_push_at_power_on(self, on: bool) -> None:
        self.push_at_power_on = on

    async def _request_a(self, skip_halted: bool) -> bytes:
        self._speak("iso14443a")
        if self.mode & (Mode.AUTO_SEARCH | Mode.PUSH):
            if self._found is None:
                raise Nak
            return self._found.identity
        await self._take(self.times.request)
        card = self.field.request(TypeACard, skip_halted=skip_halted, several=self.multi_card)
        return card.identity

    async def _rats(self) -> bytes:
        ats = await super()._rats()
        self.mode &= ~Mode.AUTO_SEARCH
        return ats

    async def _authenticate(self, key_id: int, block: int, key: Key) -> None:
        if Mode.AUTO_SEARCH in self.mode:
            self.field.request(TypeACard, several=False)  # Whichever card is there.
        if not key_id & 0x80:  # Already authenticated.
            await super()._authenticate(key_id, block, key)

    async def _read_block(self, key_id: int, block: int, key: Key) -> bytes:
        return await self._read_blocks(key_id, block, 1, key)

    async def _read_blocks(self, key_id: int, block: int, count: int, key: Key) -> bytes:
        await self._authenticate(key_id, block, key)
        return b"".join([await self._classic_read(block + n) for n in range(count)])

    async def _write_block(self, key_id: int, block: int, key: Key, data: bytes) -> None:
        await self._write_blocks(key_id, block, 1, key, data)

    async def _write_blocks(
        self, key_id: int, block: int, count: int, key: Key, data: bytes
    ) -> None:
        if len(data) != count * 16:
            raise Nak
        await self._authenticate(key_id, block, key)
        for n in range(count):
            await self._classic_write(block + n, data[n * 16 : n * 16 + 16])

    async def _init_value(self, key_id: int, block: int, key: Key, value: int) -> None:
        await self._authenticate(key_id, block, key)
        await self._purse_init(block, value)

    async def _read_value(self, key_id: int, block: int, key: Key) -> bytes:
        await self._authenticate(key_id, block, key)
        return await self._purse_read(block)

    async def _increment(self, key_id: int, block: int, key: Key, amount: int) -> None:
        await self._authenticate(key_id, block, key)
        await self._classic_transfer(block, block, amount)

    async def _decrement(self, key_id: int, block: int, key: Key, amount: int) -> None:
        await self._increment(key_id, block, key, -amount)

    async def _copy_value(self, key_id: int, block: int, target: int, key: Key) -> None:
        await self._authenticate(key_id, block, key)
        await self._classic_transfer(block, target, 0)


class Jmy504a(Jmy):
    framing: Framing = STUFFED
    commands = jmy.JMY504A

    async def _read_info(self) -> bytes:
        return b"JMY504A 5.3320120529" + self._stored_settings()


class Jmy635(Jmy):
    """Without a variant it has every command, and the name that its manual's example shows."""

    def __init__(self, variant: str | None = None) -> None:
        super().__init__()
        self.name = f"JMY635{variant} " if variant else "JMY6802C"
        self.search_interval = 0xA0
        self.search_at_power_on = True
        self.power_cycle()
        pages, apdus = {jmy.READ_PAGES, jmy.WRITE_PAGE}, {jmy.RATS, jmy.SEND_APDU}
        lacks = {"A": {*pages, jmy.REQUEST_B}, "C": {*pages}, "M": {*apdus, jmy.REQUEST_B}}
        self.commands = tuple(c for c in jmy.JMY635 if c not in lacks.get(variant or "", ()))

    async def _read_info(self) -> bytes:
        return self.name.encode() + b"1.1120140212" + self._stored_settings() + b"\0"

    async def _request_b(self, skip_halted: bool, afi: int) -> bytes:
        return await self._attrib(skip_halted) + b"\0"
