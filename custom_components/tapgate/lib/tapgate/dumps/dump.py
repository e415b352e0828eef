"""A card's memory as far as it is known, and what it tells about the card."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

from ..cards.classic.layout import SECTOR_COUNTS, trailer_of
from ..cards.identity import Card, CardType, Uid
from ..cards.keys import Key, KeyType
from ..protocols.framing import xor_of

UNKNOWN = "??"
BLOCK_COUNTS = {kind: trailer_of(sectors - 1) + 1 for kind, sectors in SECTOR_COUNTS.items()}
PAGE_COUNTS = range(16, 257)
# The parts of a trailer. The access bits come with the free byte after them.
KEY_BYTES = {KeyType.A: slice(0, 6), KeyType.B: slice(10, 16)}
ACCESS_BYTES = slice(6, 10)

# SAK, and the ATQA of a card with a 4-byte UID.
_ANSWERS = {
    CardType.MIFARE_MINI: (0x09, 0x0004),
    CardType.MIFARE_CLASSIC_1K: (0x08, 0x0004),
    CardType.MIFARE_CLASSIC_4K: (0x18, 0x0002),
    CardType.MIFARE_ULTRALIGHT: (0x00, 0x0004),
}
_CASCADE_TAG = 0x88

# A block or a page. None is a byte that is not known.
Row = tuple[int | None, ...]


def row_of(data: bytes | None, size: int) -> Row:
    return (None,) * size if data is None else tuple(data)


def known(row: Row) -> bytes | None:
    """The bytes, if every one is known."""
    return None if None in row else filled(row)


def filled(row: Row) -> bytes:
    """With zeros for what is not known."""
    return bytes(byte or 0 for byte in row)


def is_blank(row: Row) -> bool:
    """Whether nothing of it is known."""
    return set(row) == {None}


@dataclass(frozen=True, slots=True)
class Dump:
    """The blocks of a MIFARE Classic card, or the pages of an Ultralight or NTAG."""

    card: Card
    rows: tuple[Row, ...] = field(repr=False)

    @classmethod
    def of(
        cls,
        kind: CardType,
        rows: Sequence[Row],
        uid: Uid | None = None,
        atqa: int | None = None,
        sak: int | None = None,
    ) -> Self:
        """What is not given comes from the first rows, or is what such a card usually says."""
        if uid is None:
            head = b"".join(map(filled, rows[:2]))
            uid = Uid(head[: _uid_size(head)] if kind in BLOCK_COUNTS else head[:3] + head[4:])
        usual_sak, usual_atqa = _ANSWERS[kind]
        if sak is None or CardType.from_sak(sak) is not kind:
            sak = usual_sak
        if atqa is None:
            atqa = usual_atqa | {7: 0x40, 10: 0x80}.get(len(uid.raw), 0)
        return cls(Card(uid, kind, atqa, sak), tuple(rows))

    @property
    def is_classic(self) -> bool:
        return self.card.type in BLOCK_COUNTS

    @property
    def is_complete(self) -> bool:
        return all(None not in row for row in self.rows)

    def key(self, sector: int, key_type: KeyType) -> Key | None:
        secret = known(self.rows[trailer_of(sector)][KEY_BYTES[key_type]])
        return None if secret is None else Key(secret)


def classic_type(blocks: int, at_least: CardType | None = None) -> CardType:
    """The smallest card with room for so many blocks."""
    blocks = max(blocks, BLOCK_COUNTS[at_least] if at_least else 0)
    return next(kind for kind, count in BLOCK_COUNTS.items() if count >= blocks)


def type_in_block_0(block: bytes) -> CardType | None:
    """Most makers repeat the SAK and the ATQA after the UID, though no standard says so."""
    start = 5 if _uid_size(block) == 4 else 7
    sak, atqa = block[start], int.from_bytes(block[start + 1 : start + 3], "little")
    kind = CardType.from_sak(sak)
    return kind if kind in BLOCK_COUNTS and atqa & ~0x40 == _ANSWERS[kind][1] else None


def starts_like_pages(data: bytes) -> bool:
    """Whether the first nine bytes are a 7-byte UID with its two check bytes."""
    return len(data) >= 9 and xor_of(data[:4]) == _CASCADE_TAG and xor_of(data[4:9]) == 0


def _uid_size(block: bytes) -> int:
    """A check byte follows a 4-byte UID. One longer UID in 256 passes that test by chance."""
    long_answers = block[7] & 0x08 and block[8:10] in (b"\x44\x00", b"\x42\x00")
    return 4 if xor_of(block[:5]) == 0 and not long_answers else 7
