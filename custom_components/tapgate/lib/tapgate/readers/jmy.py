"""Jinmuyu's JMY504A.

Each Classic command carries its key and authenticates by itself. A failure gives no reason.
"""

import asyncio

from ..cards.identity import Card
from ..cards.keys import KeyType, SectorKey
from ..cards.radio import Capability
from ..protocols import jmy
from ..protocols.jmy import Mode, ProductInfo
from ..protocols.jmy_frames import STUFFED, JmyDialect
from ..protocols.replies import ModuleInfo
from .driver import Driver

# The mode cannot be read back, and a power dip too short to notice resets it.
_MODE_REFRESH_SECONDS = 1.0
_SEARCH_INTERVAL = 1  # In tens of milliseconds; 20 out of the box.


def _key_id(key: SectorKey) -> int:
    return int(key.type is KeyType.B)


class Jmy504a(Driver):
    name = "JMY504A"
    manufacturer = "Jinmuyu"
    capabilities = frozenset({Capability.CLASSIC})
    commands = jmy.JMY504A
    _read_info = jmy.READ_INFO

    _mode: Mode | None = None
    _mode_expires = 0.0
    _saw_card = False

    def _choose_dialect(self) -> JmyDialect:
        return JmyDialect(STUFFED)

    async def set_up(self) -> ModuleInfo:
        # First, since a module that starts in push mode talks until it is told not to.
        await self._set_mode(Mode.ANTENNA)
        info: ProductInfo = await self.send(jmy.READ_INFO())
        # The interval is stored, and may wear the flash.
        if info.search_interval != _SEARCH_INTERVAL:
            await self.send(jmy.SET_SEARCH_INTERVAL(_SEARCH_INTERVAL))
        return info

    async def look(self) -> Card | None:
        # Auto-search has no result until it has run, so the first look after an action is live.
        paused = self._mode == Mode.ANTENNA
        if paused:
            card = await self.select()
        await self._set_mode(Mode.ANTENNA | Mode.AUTO_SEARCH)
        if not paused:
            card = await self._ask(jmy.REQUEST_A(False))
        if self._saw_card and not card:
            # After a dip into push mode a resting card is halted, and only seems to have left.
            self._forget_state()
        self._saw_card = card is not None
        return card

    async def select(self) -> Card | None:
        await self._set_mode(Mode.ANTENNA)
        return await self._ask(jmy.REQUEST_A(False))

    async def read_blocks(self, first: int, count: int, key: SectorKey) -> bytes:
        if count == 1:
            return await self.send(jmy.READ_BLOCK(_key_id(key), first, key.key))
        return await self.send(jmy.READ_BLOCKS(_key_id(key), first, count, key.key))

    async def write_block(self, block: int, data: bytes, key: SectorKey) -> None:
        await self.send(jmy.WRITE_BLOCK(_key_id(key), block, key.key, data))

    async def _set_mode(self, mode: Mode) -> None:
        now = asyncio.get_running_loop().time()
        if mode != self._mode or now >= self._mode_expires:
            self._mode = None
            await self.send(jmy.SET_MODE(mode))
            self._mode, self._mode_expires = mode, now + _MODE_REFRESH_SECONDS

    def _forget_state(self) -> None:
        self._mode = None
