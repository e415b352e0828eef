"""Jinmuyu's JMY602C."""

from collections.abc import Callable

from ...cards.keys import Key
from ...protocols import jmy
from ..cards.card import Nak
from ..cards.smart import SimSmartCardB
from ..cards.tags import SimSr
from .jmy import Jmy


class Jmy602c(Jmy):
    commands = jmy.JMY602C
    sam_baud = 9600

    async def _read_info(self) -> bytes:
        return b"JMY602C 3.3220110420" + self._stored_settings()[:7]

    async def _read_four_blocks(self, key_id: int, group: int, key: Key) -> bytes:
        return await self._read_blocks(key_id, group * 4, 4, key)

    async def _set_sam_reset_baud(self, baud: int) -> None:
        self.sam_baud = baud

    _set_sam_baud = _set_sam_reset_baud

    async def _reset_sam(self) -> bytes:
        return self._sam(1).reset()

    async def _send_sam_apdu(self, apdu: bytes) -> bytes:
        return self._sam(1).send_apdu(apdu)

    async def _set_protocol(self, protocol: str) -> None:
        self.protocol = protocol

    async def _request_b(self, skip_halted: bool, afi: int, slots: int) -> bytes:
        self._speak("iso14443b")
        return await self._attrib(skip_halted)

    async def _halt_b(self, pupi: bytes) -> None:
        card = self.field.selected
        if not isinstance(card, SimSmartCardB) or card.pupi != pupi:
            raise Nak
        card.active = False
        self.field.halt()

    async def _sr_initiate(self) -> bytes:
        self._speak("iso14443b")
        await self._take(self.times.request)
        return bytes([self.field.request(SimSr).chip_id])

    async def _sri_initiate_16(self) -> bytes:
        [chip_id] = await self._sr_initiate()
        slots = range(16)
        states = (0x00 if slot == chip_id % 16 else 0xFF for slot in slots)
        return bytes([*states, *(chip_id * (slot == chip_id % 16) for slot in slots)])

    async def _sr(self, command: Callable[[SimSr], bytes | None]) -> bytes | None:
        """An SR card stays selected when it ignores a command."""
        card = self.field.selected
        try:
            return await self._talk(self.times.read, SimSr, command)
        finally:
            if card in self.field.cards:
                self.field.selected = card

    async def _sr_select(self, chip_id: int) -> bytes | None:
        return await self._sr(lambda card: card.select(chip_id))

    async def _sri_to_inventory(self) -> None:
        await self._sr(lambda card: card.require(4))
        await self._sr(SimSr.power_up)

    async def _sr_complete(self) -> None:
        await self._sr(lambda card: setattr(card, "state", "done"))

    async def _sr176_read(self, block: int) -> bytes | None:
        return await self._sr(lambda card: card.read(block, 2))

    async def _sri_read(self, block: int) -> bytes | None:
        return await self._sr(lambda card: card.read(block, 4))

    async def _sri_write(self, block: int, data: bytes) -> None:
        await self._sr(lambda card: card.write(block, data))

    _sr176_write = _sri_write

    async def _sr176_lock(self, bits: int) -> None:
        await self._sr(lambda card: card.lock(bits, 2))

    async def _sri_lock(self, bits: int) -> None:
        await self._sr(lambda card: card.lock(bits, 4))

    async def _sri_read_uid(self) -> bytes | None:
        await self._sr(lambda card: card.require(4))
        return await self._sr(lambda card: card.uid.raw[::-1])

    async def _srix_authenticate(self, challenge: bytes) -> bytes | None:
        return await self._sr(lambda card: card.authenticate(challenge))
