"""Shengju's MUT100 and MU100.

Cards are handled by single steps, since the one-shot commands activate whichever card is there.
"""

import asyncio

from ..cards.classic.layout import blocks_of, sector_of
from ..cards.identity import Card
from ..cards.keys import SectorKey
from ..cards.radio import Capability
from ..errors import UsageError
from ..protocols import mut100
from ..protocols.mut100_frames import Mut100Dialect
from .driver import DEADLINE, Pulse, PulseWouldUnlock
from .stepwise import StepwiseDriver

# The manual does not say whether the module answers during a pulse, so the reader may be blind.
_MAX_PULSE_SECONDS = 10


class PulseTooLong(UsageError):
    template = "One pulse may last {each} ms, on and off together, and all of them {total} s."


def _address_of(block: int) -> tuple[int, int]:
    sector = sector_of(block)
    return sector, blocks_of(sector).index(block)


class Mut100(StepwiseDriver):
    name = "MUT100"
    manufacturer = "Shengju"
    capabilities = frozenset({Capability.CLASSIC, Capability.PULSE})
    commands = mut100.MUT100
    _read_info = mut100.READ_INFO

    _uid_tail = bytes(4)
    _pulse_ends = 0.0

    def _choose_dialect(self) -> Mut100Dialect:
        return Mut100Dialect(self._config.address or 1)

    async def select(self) -> Card | None:
        self._forget_state()
        card = await self._ask(mut100.ACTIVATE())
        if card:
            # A longer UID authenticates with its last four bytes.
            self._uid_tail = card.uid.raw[-4:]
        return card

    async def pulse(self, pulse: Pulse, *, unlock: bool = False) -> None:
        if self.drives_lock and not unlock:
            raise PulseWouldUnlock
        high, low = round(pulse.on_ms / 10), round(pulse.off_ms / 10)
        if high + low > mut100.MAX_PULSE or pulse.seconds > _MAX_PULSE_SECONDS:
            raise PulseTooLong(each=mut100.MAX_PULSE * 10, total=_MAX_PULSE_SECONDS)
        self._pulse_ends = asyncio.get_running_loop().time() + pulse.seconds
        await self.send(mut100.PULSE(pulse.count, high, low), pulse.seconds + DEADLINE)

    @property
    def is_pulsing(self) -> bool:
        return asyncio.get_running_loop().time() < self._pulse_ends

    async def _authenticate(self, block: int, key: SectorKey) -> None:
        await self.send(mut100.AUTHENTICATE(sector_of(block), key.type, key.key, self._uid_tail))

    async def _read(self, block: int) -> bytes:
        return await self.send(mut100.READ_BLOCK(*_address_of(block)))

    async def _write(self, block: int, data: bytes) -> None:
        await self.send(mut100.WRITE_BLOCK(*_address_of(block), data))
