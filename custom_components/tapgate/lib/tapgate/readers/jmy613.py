"""Jinmuyu's JMY613, JMY625 and JMY626. They are polled, and a failure gives no reason."""

import asyncio

from ..cards.identity import Card, CardType, Family, Uid
from ..cards.keys import SectorKey
from ..cards.radio import Capability
from ..cards.resident_id import ResidentRecord
from ..protocols import ga467
from ..protocols.ga467_frames import GA467, Ga467Dialect
from .driver import FIELD_SETTLE_SECONDS, usable_pupi
from .jmy import key_id
from .stepwise import StepwiseDriver

# FeliCa's Polling command, for any system, as in section 3.10.1.
_FELICA_POLL = bytes.fromhex("06 00 FFFF 01 00")
# The field's state cannot be read back, and nothing says what it is after a power dip.
_FIELD_REFRESH_SECONDS = 1.0


class Jmy613(StepwiseDriver):
    model = "jmy613"
    name = "JMY613"
    manufacturer = "Jinmuyu"
    baud_rates = ga467.BAUD_RATES
    other_links = frozenset({"spi", "hid"})
    at_most = frozenset(Capability) - {Capability.SR, Capability.PULSE}
    commands = ga467.JMY613
    _read_info = ga467.READ_INFO

    # A card that is past its activation answers no request until the field has been off.
    _card_is_deaf = True
    _field_expires = 0.0

    def _choose_dialect(self) -> Ga467Dialect:
        return GA467

    def resume_after_commands(self) -> None:
        super().resume_after_commands()
        self._card_is_deaf = True

    async def pause(self) -> None:
        now = asyncio.get_running_loop().time()
        if self._card_is_deaf:
            await self.send(ga467.SET_FIELD(False))
            await asyncio.sleep(FIELD_SETTLE_SECONDS)
        if self._card_is_deaf or now >= self._field_expires:
            await self.send(ga467.SET_FIELD(True))
            await asyncio.sleep(FIELD_SETTLE_SECONDS)
            self._card_is_deaf, self._field_expires = False, now + _FIELD_REFRESH_SECONDS

    async def select(self, family: Family) -> Card | None:
        self.forget_state()
        await self.pause()
        match family:
            case Family.ISO14443A:
                return await self._ask(ga467.REQUEST_A(False))
            case Family.ISO15693:
                return await self._ask(ga467.INVENTORY())
            case Family.FELICA:
                answer = await self._ask(ga467.SEND_FELICA(_FELICA_POLL)) or b""
                polled = len(answer) in (18, 20) and answer[:2] == bytes([len(answer), 0x01])
                return Card(Uid(answer[2:10]), CardType.FELICA) if polled else None
        self._card_is_deaf = True
        resident = family is Family.RESIDENT_ID
        card = await self._ask((ga467.RESET_ID if resident else ga467.REQUEST_B)())
        self._card_is_deaf = card is not None
        return await self._ask(ga467.READ_ID_UID()) if card and resident else usable_pupi(card)

    async def _authenticate(self, block: int, key: SectorKey) -> None:
        await self.send(ga467.AUTHENTICATE(key_id(key), block, key.key))

    async def _read(self, block: int) -> bytes:
        return await self.send(ga467.READ_BLOCK(block))

    async def _write(self, block: int, data: bytes) -> None:
        await self.send(ga467.WRITE_BLOCK(block, data))

    async def _add(self, block: int, amount: int) -> None:
        await self.send((ga467.DECREMENT if amount < 0 else ga467.INCREMENT)(block, abs(amount)))

    async def _copy(self, block: int, target: int) -> None:
        await self.send(ga467.COPY_VALUE(block, target))

    async def read_pages(self, first: int) -> bytes:
        return await self.send(ga467.READ_PAGES(first))

    async def write_page(self, page: int, data: bytes) -> None:
        await self.send(ga467.WRITE_PAGE(page, data))

    async def start_apdus(self) -> bytes:
        self._card_is_deaf = True
        return await self.send(ga467.RATS())

    async def send_apdu(self, apdu: bytes) -> bytes:
        return await self.send(ga467.SEND_APDU(apdu))

    async def reset_sam(self, slot: int, baud: int) -> bytes:
        return await self.send(ga467.RESET_SAM(slot, baud))

    async def send_sam_apdu(self, slot: int, apdu: bytes) -> bytes:
        return await self.send(ga467.SEND_SAM_APDU(slot, apdu))

    async def read_vicinity(self, block: int) -> bytes:
        return await self.send(ga467.READ_VICINITY(block, 1))

    async def write_vicinity(self, block: int, data: bytes) -> None:
        await self.send(ga467.WRITE_VICINITY(block, 1, data))

    async def read_resident_record(self) -> ResidentRecord:
        # The SAMV finds the card for itself, which it cannot while we have it selected.
        await self.pause()
        self._card_is_deaf = True
        await self.send(ga467.FIND_ID())
        await self.send(ga467.SELECT_ID())
        return await self.send(ga467.READ_ID_RECORD())
