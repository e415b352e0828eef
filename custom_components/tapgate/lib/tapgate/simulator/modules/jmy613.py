"""Jinmuyu's JMY613, with a SAMV."""

from collections.abc import Callable
from contextlib import suppress

from ...protocols import ga467
from ...protocols.ga467_frames import GA467
from ..cards.card import Nak, TypeACard
from ..cards.smart import ApduCard, SimResidentId
from ..cards.tags import SimFelica, SimVicinity
from .card_commands import JinmuyuModule

_DONE, _FOUND, _NO_CARD, _FAILED, _BAD_COMMAND = 0x90, 0x9F, 0x80, 0x86, 0x21
_SAMV_READ_SECONDS = 1.0


class Jmy613(JinmuyuModule):
    framing = GA467.framing
    commands = ga467.JMY613
    baud = 115200
    antenna = 1

    async def _answer(self, body: bytes) -> tuple[str, bytes]:
        size = 1 if body[0] == ga467.SET_BAUD.code else 2
        code = int.from_bytes(body[:size])
        name = self._name_of(code)
        try:
            data = await self._execute(code, body[size:])
            status = _FOUND if name == "find_id" else _DONE
        except Nak:
            data = b""
            status = _BAD_COMMAND if name is None else _FAILED if body[0] == 0xFA else _NO_CARD
        return name or "unknown", bytes([0, 0, status]) + data

    async def _reset_samv(self) -> None:
        self.field.selected = None

    async def _samv_status(self) -> None:
        """It is always well."""

    async def _samv_info(self) -> bytes:
        return bytes(range(16))

    async def _find_id(self) -> bytes:
        await self._reset_id()
        return bytes(4)

    async def _select_id(self) -> bytes:
        return await self._talk(self.times.request, SimResidentId, lambda card: bytes(8))

    async def _read_id_record(self) -> bytes:
        return await self._talk(_SAMV_READ_SECONDS, SimResidentId, lambda card: card.record)

    async def _set_baud(self, baud: int) -> None:
        self.baud = baud

    async def _read_info(self) -> bytes:
        return b"JMY613C V2.40 20150122"

    async def _set_field(self, on: bool) -> None:
        self.field.switch(on)

    async def _set_antenna(self, antenna: int) -> None:
        self.antenna = antenna

    async def _reset_id(self) -> bytes:
        await self._take(self.times.request)
        return self.field.request(SimResidentId).attrib()

    async def _send_id_apdu(self, apdu: bytes) -> bytes:
        return await self._talk(self.times.read, SimResidentId, lambda card: card.send_apdu(apdu))

    async def _read_id_uid(self) -> bytes:
        return await self._talk(self.times.read, SimResidentId, lambda c: c.uid.raw + b"\x90\x00")

    async def _request_a(self, skip_halted: bool) -> bytes:
        await self._take(self.times.request)
        return self.field.request(TypeACard, skip_halted=skip_halted).identity

    async def _request_b(self) -> bytes:
        return await self._attrib()

    async def _request_and_reset(self) -> bytes:
        if sum(isinstance(card, ApduCard) for card in self.field.cards) > 1:
            return b"M"
        with suppress(Nak):
            identity = await self._request_a(False)
            return b"A" + bytes([len(identity) - 3]) + identity + await self._rats()
        return b"B" + await self._attrib()

    async def _read_block(self, block: int) -> bytes:
        return await self._classic_read(block)

    async def _write_block(self, block: int, data: bytes) -> None:
        await self._classic_write(block, data)

    _init_value = JinmuyuModule._purse_init
    _read_value = JinmuyuModule._purse_read

    async def _increment(self, block: int, amount: int) -> None:
        await self._classic_transfer(block, block, amount)

    async def _decrement(self, block: int, amount: int) -> None:
        await self._classic_transfer(block, block, -amount)

    async def _copy_value(self, block: int, target: int) -> None:
        await self._classic_transfer(block, target, 0)

    async def _reset_sam(self, slot: int, baud: int) -> bytes:
        return bytes([slot]) + self._sam(slot).reset()

    async def _set_sam_baud(self, slot: int, baud: int) -> bytes:
        self._sam(slot)
        return bytes([slot])

    async def _send_sam_apdu(self, slot: int, apdu: bytes) -> bytes:
        return bytes([slot]) + self._sam(slot).send_apdu(apdu)

    async def _vicinity(self, command: Callable[[SimVicinity], bytes | None]) -> bytes | None:
        return await self._talk(self.times.write, SimVicinity, command)

    async def _inventory(self) -> bytes:
        return await self._inventory_by_afi(0)

    async def _inventory_by_afi(self, afi: int) -> bytes:
        await self._take(self.times.request)
        card = self.field.request(SimVicinity)
        if afi not in (0, card.registers["afi"]):
            raise Nak
        return card.inventory

    async def _stay_quiet(self) -> None:
        await self._vicinity(lambda card: setattr(card, "halted", True))

    async def _reset_to_ready(self, uid: bytes) -> None:
        cards = [card for card in self.field.cards if card.uid.raw == uid[::-1]]
        if not cards:
            raise Nak
        cards[0].halted = False

    async def _system_info(self) -> bytes | None:
        return await self._vicinity(lambda card: card.system_info)

    async def _read_vicinity(self, block: int, count: int) -> bytes | None:
        return await self._vicinity(lambda c: b"".join(c.blocks[n] for n in c.span(block, count)))

    async def _write_vicinity(self, block: int, count: int, data: bytes) -> None:
        await self._vicinity(lambda card: card.write(block, count, data))

    async def _lock_vicinity(self, block: int) -> None:
        await self._vicinity(lambda card: card.locked.update(card.span(block, 1)))

    async def _block_security(self, block: int, count: int) -> bytes | None:
        return await self._vicinity(lambda c: bytes(n in c.locked for n in c.span(block, count)))

    async def _write_afi(self, afi: int) -> None:
        await self._vicinity(lambda card: card.set("afi", afi))

    async def _lock_afi(self) -> None:
        await self._vicinity(lambda card: card.locked.add("afi"))

    async def _write_dsfid(self, dsfid: int) -> None:
        await self._vicinity(lambda card: card.set("dsfid", dsfid))

    async def _lock_dsfid(self) -> None:
        await self._vicinity(lambda card: card.locked.add("dsfid"))

    async def _send_felica(self, data: bytes) -> bytes:
        await self._take(self.times.request)
        return self.field.request(SimFelica).exchange(data)
