"""Shengju's MUT100 and MU100.

Cards are handled by single steps, since the one-shot commands activate whichever card is there.
"""

import asyncio
from typing import TypeVar

from ..cards.classic.layout import blocks_of, sector_of
from ..cards.identity import Card, Family
from ..cards.keys import SectorKey
from ..cards.radio import Capability
from ..errors import UsageError
from ..protocols import mut100
from ..protocols.command import Request
from ..protocols.mut100_frames import Mut100Dialect
from .driver import Pulse, PulseWouldUnlock
from .line import DEADLINE
from .stepwise import StepwiseDriver

R = TypeVar("R")

# The manual does not say whether the module answers during a pulse, so the reader may be blind.
_MAX_PULSE_SECONDS = 10


class PulseTooLong(UsageError):
    template = "One pulse may last {each} ms, on and off together, and all of them {total} s."


def _address_of(block: int) -> tuple[int, int]:
    sector = sector_of(block)
    return sector, blocks_of(sector).index(block)


class Mut100(StepwiseDriver):
    model = "mut100"
    name = "MUT100"
    manufacturer = "Shengju"
    can_push = has_address = True
    at_most = frozenset(
        {Capability.PRESENCE, Capability.COMMANDS, Capability.CLASSIC, Capability.PULSE}
    )
    commands = mut100.MUT100
    _read_info = mut100.READ_INFO

    _uid_tail = bytes(4)
    _pulse_ends = 0.0
    _unlocking = False

    def _choose_dialect(self) -> Mut100Dialect:
        return Mut100Dialect(self._config.address or 1)

    async def select(self, family: Family) -> Card | None:
        self.forget_state()
        loop = asyncio.get_running_loop()
        started = loop.time()
        card = await self._ask(mut100.ACTIVATE(), self._line.look_deadline)
        self._line.note_look(loop.time() - started)
        if card:
            # A longer UID authenticates with its last four bytes.
            self._uid_tail = card.uid.raw[-4:]
        return card

    def pushed_card(self, body: bytes) -> Card:
        """Assumed: the -ID-ZD variant sends the reply to ACTIVATE unasked."""
        return mut100.ACTIVATE.reply(self.dialect.reply_data(mut100.ACTIVATE(), body))

    async def pulse(self, pulse: Pulse, *, unlock: bool = False) -> None:
        self._unlocking = unlock
        try:
            await self.send(
                mut100.PULSE(pulse.count, round(pulse.on_ms / 10), round(pulse.off_ms / 10))
            )
        finally:
            self._unlocking = False

    async def send(self, request: Request[R], deadline: float | None = None) -> R:
        """Every pulse passes here, also one that is run as a named command."""
        if request.command is mut100.PULSE:
            if self.drives_lock and not self._unlocking:
                raise PulseWouldUnlock
            count, high, low = request.command.unpack(request.data)
            seconds = count * (high + low) / 100
            if high + low > mut100.MAX_PULSE or seconds > _MAX_PULSE_SECONDS:
                raise PulseTooLong(each=mut100.MAX_PULSE * 10, total=_MAX_PULSE_SECONDS)
            self._pulse_ends = asyncio.get_running_loop().time() + seconds
            deadline = seconds + DEADLINE
        return await super().send(request, deadline)

    @property
    def is_pulsing(self) -> bool:
        return asyncio.get_running_loop().time() < self._pulse_ends

    async def _authenticate(self, block: int, key: SectorKey) -> None:
        await self.send(mut100.AUTHENTICATE(sector_of(block), key.type, key.key, self._uid_tail))

    async def _read(self, block: int) -> bytes:
        return await self.send(mut100.READ_BLOCK(*_address_of(block)))

    async def _write(self, block: int, data: bytes) -> None:
        await self.send(mut100.WRITE_BLOCK(*_address_of(block), data))

    async def _add(self, block: int, amount: int) -> None:
        sector, index = _address_of(block)
        operation = "decrement" if amount < 0 else "increment"
        await self.send(mut100.CHANGE_VALUE(operation, sector, index, index, abs(amount)))

    async def _copy(self, block: int, target: int) -> None:
        await self.send(mut100.CHANGE_VALUE("copy", *_address_of(block), _address_of(target)[1], 0))
