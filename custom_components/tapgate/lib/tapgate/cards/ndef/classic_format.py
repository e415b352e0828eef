"""Setting a MIFARE Classic card up for NDEF (NXP AN1305, section 6.5).

Only blank sectors are taken, and key B stays the factory key, so all of it can be undone. Sector
0's trailer is written last. Until then the card has no directory, and a second attempt finds the
same sectors and goes on where the first one stopped.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from ..classic.access_bits import AccessBits
from ..classic.card import ClassicCard, NoSuchSector
from ..classic.layout import BLOCK_SIZE, blocks_of
from ..classic.trailer import Trailer, write_trailer
from . import mad
from .area import EMPTY, Area, NotBlank, Step
from .classic import (
    FACTORY_KEY,
    MAD_KEY,
    NDEF_KEY,
    USER_BYTE,
    ClassicArea,
    OpenSector,
    open_directory,
    open_sector,
)

_ZEROS, _EMPTY_BLOCK = bytes(BLOCK_SIZE), EMPTY.ljust(BLOCK_SIZE, b"\0")
_FACTORY_BITS = AccessBits.parse("factory").encode()
# 0x40 is version 1.0, free to read and write.
_NDEF_TRAILER = Trailer(NDEF_KEY.key, AccessBits.parse("both_write"), 0x40, FACTORY_KEY.key)


def _mad_trailer(version: int) -> Trailer:
    user_byte = mad.PRESENT | mad.MULTI_APPLICATION | version
    return Trailer(MAD_KEY.key, AccessBits.parse("b_writes"), user_byte, FACTORY_KEY.key)


def _can_become(found: OpenSector, data: Mapping[int, bytes], trailer: Trailer) -> bool:
    """Whether the sector is as it left the factory, or on its way to this content."""
    if found.key == FACTORY_KEY:
        bits_and_key_b = found.trailer[6:USER_BYTE] + found.trailer[USER_BYTE + 1 :]
        return bits_and_key_b == _FACTORY_BITS + FACTORY_KEY.key.secret and all(
            block == 0 or held in (_ZEROS, data.get(block)) for block, held in found.data.items()
        )
    return found.trailer[6 : USER_BYTE + 1] == trailer.encode(0)[6 : USER_BYTE + 1] and all(
        held == data.get(block, _ZEROS) for block, held in found.data.items()
    )


def _steps(
    card: ClassicCard, sector: int, found: OpenSector, data: Mapping[int, bytes], trailer: Trailer
) -> Iterator[Step]:
    for block, content in data.items():
        if found.data[block] != content:
            yield partial(card.write, block, content, found.key)
    if found.key == FACTORY_KEY:
        yield partial(write_trailer, card, sector, trailer, FACTORY_KEY)


def _empty_message(sector: int) -> dict[int, bytes]:
    return {blocks_of(sector)[0]: _EMPTY_BLOCK}


async def _blank_sectors(card: ClassicCard, sectors: range) -> dict[int, OpenSector]:
    blank = {}
    for sector in sectors:
        try:
            found = await open_sector(card, sector, FACTORY_KEY, NDEF_KEY)
        except NoSuchSector:
            break
        if found and any(
            _can_become(found, data, _NDEF_TRAILER) for data in ({}, _empty_message(sector))
        ):
            blank[sector] = found
    return blank


def _longest_run(sectors: Sequence[int]) -> list[int]:
    """NDEF sectors must follow one another, but for the second directory between them."""
    runs: list[list[int]] = [[]]
    for sector in (*mad.LISTED[mad.FIRST], *mad.LISTED[mad.SECOND]):
        if sector in sectors:
            runs[-1].append(sector)
        else:
            runs.append([])
    return max(runs, key=lambda run: sum(len(blocks_of(sector)) - 1 for sector in run))


def _lay_out(
    card: ClassicCard, directories: Mapping[int, OpenSector], blank: Mapping[int, OpenSector]
) -> Area | None:
    """None if a directory's sector holds something else."""
    if not (run := _longest_run(list(blank))):
        raise NotBlank(problem="none of its sectors is blank with the factory key")
    steps: list[Step] = []
    for sector in run:
        data = _empty_message(sector) if sector == run[0] else {}
        steps += _steps(card, sector, blank[sector], data, _NDEF_TRAILER)
    uses = {sector: mad.NDEF if sector in run else mad.FREE for sector in blank}
    trailer = _mad_trailer(version=len(directories))
    for sector in sorted(directories, reverse=True):
        data = mad.encode(sector, uses)
        if not _can_become(directories[sector], data, trailer):
            return None
        steps += _steps(card, sector, directories[sector], data, trailer)
    return ClassicArea(card, run, steps)


async def blank_area(card: ClassicCard) -> Area:
    """The area that a card without a directory will have once it is formatted."""
    directories = {mad.FIRST: await open_directory(card, mad.FIRST)}
    blank = await _blank_sectors(card, mad.LISTED[mad.FIRST])
    try:
        second = await open_sector(card, mad.SECOND, FACTORY_KEY, MAD_KEY)
    except NoSuchSector:
        second = None
    if second:
        upper = await _blank_sectors(card, mad.LISTED[mad.SECOND])
        if area := _lay_out(card, {**directories, mad.SECOND: second}, blank | upper):
            return area
    if area := _lay_out(card, directories, blank):
        return area
    raise NotBlank(problem="sector 0, where its directory would go, is not blank")
