"""Reading and writing a MIFARE Classic card, with failures told apart."""

from ...errors import (
    CardError,
    NotPermitted,
    Refused,
    WriteFailed,
    WrongCardType,
    WrongKey,
)
from ..identity import CardType
from ..keys import KeyType, SectorKey
from ..radio import Capability
from ..sitting import Sitting, writing
from .access_bits import AccessBits
from .layout import (
    BLOCK_SIZE,
    MAX_SECTOR,
    SECTOR_COUNTS,
    blocks_of,
    is_trailer,
    sector_of,
    trailer_of,
)


class ManufacturerBlock(Refused):
    template = "Block 0 holds the card's UID and maker's data; Tapgate never writes it."


class TrailerBlock(Refused):
    template = (
        "Block {block} holds sector {sector}'s keys; writing it could lock the sector for good. "
        "Use change_keys."
    )


class NoSuchSector(CardError):
    code = "out_of_range"
    template = "This card has sectors 0 to {last}, which are blocks 0 to {last_block}."


class WrongKeyB(WrongKey):
    template = f"{WrongKey.template} Where key B can be read, as on a new card, it opens nothing."


class DamagedTrailer(CardError):
    template = "The access bits of sector {sector} are malformed; the card is damaged."


def check_data_block(block: int) -> None:
    """Refuse the blocks that a plain write must never touch."""
    if block == 0:
        raise ManufacturerBlock
    if is_trailer(block):
        raise TrailerBlock(block=block, sector=sector_of(block))


def _check_trailer(sector: int, trailer: bytes) -> None:
    try:
        AccessBits.in_trailer(trailer)
    except ValueError:
        raise DamagedTrailer(sector=sector) from None


class ClassicCard:
    def __init__(self, sitting: Sitting) -> None:
        sitting.radio.require(Capability.CLASSIC)
        card = sitting.card
        # A reader that reports no SAK calls every card iso14443a.
        if card.type not in (*SECTOR_COUNTS, CardType.ISO14443A):
            raise WrongCardType(wanted="a MIFARE Classic card", found=card.type)
        self.sitting = sitting
        self._sectors = SECTOR_COUNTS.get(card.type, MAX_SECTOR + 1)

    async def authenticate(self, sector: int, key: SectorKey) -> bool:
        """Tell whether the key opens the sector.

        Every working key may read the access bits, so reading them is the test. It gives the
        same answer on every reader, also for a key B that is readable and so opens nothing.
        """
        return await self.try_read(trailer_of(sector), 1, key) is not None

    async def read(self, block: int, key: SectorKey) -> bytes:
        data = await self.try_read(block, 1, key)
        if data is None:
            await self._require_key(sector_of(block), key)
            data = await self.try_read(block, 1, key)
        if data is None:
            raise NotPermitted(key_type=key.type, operation="read", block=block)
        return data

    async def try_read(self, block: int, count: int, key: SectorKey) -> bytes | None:
        """Read blocks of one sector. None means that the card refused."""
        self._check_range(block)
        return await self.sitting.attempt(lambda: self.sitting.radio.read_blocks(block, count, key))

    async def read_sector(self, sector: int, key: SectorKey) -> list[bytes | None]:
        """Every block, the trailer last. None for one that this key may not read."""
        blocks = blocks_of(sector)
        if data := await self.try_read(blocks[0], len(blocks), key):
            _check_trailer(sector, data[-BLOCK_SIZE:])
            return [data[n : n + BLOCK_SIZE] for n in range(0, len(data), BLOCK_SIZE)]
        trailer = await self.trailer(sector, key)
        bits = AccessBits.in_trailer(trailer)
        return [
            *[
                await self.read(n, key) if key.type in bits.data(n).read else None
                for n in blocks[:-1]
            ],
            trailer,
        ]

    async def trailer(self, sector: int, key: SectorKey) -> bytes:
        """As the card shows it: key A, and key B unless it is readable, as zeros."""
        trailer = await self.read(trailer_of(sector), key)
        _check_trailer(sector, trailer)
        return trailer

    async def access_bits(self, sector: int, key: SectorKey) -> AccessBits:
        return AccessBits.in_trailer(await self.trailer(sector, key))

    async def write(self, block: int, data: bytes, key: SectorKey) -> None:
        """Write a data block once, and read it back."""
        check_data_block(block)
        self._check_range(block)
        place = f"block {block}"
        with writing(place):
            await self.sitting.send_once(self.sitting.radio.write_block(block, data, key))
            if await self.read(block, key) == data:
                return
        if key.type not in (await self.access_bits(sector_of(block), key)).data(block).write:
            raise NotPermitted(key_type=key.type, operation="write", block=block)
        raise WriteFailed(place=place)

    async def _require_key(self, sector: int, key: SectorKey) -> None:
        if not await self.authenticate(sector, key):
            wrong = WrongKeyB if key.type is KeyType.B else WrongKey
            raise wrong(key_type=key.type, sector=sector)

    def _check_range(self, block: int) -> None:
        if sector_of(block) >= self._sectors:
            last = self._sectors - 1
            raise NoSuchSector(last=last, last_block=trailer_of(last))
