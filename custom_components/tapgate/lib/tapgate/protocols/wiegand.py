"""Wiegand 26 and 34, as the MW100 and MWT100 send them.

The link hands over each burst of bits as a line of the digits 0 and 1.
"""

import re

from ..cards.identity import Card, CardType, Uid
from .framing import Found, Framing, Verdict
from .replies import expect

MAX_BITS = 128
_LINE = re.compile(rb"([01]{1,%d})(\n)?" % MAX_BITS)


class BitLines(Framing):
    def wrap(self, body: bytes) -> bytes:
        return body + b"\n"

    def find(self, data: bytearray, start: int) -> Found | Verdict:
        line = _LINE.match(data, start)
        if line and line[2]:
            return bytes(line[1]), line.end()
        return Verdict.NEED_MORE if line and line.end() == len(data) else Verdict.INVALID


BIT_LINES = BitLines()


def card(bits: bytes) -> Card:
    """Raises ValueError for another length, or for wrong parity: even first, then odd."""
    half = len(bits) // 2
    expect(len(bits) in (26, 34))
    expect(bits[:half].count(b"1") % 2 == 0 and bits[half:].count(b"1") % 2 == 1)
    number = int(bits[1:-1], 2)
    # Assumed: 32 bits are the UID read little-endian, as the MUT100's manual shows it in 3.4.3.
    raw = number.to_bytes(4, "little") if len(bits) == 34 else number.to_bytes(3)
    return Card(Uid(raw), CardType.ISO14443A)
