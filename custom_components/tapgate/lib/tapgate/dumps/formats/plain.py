"""Bare memory: as bytes (.bin, .mfd), or as a line of hex to each row (Proxmark's .eml).

Neither can mark what is unknown, so tools write zeros for it.
"""

from collections.abc import Sequence

from ...cards.classic.access_bits import AccessBits
from ...cards.classic.layout import BLOCK_SIZE, blocks_of, sector_of
from ...cards.identity import CardType
from ...cards.keys import KeyType
from ...cards.ultralight import PAGE_SIZE
from ..dump import (
    BLOCK_COUNTS,
    KEY_BYTES,
    PAGE_COUNTS,
    Dump,
    Row,
    classic_type,
    filled,
    row_of,
    starts_like_pages,
    type_in_block_0,
)
from .text import Malformed, lines_of, parse_row, spell_row

_BLOCKS_1K = BLOCK_COUNTS[CardType.MIFARE_CLASSIC_1K]
# 128 blocks are a MIFARE Plus 2K, which is laid out like the start of a 4K card.
_CLASSIC_COUNTS = (*BLOCK_COUNTS.values(), 128)
# Proxmark puts 14 pages of version, signature and counters first, and formerly 12.
_HEADERS = (0, 14, 12)


def parse_binary(data: bytes) -> Dump:
    size = BLOCK_SIZE if len(data) / BLOCK_SIZE in _CLASSIC_COUNTS else PAGE_SIZE
    rows = [tuple(data[n : n + size]) for n in range(0, len(data), size)]
    if size == BLOCK_SIZE:
        return classic_from_zeros(rows)
    if len(data) % size == 0 and (dump := _pages(rows)):
        return dump
    raise Malformed(
        f"{len(data):,} bytes are not a MIFARE Classic card (320, 1,024 or 4,096), "
        "nor do they start like an Ultralight or NTAG; the file may be cut off or of another format"
    )


def format_binary(dump: Dump) -> bytes:
    return b"".join(map(filled, dump.rows))


def parse_eml(text: str) -> Dump:
    lines = list(lines_of(text))
    size = PAGE_SIZE if lines and len("".join(lines[0][1].split())) == 8 else BLOCK_SIZE
    rows = [parse_row(line, size, number) for number, line in lines]
    if size == BLOCK_SIZE:
        return classic_from_zeros(rows)
    if dump := _pages(rows):
        return dump
    raise Malformed("the lines are not the 16 to 256 pages of an Ultralight or NTAG, UID first")


def format_eml(dump: Dump) -> str:
    return "".join(f"{spell_row(row, unknown='00')}\n" for row in dump.rows)


def classic_from_zeros(rows: Sequence[Row]) -> Dump:
    """Tell the zeros that stand for something unread from those that the card holds."""
    rows = list(rows)
    check_block_count(len(rows))
    kind = classic_type(len(rows))
    # Some tools pad a 1K card to the size of a 4K.
    padded = set(b"".join(map(filled, rows[_BLOCKS_1K:]))) in ({0x00}, {0xFF})
    if padded and type_in_block_0(filled(rows[0])) is not CardType.MIFARE_CLASSIC_4K:
        kind = CardType.MIFARE_CLASSIC_1K
    rows = (rows + [row_of(None, BLOCK_SIZE)] * BLOCK_COUNTS[kind])[: BLOCK_COUNTS[kind]]
    for blocks in map(blocks_of, range(sector_of(len(rows) - 1) + 1)):
        rows[blocks.start : blocks.stop] = _sector(blocks, rows[blocks.start : blocks.stop])
    return Dump.of(kind, rows)


def check_block_count(count: int) -> None:
    if count not in _CLASSIC_COUNTS:
        raise Malformed(
            f"a MIFARE Classic card has 20, 64 or 256 blocks, not {count}; the file may be cut off"
        )


def _sector(blocks: range, rows: list[Row]) -> list[Row]:
    unknown = row_of(None, BLOCK_SIZE)
    *data, trailer = rows
    if not any(trailer):
        return [row if any(row) else unknown for row in rows]
    try:
        bits = AccessBits.in_trailer(filled(trailer))
    except ValueError:
        return rows
    # A card shows its keys as zeros, so a key of zeros is most likely one that was not found.
    marked, found = list(trailer), set()
    for key_type in filter(bits.is_key, KeyType):
        if any(trailer[KEY_BYTES[key_type]]):
            found.add(key_type.value)
        else:
            marked[KEY_BYTES[key_type]] = unknown[KEY_BYTES[key_type]]
    for index, row in enumerate(data):
        if found and not any(row) and found.isdisjoint(bits.data(blocks[index]).read):
            data[index] = unknown
    return [*data, tuple(marked)]


def _pages(rows: Sequence[Row]) -> Dump | None:
    for header in _HEADERS:
        pages = rows[header:]
        if len(pages) in PAGE_COUNTS and starts_like_pages(b"".join(map(filled, pages[:3]))):
            return Dump.of(CardType.MIFARE_ULTRALIGHT, pages)
    return None
