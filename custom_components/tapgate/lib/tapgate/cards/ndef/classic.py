"""The NDEF area of a MIFARE Classic card: the sectors that its directory lists (NXP AN1305)."""

from collections.abc import Sequence
from typing import NamedTuple

from ...errors import CardError, NotSupported
from ..classic.access_bits import AccessBits
from ..classic.card import ClassicCard
from ..classic.layout import BLOCK_SIZE, blocks_of, sector_of, trailer_of
from ..keys import WELL_KNOWN_KEYS, KeyType, SectorKey
from . import mad
from .area import Area, ReadOnlyNdef, Step

FACTORY_KEY, MAD_KEY, NDEF_KEY = (SectorKey(WELL_KNOWN_KEYS[n]) for n in ("factory", "mad", "ndef"))
# In a trailer, the byte after the access bits. In an NDEF sector, its low bits forbid writing.
USER_BYTE, _NO_WRITING = 9, 0x03


class DirectoryClosed(CardError):
    code = "wrong_key"
    template = "Neither the mad nor the factory key opens sector {sector}, which NDEF needs."


class UnknownTag(NotSupported):
    template = (
        "The {model} does NDEF on MIFARE Classic cards only. This card is of another type, "
        "or neither the mad nor the factory key opens its sector 0."
    )


class OpenSector(NamedTuple):
    key: SectorKey
    data: dict[int, bytes]
    trailer: bytes


async def open_sector(card: ClassicCard, sector: int, *keys: SectorKey) -> OpenSector | None:
    """Read a sector with the first key that works. Each gets two tries, as a card may wobble."""
    blocks = blocks_of(sector)
    for key in keys * 2:
        if raw := await card.try_read(blocks[0], len(blocks), key):
            *data, trailer = (raw[n : n + BLOCK_SIZE] for n in range(0, len(raw), BLOCK_SIZE))
            return OpenSector(key, dict(zip(blocks[:-1], data, strict=True)), trailer)
    return None


async def open_directory(card: ClassicCard, directory: int) -> OpenSector:
    if found := await open_sector(card, directory, MAD_KEY, FACTORY_KEY):
        return found
    if directory == mad.FIRST and card.sitting.card.sak is None:
        raise UnknownTag(model=card.sitting.radio.name)
    raise DirectoryClosed(sector=directory)


class ClassicArea(Area):
    unit_size = BLOCK_SIZE

    def __init__(
        self, card: ClassicCard, sectors: Sequence[int], formatting: Sequence[Step] = ()
    ) -> None:
        self._card = card
        self._blocks = [block for sector in sectors for block in blocks_of(sector)[:-1]]
        super().__init__(len(self._blocks), formatting)

    async def _fetch(self, first: int, last: int) -> bytes:
        if self.formatting:
            return bytes(BLOCK_SIZE)  # Only blank sectors are formatted.
        block = self._blocks[first]
        count = min(last - first + 1, trailer_of(sector_of(block)) - block)
        data = await self._card.try_read(block, count, NDEF_KEY)
        # `read` finds out why, if it fails again.
        return data or await self._card.read(block, NDEF_KEY)

    async def store(self, unit: int, data: bytes) -> None:
        await self._card.write(self._blocks[unit], data, NDEF_KEY)

    async def check_writable(self, units: Sequence[int]) -> None:
        blocks = {self._blocks[unit] for unit in units}
        for sector in sorted({sector_of(block) for block in blocks}):
            trailer = await self._card.trailer(sector, NDEF_KEY)
            bits, mine = AccessBits.in_trailer(trailer), blocks.intersection(blocks_of(sector))
            if any(KeyType.A not in bits.data(block).write for block in mine):
                raise ReadOnlyNdef(problem=f"the access bits of sector {sector} forbid it")
            if trailer[USER_BYTE] & _NO_WRITING == _NO_WRITING:
                raise ReadOnlyNdef(problem=f"sector {sector} is marked read-only")


async def find_area(card: ClassicCard) -> Area | None:
    """None for a card whose sector 0 still has the factory key, and so is no directory."""
    first = await open_directory(card, mad.FIRST)
    if first.key == FACTORY_KEY:
        return None
    sectors = mad.ndef_sectors(mad.FIRST, first.data)
    if first.trailer[USER_BYTE] & mad.VERSION_MASK == 2:
        sectors += mad.ndef_sectors(mad.SECOND, (await open_directory(card, mad.SECOND)).data)
    return ClassicArea(card, sectors)
