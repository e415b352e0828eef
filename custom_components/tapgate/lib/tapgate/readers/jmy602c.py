"""Jinmuyu's JMY602C, which adds type B and SR cards and a SAM slot to its family's commands."""

from ..cards.identity import Card, CardType, Family, Uid
from ..cards.radio import Capability
from ..errors import CommandFailed, NotSupported
from ..protocols import jmy
from ..protocols.jmy import ProductInfo
from .jmy import MULTI_CARD, SEARCH_INTERVAL, Jmy, Jmy635

_SR_PREFIX = 0xD0


class Jmy602c(Jmy):
    model = "jmy602c"
    name = "JMY602C"
    baud_rates = (19200, 115200)
    other_links = frozenset({"i2c"})
    at_most = Jmy.at_most | {Capability.TYPE_B, Capability.SR, Capability.SAM}
    commands = jmy.JMY602C
    settings = (SEARCH_INTERVAL, MULTI_CARD)

    _protocol: str | None = None

    @classmethod
    def recognises(cls, info: ProductInfo) -> bool:
        return not Jmy635.recognises(info)

    def forget_state(self) -> None:
        super().forget_state()
        self._protocol = None

    async def look(self, *, live: bool = False) -> Card | None:
        if self._auto_searches:
            await self._set_protocol("iso14443a")
        return await super().look(live=live)

    async def select(self, family: Family) -> Card | None:
        await self.pause()
        # Assumed: SR cards, which use type B's modulation, need its protocol.
        await self._set_protocol("iso14443a" if family is Family.ISO14443A else "iso14443b")
        return await super().select(family)

    async def _set_protocol(self, protocol: str) -> None:
        # A power dip resets it to type A, so only that can be relied on to stay.
        if protocol != self._protocol or protocol != "iso14443a":
            self._protocol = None
            await self.send(jmy.SET_PROTOCOL(protocol))
            self._protocol = protocol

    async def _request_other(self, family: Family) -> Card | None:
        if family is Family.ISO14443B:
            return await self._ask(jmy.REQUEST_B_IN_SLOTS(False, 0, 1))
        chip_id = await self._ask(jmy.SR_INITIATE())
        if chip_id is None:
            return None
        try:
            await self.send(jmy.SR_SELECT(chip_id))
            # An SR176 has no command for its UID, but keeps it in its first four blocks.
            raw = await self._ask(jmy.SRI_READ_UID()) or b"".join(
                [await self.send(jmy.SR176_READ(block)) for block in range(4)]
            )
        except CommandFailed:
            return None
        # The card sends its low byte first. The manual does not say whether the module does.
        return Card(Uid(raw[::-1] if raw[-1] == _SR_PREFIX else raw), CardType.ST_SR)

    async def read_sr(self, block: int, size: int) -> bytes:
        return await self.send((jmy.SR176_READ if size == 2 else jmy.SRI_READ)(block))

    async def write_sr(self, block: int, data: bytes) -> None:
        await self.send((jmy.SR176_WRITE if len(data) == 2 else jmy.SRI_WRITE)(block, data))

    async def reset_sam(self, slot: int, baud: int) -> bytes:
        if slot != 1:
            raise NotSupported(model=self.name, feature=f"SAM slot {slot}, only slot 1")
        await self.send(jmy.SET_SAM_RESET_BAUD(baud))
        return await self.send(jmy.RESET_SAM())

    async def send_sam_apdu(self, slot: int, apdu: bytes) -> bytes:
        return await self.send(jmy.SEND_SAM_APDU(apdu))
