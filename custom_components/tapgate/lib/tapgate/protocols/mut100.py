"""The commands of Shengju's MUT100 and MU100 (sections 3.4 and 3.5 of their manual)."""

from ..cards.classic.layout import MAX_SECTOR
from ..cards.identity import TYPE_A_UID_SIZES, Card, CardType, Uid
from ..cards.keys import KeyType
from . import replies
from .command import command
from .parameters import BLOCK_DATA, KEY, coded, integer, octets
from .replies import nothing

# A pulse's high and low time together, in tens of milliseconds.
MAX_PULSE = 250


def _card(data: bytes) -> Card:
    """The module reports no ATQA or SAK, and a type is never guessed from a UID's length."""
    replies.expect(len(data) in TYPE_A_UID_SIZES)
    return Card(Uid(data), CardType.ISO14443A)


_SECTOR = integer("sector", 0, MAX_SECTOR)
_INDEX = integer("block_in_sector", 0, 15)
_KEY_TYPE = coded("key_type", {KeyType.A: 0x0A, KeyType.B: 0x0B})
_HIGH, _LOW = integer("high_tens_of_ms", 0, MAX_PULSE), integer("low_tens_of_ms", 0, MAX_PULSE)

PULSE = command(0x14, "pulse", nothing, integer("count", 1), _HIGH, _LOW)
READ_INFO = command(0x15, "read_info", replies.info_line)
ACTIVATE = command(0x16, "activate", _card)

# Single steps, on the card that ACTIVATE found.
AUTHENTICATE = command(0x29, "authenticate", nothing, _SECTOR, _KEY_TYPE, KEY, octets("uid", 4))
READ_BLOCK = command(0x2A, "read_block", replies.block, _SECTOR, _INDEX)
WRITE_BLOCK = command(0x2B, "write_block", nothing, _SECTOR, _INDEX, BLOCK_DATA)

MUT100 = (PULSE, READ_INFO, ACTIVATE, AUTHENTICATE, READ_BLOCK, WRITE_BLOCK)
