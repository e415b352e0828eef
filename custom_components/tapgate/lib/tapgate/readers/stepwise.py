"""MIFARE Classic on modules where authenticating is a command of its own."""

from abc import abstractmethod
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from ..cards.classic.layout import sector_of
from ..cards.keys import SectorKey
from .driver import Driver


class StepwiseDriver(Driver):
    """Authenticates only when the sector or the key changes."""

    _opened: tuple[int, SectorKey] | None = None

    @abstractmethod
    async def _authenticate(self, block: int, key: SectorKey) -> None: ...

    @abstractmethod
    async def _read(self, block: int) -> bytes: ...

    @abstractmethod
    async def _write(self, block: int, data: bytes) -> None: ...

    @abstractmethod
    async def _add(self, block: int, amount: int) -> None: ...

    @abstractmethod
    async def _copy(self, block: int, target: int) -> None: ...

    async def read_blocks(self, first: int, count: int, key: SectorKey) -> bytes:
        async with self._sector(first, key):
            return b"".join([await self._read(first + n) for n in range(count)])

    async def check_key(self, trailer: int, key: SectorKey) -> bool:
        async with self._sector(trailer, key):
            return True

    async def write_block(self, block: int, data: bytes, key: SectorKey) -> None:
        async with self._sector(block, key):
            await self._write(block, data)

    async def add_to_value(self, block: int, amount: int, key: SectorKey) -> None:
        async with self._sector(block, key):
            await self._add(block, amount)

    async def copy_value(self, block: int, target: int, key: SectorKey) -> None:
        async with self._sector(block, key):
            await self._copy(block, target)

    @asynccontextmanager
    async def _sector(self, block: int, key: SectorKey) -> AsyncIterator[None]:
        wanted = sector_of(block), key
        # A card drops its authentication at any failure, so only success restores this.
        opened, self._opened = self._opened, None
        if opened != wanted:
            await self._authenticate(block, key)
        yield
        self._opened = wanted

    def forget_state(self) -> None:
        self._opened = None
