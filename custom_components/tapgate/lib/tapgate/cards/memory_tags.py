"""Blocks of ISO 15693 tags and of ST's SR cards."""

from abc import ABC, abstractmethod
from collections.abc import Awaitable

from ..errors import CardError, Invalid, NeedsConfirmation
from .sitting import Sitting, writing

# Plain memory on every SR card. Below are one-time bits and counters, or an SR176's UID.
PLAIN_SR_BLOCKS = range(7, 15)
_SR176_CHIP_CODE = 2


class BlockRefused(CardError):
    code = "not_permitted"
    template = (
        "The card did not {operation} block {block}. "
        "The block is locked or past the card's end, or the card moved."
    )


class MemoryTag(ABC):
    block_size = 4

    def __init__(self, sitting: Sitting) -> None:
        self._sitting = sitting

    @abstractmethod
    def _read(self, block: int) -> Awaitable[bytes]: ...

    @abstractmethod
    def _write(self, block: int, data: bytes) -> Awaitable[None]: ...

    def _is_plain(self, block: int) -> bool:
        return True

    async def read(self, block: int) -> bytes:
        data = await self._sitting.insist(lambda: self._read(block)) if block < 256 else None
        if data is None:
            raise BlockRefused(operation="read", block=block)
        return data

    async def write(self, block: int, data: bytes, *, confirm: bool = False) -> None:
        """Write a block once, and read it back."""
        if len(data) != self.block_size:
            raise Invalid(["data"], f"this card's blocks have {self.block_size} bytes")
        if not self._is_plain(block) and not confirm:
            raise NeedsConfirmation(
                risk=f"Block {block} holds one-time bits, a counter or lock bits."
            )
        with writing(f"block {block}"):
            await self._sitting.send_once(self._write(block, data))
            found = await self._sitting.insist(lambda: self._read(block))
        if found != data:
            raise BlockRefused(operation="write", block=block)


class VicinityTag(MemoryTag):
    def _read(self, block: int) -> Awaitable[bytes]:
        return self._sitting.radio.read_vicinity(block)

    def _write(self, block: int, data: bytes) -> Awaitable[None]:
        return self._sitting.radio.write_vicinity(block, data)


class SrTag(MemoryTag):
    def __init__(self, sitting: Sitting) -> None:
        super().__init__(sitting)
        # The UID is D0, the maker's code, then six bits that name the chip.
        if sitting.card.uid.raw[2] >> 2 == _SR176_CHIP_CODE:
            self.block_size = 2

    def _is_plain(self, block: int) -> bool:
        return block in (range(4, 15) if self.block_size == 2 else range(7, 255))

    def _read(self, block: int) -> Awaitable[bytes]:
        return self._sitting.radio.read_sr(block, self.block_size)

    def _write(self, block: int, data: bytes) -> Awaitable[None]:
        return self._sitting.radio.write_sr(block, data)
