"""Jinmuyu's JMY504A and JMY635, and what the JMY602C shares with them.

Each Classic command carries its key and authenticates by itself. A failure gives no reason.
"""

import asyncio
from collections.abc import Mapping
from typing import ClassVar

from ..cards.classic.layout import BLOCK_SIZE
from ..cards.identity import Card, Family
from ..cards.keys import KeyType, SectorKey
from ..cards.radio import Capability
from ..errors import CommandFailed
from ..protocols import jmy
from ..protocols.jmy import Mode, ProductInfo
from ..protocols.jmy_frames import JCP04, STUFFED, JmyDialect
from ..protocols.replies import ModuleInfo
from .config import ScanMode
from .driver import FIELD_SETTLE_SECONDS, Driver, Setting, usable_pupi

# The mode cannot be read back, and a power dip too short to notice resets it.
_MODE_REFRESH_SECONDS = 1.0

# Past 100 ms, a resting card that misses a search could pass for a new tap.
SEARCH_INTERVAL = Setting(
    "search_interval",
    lambda info: info.search_interval * 10,
    lambda ms: jmy.SET_SEARCH_INTERVAL(ms // 10),
    range(10, 101, 10),
)
MULTI_CARD = Setting(
    "multi_card", lambda info: info.multi_card, lambda on: jmy.SET_MULTI_CARD(bool(on))
)
_SEARCH_AT_POWER_ON = Setting(
    "search_at_power_on",
    lambda info: bool(info.search_at_power_on),
    lambda on: jmy.SET_SEARCH_AT_POWER_ON(bool(on)),
)
_PUSH_AT_POWER_ON = Setting(
    "push_at_power_on",
    lambda info: bool(info.push_at_power_on),
    lambda on: jmy.SET_PUSH_AT_POWER_ON(bool(on)),
)


def key_id(key: SectorKey) -> int:
    return int(key.type is KeyType.B)


class Jmy(Driver):
    manufacturer = "Jinmuyu"
    at_most = frozenset(
        {
            Capability.PRESENCE,
            Capability.COMMANDS,
            Capability.CLASSIC,
            Capability.ULTRALIGHT,
            Capability.APDU,
        }
    )
    _read_info = jmy.READ_INFO

    _mode: Mode | None = None
    _mode_expires = 0.0
    # A card that is past its activation answers no request until the field has been off.
    _card_is_deaf = False

    def _choose_dialect(self) -> JmyDialect:
        return JmyDialect(JCP04)

    @property
    def _auto_searches(self) -> bool:
        """Auto-search finds type A alone, and is too slow where its interval cannot be set."""
        return (
            self._config.scan_mode is ScanMode.AUTO_SEARCH
            and self._config.families == (Family.ISO14443A,)
            and SEARCH_INTERVAL in self.settings
        )

    async def set_up(self, info: ModuleInfo) -> None:
        await super().set_up(info)
        # Whoever used the module last may have left a card in any state.
        self._card_is_deaf = not self.pushes
        await self.pause()
        # The interval is stored and may wear the flash, so one that will do is left as it is.
        limits = SEARCH_INTERVAL.limits
        if limits and SEARCH_INTERVAL in self.settings and SEARCH_INTERVAL.read(info) > limits[-1]:
            await self.send(SEARCH_INTERVAL.write(limits[0]))

    def forget_state(self) -> None:
        self._mode = None

    async def pause(self) -> None:
        if self._card_is_deaf:
            await self._set_mode(Mode(0))
            await asyncio.sleep(FIELD_SETTLE_SECONDS)
            await self._set_mode(Mode.ANTENNA)
            await asyncio.sleep(FIELD_SETTLE_SECONDS)
            self._card_is_deaf = False
        await self._set_mode(Mode.ANTENNA)

    def resume_after_commands(self) -> None:
        super().resume_after_commands()
        self._card_is_deaf = not self.pushes

    async def look(self, *, live: bool = False) -> Card | None:
        if live or not self._auto_searches:
            card = await super().look()
            if live and not card:
                # After a dip into push mode a resting card is halted, and only seems to have left.
                self._mode = None
            return card
        # Auto-search has no result until it has run, so the first look after an action is live.
        paused = self._mode == Mode.ANTENNA or self._card_is_deaf
        if paused:
            card = await self.select(Family.ISO14443A)
        await self._set_mode(Mode.ANTENNA | Mode.AUTO_SEARCH)
        if not paused:
            card = await self._ask(jmy.REQUEST_A(False))
        return card

    async def select(self, family: Family) -> Card | None:
        await self.pause()
        if family is Family.ISO14443A:
            return await self._ask(jmy.REQUEST_A(False))
        self._card_is_deaf = True
        card = await self._request_other(family)
        self._card_is_deaf = card is not None
        return usable_pupi(card)

    async def _request_other(self, family: Family) -> Card | None:
        return await self._ask(jmy.REQUEST_B(False, 0))

    async def read_blocks(self, first: int, count: int, key: SectorKey) -> bytes:
        if count == 1:
            return await self.send(jmy.READ_BLOCK(key_id(key), first, key.key))
        # A frame has room for 15 blocks, and a 4K card's large sectors have 16.
        if count > 15:
            return await self.read_blocks(first, 15, key) + await self.read_blocks(
                first + 15, 1, key
            )
        data = await self.send(jmy.READ_BLOCKS(key_id(key), first, count, key.key))
        if len(data) != count * BLOCK_SIZE:
            raise CommandFailed(command=jmy.READ_BLOCKS.name, reason="it sent the wrong amount")
        return data

    async def write_block(self, block: int, data: bytes, key: SectorKey) -> None:
        await self.send(jmy.WRITE_BLOCK(key_id(key), block, key.key, data))

    async def add_to_value(self, block: int, amount: int, key: SectorKey) -> None:
        command = jmy.DECREMENT if amount < 0 else jmy.INCREMENT
        await self.send(command(key_id(key), block, key.key, abs(amount)))

    async def copy_value(self, block: int, target: int, key: SectorKey) -> None:
        await self.send(jmy.COPY_VALUE(key_id(key), block, target, key.key))

    async def read_pages(self, first: int) -> bytes:
        return await self.send(jmy.READ_PAGES(first))

    async def write_page(self, page: int, data: bytes) -> None:
        await self.send(jmy.WRITE_PAGE(page, data))

    async def start_apdus(self) -> bytes:
        self._card_is_deaf = True
        return await self.send(jmy.RATS())

    async def send_apdu(self, apdu: bytes) -> bytes:
        return await self.send(jmy.SEND_APDU(apdu))

    async def _set_mode(self, mode: Mode) -> None:
        now = asyncio.get_running_loop().time()
        if mode != self._mode or now >= self._mode_expires:
            self._mode = None
            await self.send(jmy.SET_MODE(mode))
            self._mode, self._mode_expires = mode, now + _MODE_REFRESH_SECONDS


class Jmy504a(Jmy):
    model = "jmy504a"
    name = "JMY504A"
    baud_rates = (19200, 115200)
    other_links = frozenset({"i2c"})
    can_push = True
    # Section 3.7.2: the L and M read MIFARE cards only.
    _variants_lack = dict.fromkeys(("JMY504L", "JMY504M"), frozenset({Capability.APDU}))
    commands = jmy.JMY504A
    settings = (SEARCH_INTERVAL, MULTI_CARD, _SEARCH_AT_POWER_ON, _PUSH_AT_POWER_ON)

    @classmethod
    def recognises(cls, info: ProductInfo) -> bool:
        return not info.name.startswith("JMY6") and info.push_at_power_on is not None

    def _choose_dialect(self) -> JmyDialect:
        return JmyDialect(JCP04 if self._config.scheme == "i2c" else STUFFED)

    async def keep_pushing(self) -> None:
        await self.send(jmy.SET_MODE(Mode.ANTENNA | Mode.AUTO_SEARCH | Mode.PUSH))
        self._mode = None

    def pushed_card(self, body: bytes) -> Card:
        return jmy.REQUEST_A.reply(self.dialect.reply_data(jmy.REQUEST_A(False), body))


class Jmy635(Jmy):
    model = "jmy635"
    name = "JMY635"
    at_most = Jmy.at_most | {Capability.TYPE_B}
    # Section 4.4. A module of any other name is given the benefit of the doubt.
    _variants_lack: ClassVar[Mapping[str, frozenset[Capability]]] = {
        "JMY635A": frozenset({Capability.ULTRALIGHT, Capability.TYPE_B}),
        "JMY635C": frozenset({Capability.ULTRALIGHT}),
        "JMY635M": frozenset({Capability.APDU, Capability.TYPE_B}),
    }
    commands = jmy.JMY635
    settings = (_SEARCH_AT_POWER_ON,)

    @classmethod
    def recognises(cls, info: ProductInfo) -> bool:
        """Its own manual shows another name, but only the JMY602C's information is shorter."""
        return not info.name.startswith("JMY602") and info.search_at_power_on is not None
