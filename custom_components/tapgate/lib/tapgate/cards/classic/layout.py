"""Where things are on a MIFARE Classic card: 32 sectors of 4 blocks, then 8 of 16."""

from ..identity import CardType

BLOCK_SIZE = 16
MAX_BLOCK = 255
MAX_SECTOR = 39
SECTOR_COUNTS = {
    CardType.MIFARE_MINI: 5,
    CardType.MIFARE_CLASSIC_1K: 16,
    CardType.MIFARE_CLASSIC_4K: 40,
}


def sector_of(block: int) -> int:
    return block // 4 if block < 128 else 32 + (block - 128) // 16


def blocks_of(sector: int) -> range:
    if sector < 32:
        return range(sector * 4, sector * 4 + 4)
    return range(128 + (sector - 32) * 16, 128 + (sector - 31) * 16)


def trailer_of(sector: int) -> int:
    """The block that holds a sector's keys and access bits."""
    return blocks_of(sector)[-1]


def is_trailer(block: int) -> bool:
    return block == trailer_of(sector_of(block))


def mask_keys(first: int, data: bytes) -> bytes:
    """Zero both keys in any trailer among the blocks that start at `first`."""
    masked = bytearray(data)
    for start in range(0, len(data), BLOCK_SIZE):
        if is_trailer(first + start // BLOCK_SIZE):
            masked[start : start + 6] = masked[start + 10 : start + 16] = bytes(6)
    return bytes(masked)
