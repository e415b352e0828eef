"""Reading a whole card."""

from collections.abc import Callable, Sequence

from ..cards.classic.card import ClassicCard
from ..cards.classic.layout import BLOCK_SIZE, SECTOR_COUNTS, blocks_of
from ..cards.classic.survey import OpenSector, Survey
from ..cards.identity import CardType
from ..cards.keys import KEY_SIZE, Key, KeyType
from ..cards.sitting import Sitting
from ..cards.ultralight import FIRST_USER_PAGE, OTP_PAGE, PAGE_SIZE, UltralightCard
from ..errors import CardError, WrongCardType
from .dump import ACCESS_BYTES, PAGE_COUNTS, Dump, Row, row_of, type_in_block_0

# Told how many steps are done, and how many there are as far as is known by then.
Progress = Callable[[int, int], None]

# Cards that may be MIFARE Classic. A reader that reports no SAK calls every card iso14443a.
CLASSIC_TYPES = (*SECTOR_COUNTS, CardType.ISO14443A)
# The last two pages of these cards are a password and its acknowledge, which read as zeros.
_WITH_PASSWORD = (20, 41, 45, 135, 231)
# An Ultralight C has four more pages than can be read: its key.
_ULTRALIGHT_C = {44: 48}
# The pages of an NTAG 213, 215 and 216, by the size byte of its capability container.
_NTAG_PAGES = {0x12: 45, 0x3E: 135, 0x6D: 231}


class NothingRead(CardError):
    code = "wrong_key"
    template = (
        "No key opens any sector of card {uid}. Give its keys, if it is a MIFARE Classic card."
    )


class PagesUnreadable(CardError):
    code = "not_permitted"
    template = "Card {uid} lets no page be read; it may be protected by a password."


def no_progress(done: int, total: int) -> None:
    pass


async def read_card(
    sitting: Sitting, keys: Sequence[Key] = (), progress: Progress = no_progress
) -> Dump:
    """All that these keys and the well-known ones may read. Those that work go into trailers."""
    card = sitting.card
    kind = card.type
    if card.type is CardType.MIFARE_ULTRALIGHT:
        rows = await _read_pages(UltralightCard(sitting), progress)
    elif card.type in CLASSIC_TYPES:
        kind, sectors = await _read_sectors(ClassicCard(sitting), keys, progress)
        rows = [row for n, sector in enumerate(sectors) for row in _rows(n, sector)]
    else:
        raise WrongCardType(wanted="a MIFARE Classic, Ultralight or NTAG card", found=card.type)
    return Dump.of(kind, rows, card.uid, card.atqa, card.sak)


async def _read_sectors(
    card: ClassicCard, keys: Sequence[Key], progress: Progress
) -> tuple[CardType, list[OpenSector | None]]:
    survey = Survey(card, keys)
    sectors: list[OpenSector | None] = []

    async def read_as(kind: CardType, stop: int | None = None) -> None:
        while len(sectors) < (stop or SECTOR_COUNTS[kind]):
            progress(len(sectors), SECTOR_COUNTS[kind])
            sectors.append(await survey.read(len(sectors)))

    kind = card.sitting.card.type
    if kind in SECTOR_COUNTS:
        await read_as(kind)
    else:
        # To such a reader, a sector past the end looks like one with other keys.
        await read_as(CardType.MIFARE_CLASSIC_1K, stop=1)
        stated = stated_type(sectors[0])
        kind = stated or CardType.MIFARE_CLASSIC_1K
        await read_as(kind)
        # Block 0 may be a copy of a smaller card's.
        for larger in (k for k in SECTOR_COUNTS if SECTOR_COUNTS[k] > len(sectors)):
            if not (await survey.opens_as_the_last(len(sectors)) if stated else any(sectors)):
                break
            await read_as(larger)
            if any(sectors[SECTOR_COUNTS[kind] :]):
                kind = larger
    if not any(sectors):
        raise NothingRead(uid=card.sitting.card.uid)
    return kind, sectors[: SECTOR_COUNTS[kind]]


def stated_type(sector: OpenSector | None) -> CardType | None:
    """What block 0 says of the card's size, if it was read with this sector."""
    return type_in_block_0(sector.data[0]) if sector and 0 in sector.data else None


def _rows(number: int, sector: OpenSector | None) -> list[Row]:
    blocks = blocks_of(number)
    if sector is None:
        return [row_of(None, BLOCK_SIZE)] * len(blocks)
    key_a, key_b = (row_of(k.secret if k else None, KEY_SIZE) for k in map(sector.key, KeyType))
    data = [row_of(sector.data.get(n), BLOCK_SIZE) for n in blocks[:-1]]
    return [*data, (*key_a, *sector.trailer[ACCESS_BYTES], *key_b)]


async def _read_pages(card: UltralightCard, progress: Progress) -> list[Row]:
    readable = await card.page_count()
    if readable == 0:
        raise PagesUnreadable(uid=card.sitting.card.uid)
    if readable == PAGE_COUNTS[-1]:  # A copy that answers for any page.
        readable = await card.last_user_page() + 1
    rows: list[Row] = []
    for first in range(0, readable, 4):
        progress(first, readable)
        data = await card.read(first, min(4, readable - first))
        rows += [tuple(data[n : n + PAGE_SIZE]) for n in range(0, len(data), PAGE_SIZE)]
    total = _page_total(rows)
    if total in _WITH_PASSWORD:
        del rows[total - 2 :]
    return rows + [row_of(None, PAGE_SIZE)] * (total - len(rows))


def _page_total(rows: list[Row]) -> int:
    """A password can hide the end of a card, which its capability container still tells."""
    total = _ULTRALIGHT_C.get(len(rows), len(rows))
    magic, _, size, _ = rows[OTP_PAGE] if len(rows) > OTP_PAGE else bytes(PAGE_SIZE)
    if magic == 0xE1 and size and FIRST_USER_PAGE + size * 2 > total:
        total = _NTAG_PAGES.get(size, FIRST_USER_PAGE + size * 2)
    return min(max(total, PAGE_COUNTS[0]), PAGE_COUNTS[-1])
