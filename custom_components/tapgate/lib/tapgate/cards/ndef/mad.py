"""The MIFARE Application Directory, which says what each sector is for (NXP AN10787)."""

from collections.abc import Mapping

from ..classic.layout import BLOCK_SIZE, blocks_of
from .area import DamagedNdef

FIRST, SECOND = 0, 16
# The sectors that each directory sector lists. MAD 1 has the first alone.
LISTED = {FIRST: range(1, 16), SECOND: range(17, 40)}
FREE, RESERVED, NDEF = 0x0000, 0x0002, 0xE103
# In the byte after sector 0's access bits: there is a directory, and of which version.
PRESENT, MULTI_APPLICATION, VERSION_MASK = 0x80, 0x40, 0x03
# The customary value on NDEF cards.
_INFO_BYTE = 0x01


def blocks(directory: int) -> range:
    return blocks_of(directory)[1 if directory == FIRST else 0 : -1]


def _crc(data: bytes) -> int:
    crc = 0xC7
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc << 1 ^ (0x11D if crc & 0x80 else 0)
    return crc


def encode(directory: int, uses: Mapping[int, int]) -> dict[int, bytes]:
    """The directory's blocks, by number. A sector that `uses` leaves out is reserved."""
    entries = (uses.get(sector, RESERVED).to_bytes(2, "little") for sector in LISTED[directory])
    body = bytes([_INFO_BYTE]) + b"".join(entries)
    data = bytes([_crc(body)]) + body
    return {
        block: data[n * BLOCK_SIZE : (n + 1) * BLOCK_SIZE]
        for n, block in enumerate(blocks(directory))
    }


def ndef_sectors(directory: int, content: Mapping[int, bytes]) -> list[int]:
    data = b"".join(content[block] for block in blocks(directory))
    if data[0] != _crc(data[1:]):
        raise DamagedNdef(problem=f"the directory in sector {directory} fails its checksum")
    uses = (int.from_bytes(data[n : n + 2], "little") for n in range(2, len(data), 2))
    return [sector for sector, use in zip(LISTED[directory], uses, strict=True) if use == NDEF]
