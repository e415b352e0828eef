"""Card commands that the Jinmuyu modules have in common, whatever their frames."""

from ...cards.classic.value_block import decode_value, encode_value
from ...cards.keys import Key, KeyType
from ..cards.card import Nak
from ..cards.smart import ApduCard, SimSam, SimSmartCardA, SimSmartCardB
from ..cards.ultralight import SimUltralight
from .module import Module

# Assumed: a smart card's time for one APDU, with its cryptography.
_APDU_SECONDS = 0.008


class JinmuyuModule(Module):
    def __init__(self) -> None:
        super().__init__()
        self.stored_keys: dict[int, Key] = {}
        self.sams = {1: SimSam()}

    def _sam(self, slot: int) -> SimSam:
        if slot not in self.sams:
            raise Nak
        return self.sams[slot]

    async def _store_key(self, index: int, key: Key) -> None:
        self.stored_keys[index] = key

    async def _authenticate(self, key_id: int, block: int, key: Key) -> None:
        if key_id & 0x02:
            key = self.stored_keys.get(key_id >> 2 & 0x1F, Key(bytes(6)))
        await self._classic_authenticate(block, KeyType.B if key_id & 1 else KeyType.A, key)

    async def _purse_init(self, block: int, value: int) -> None:
        await self._classic_write(block, encode_value(value, block))

    async def _purse_read(self, block: int) -> bytes:
        if decode_value(data := await self._classic_read(block)) is None:
            raise Nak
        return data[:4]

    async def _halt_a(self) -> None:
        self.field.halt()

    async def _read_pages(self, page: int) -> bytes:
        return await self._talk(self.times.read, SimUltralight, lambda card: card.read(page))

    async def _write_page(self, page: int, data: bytes) -> None:
        await self._talk(self.times.write, SimUltralight, lambda card: card.write(page, data))

    async def _rats(self) -> bytes:
        return await self._talk(self.times.request, SimSmartCardA, SimSmartCardA.rats)

    async def _send_apdu(self, apdu: bytes) -> bytes:
        return await self._talk(_APDU_SECONDS, ApduCard, lambda card: card.send_apdu(apdu))

    async def _attrib(self, skip_halted: bool = False) -> bytes:
        await self._take(self.times.request)
        return self.field.request(SimSmartCardB, skip_halted=skip_halted).attrib()
