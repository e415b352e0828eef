"""The commands of Shengju's MUT100 and MU100 (sections 3.4 and 3.5 of their manual)."""

from dataclasses import dataclass

from ..cards.classic.layout import MAX_SECTOR
from ..cards.identity import TYPE_A_UID_SIZES, Card, CardType, Uid
from ..cards.keys import KeyType
from . import replies
from .command import Trait, command
from .parameters import AMOUNT, BLOCK_DATA, KEY, coded, integer, key, octets
from .replies import nothing

# A pulse's high and low time together, in tens of milliseconds.
MAX_PULSE = 250


def _card(data: bytes) -> Card:
    """The module reports no ATQA or SAK, and a type is never guessed from a UID's length."""
    replies.expect(len(data) in TYPE_A_UID_SIZES)
    return Card(Uid(data), CardType.ISO14443A)


@dataclass(frozen=True, slots=True)
class SectorData:
    data: bytes
    uid: Uid


def _sector(data: bytes) -> SectorData:
    """Three blocks, then the UID of the card that they came from."""
    return SectorData(data[:48], _card(data[48:]).uid)


_FINDS, _READS, _WRITES = Trait.FINDS_CARD, Trait.READS_BLOCKS, Trait.WRITES_BLOCKS
_SECTOR = integer("sector", 0, MAX_SECTOR)
_INDEX, _TARGET = integer("block_in_sector", 0, 15), integer("target_in_sector", 0, 15)
_KEY_TYPE = coded("key_type", {KeyType.A: 0x0A, KeyType.B: 0x0B})
_NEW_A, _NEW_B = key("new_key_a"), key("new_key_b")
_HIGH, _LOW = integer("high_tens_of_ms", 0, MAX_PULSE), integer("low_tens_of_ms", 0, MAX_PULSE)
_OPERATION = coded("operation", {"decrement": 0xC0, "increment": 0xC1, "copy": 0xC2})

# fmt: off
PULSE = command(0x14, "pulse", nothing, integer("count", 1), _HIGH, _LOW)
READ_INFO = command(0x15, "read_info", replies.info_line)
ACTIVATE = command(0x16, "activate", _card).that(_FINDS)

# One-shot commands, which activate whichever card is there. The first five use key A.
ONCE_READ_A = command(
    0x21, "once_read_a", replies.block, _SECTOR, _INDEX, KEY).that(_FINDS | _READS)
ONCE_WRITE_A = command(
    0x22, "once_write_a", nothing, _SECTOR, _INDEX, KEY, BLOCK_DATA).that(_FINDS | _WRITES)
ONCE_CHANGE_KEY_A = command(
    0x23, "once_change_key_a", nothing, _SECTOR, KEY, _NEW_A).that(_FINDS | Trait.PERMANENT)
ONCE_AUTHENTICATE_A = command(0x24, "once_authenticate_a", nothing, _SECTOR, KEY).that(_FINDS)
ONCE_READ_SECTOR_A = command(0x25, "once_read_sector_a", _sector, _SECTOR, KEY).that(_FINDS)
ONCE_READ = command(
    0x26, "once_read", replies.block, _SECTOR, _INDEX, _KEY_TYPE, KEY).that(_FINDS | _READS)
ONCE_WRITE = command(
    0x27, "once_write", nothing, _SECTOR, _INDEX, _KEY_TYPE, KEY, BLOCK_DATA).that(_FINDS | _WRITES)
ONCE_CHANGE_KEYS = command(
    0x28, "once_change_keys", nothing, _SECTOR, _KEY_TYPE, KEY, _NEW_A, _NEW_B,
).that(_FINDS | Trait.PERMANENT)

# Single steps, on the card that ACTIVATE found.
AUTHENTICATE = command(0x29, "authenticate", nothing, _SECTOR, _KEY_TYPE, KEY, octets("uid", 4))
READ_BLOCK = command(0x2A, "read_block", replies.block, _SECTOR, _INDEX).that(_READS)
WRITE_BLOCK = command(0x2B, "write_block", nothing, _SECTOR, _INDEX, BLOCK_DATA).that(_WRITES)
CHANGE_VALUE = command(
    0x2C, "change_value", nothing, _OPERATION, _SECTOR, _INDEX, _TARGET, AMOUNT).that(_WRITES)

MUT100 = (
    PULSE, READ_INFO, ACTIVATE,
    ONCE_READ_A, ONCE_WRITE_A, ONCE_CHANGE_KEY_A, ONCE_AUTHENTICATE_A, ONCE_READ_SECTOR_A,
    ONCE_READ, ONCE_WRITE, ONCE_CHANGE_KEYS,
    AUTHENTICATE, READ_BLOCK, WRITE_BLOCK, CHANGE_VALUE,
)
# fmt: on
