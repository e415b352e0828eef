"""The commands of Jinmuyu's JMY613, JMY625 and JMY626 (section 3 of their manual).

A code's high byte is the command's class. Class FA is Jinmuyu's; the rest are GA467's own.
"""

from dataclasses import dataclass

from ..cards.identity import Card, CardType, Uid
from ..cards.resident_id import ResidentRecord
from . import replies
from .command import Trait, command
from .ga467_frames import READ_INFO_CODE
from .parameters import (
    AFI,
    AMOUNT,
    APDU,
    BLOCK,
    BLOCK_DATA,
    KEY,
    KEY_ID,
    KEY_INDEX,
    PAGE,
    PAGE_DATA,
    SKIP_HALTED,
    TARGET_BLOCK,
    VALUE,
    coded,
    flag,
    integer,
    octets,
)  # fmt: skip
from .replies import expect, nothing, opaque, sized


@dataclass(frozen=True, slots=True)
class ResetCard:
    """The one ISO 14443-4 card in the field, or None if there are several."""

    card: Card | None
    ats: bytes = b""


def _reset_card(data: bytes) -> ResetCard:
    expect(len(data) > 1 or data == b"M")
    if data[:1] == b"A":
        end = 2 + data[1] + 3
        return ResetCard(replies.type_a_card(data[2:end]), data[end:])
    if data[:1] == b"B":
        return ResetCard(replies.type_b_card(data[1:]))
    expect(data[:1] == b"M")
    return ResetCard(None)


def _resident_id(data: bytes) -> Card:
    expect(len(data) == 10 and data[8:] == b"\x90\x00")
    return Card(Uid(data[:8]), CardType.RESIDENT_ID)


def _vicinity_card(data: bytes) -> Card:
    """The DSFID, then the UID with its low byte first."""
    expect(len(data) == 9 and data[8] == 0xE0)
    return Card(Uid(data[:0:-1]), CardType.ISO15693)


def _after_slot(data: bytes) -> bytes:
    expect(data)
    return data[1:]


_FINDS, _WRITES, _PERMANENT = Trait.FINDS_CARD, Trait.WRITES_BLOCKS, Trait.PERMANENT
BAUD_RATES = (115200, 57600, 38400, 19200, 9600, 4800)
_BAUD = coded("baud", {rate: code for code, rate in enumerate(BAUD_RATES)})
_SAM_RATES = (9600, 19200, 38400, 55800, 57600, 115200, 230400)
_SAM_BAUD = coded("baud", {rate: code for code, rate in enumerate(_SAM_RATES)})
_SLOT, _COUNT = integer("slot"), integer("count", 1, 62)
_TAG_BLOCKS = range(4, 249, 4)

# fmt: off
RESET_SAMV = command(0x10FF, "reset_samv", nothing).slow(2)
SAMV_STATUS = command(0x11FF, "samv_status", sized(range(64)))
SAMV_INFO = command(0x12FF, "samv_info", sized(16))
FIND_ID = command(0x2001, "find_id", sized(4)).that(_FINDS)
SELECT_ID = command(0x2002, "select_id", sized(8))
READ_ID_RECORD = command(
    0x3001, "read_id_record", ResidentRecord.decode).that(Trait.PERSONAL).slow(5)
SET_BAUD = command(0x60, "set_baud", nothing, _BAUD).that(Trait.CUTS_LINK)

READ_INFO = command(READ_INFO_CODE, "read_info", replies.info_line)
SET_FIELD = command(0xFA11, "set_field", nothing, flag("on"))
SET_ANTENNA = command(0xFA04, "set_antenna", nothing, integer("antenna"))

RESET_ID = command(0xFA90, "reset_id", replies.type_b_card).that(_FINDS)
SEND_ID_APDU = command(0xFA91, "send_id_apdu", opaque, APDU).slow(3)
READ_ID_UID = command(0xFA92, "read_id_uid", _resident_id)

REQUEST_A = command(0xFA20, "request_a", replies.type_a_card, SKIP_HALTED).that(_FINDS)
HALT_A = command(0xFA28, "halt_a", nothing)
REQUEST_AND_RESET = command(0xFA32, "request_and_reset", _reset_card).that(_FINDS).slow(1)
RATS = command(0xFA30, "rats", opaque).slow(1)
REQUEST_B = command(0xFA60, "request_b", replies.type_b_card).that(_FINDS)
SEND_APDU = command(0xFA31, "send_apdu", opaque, APDU).slow(3)

AUTHENTICATE = command(0xFA2E, "authenticate", nothing, KEY_ID, BLOCK, KEY)
READ_BLOCK = command(0xFA21, "read_block", replies.block, BLOCK).that(Trait.READS_BLOCKS)
WRITE_BLOCK = command(0xFA22, "write_block", nothing, BLOCK, BLOCK_DATA).that(_WRITES)
INIT_VALUE = command(0xFA23, "init_value", nothing, BLOCK, VALUE).that(_WRITES)
READ_VALUE = command(0xFA24, "read_value", replies.value, BLOCK)
INCREMENT = command(0xFA25, "increment", nothing, BLOCK, AMOUNT).that(_WRITES)
DECREMENT = command(0xFA26, "decrement", nothing, BLOCK, AMOUNT).that(_WRITES)
COPY_VALUE = command(0xFA27, "copy_value", nothing, BLOCK, TARGET_BLOCK).that(_WRITES)
STORE_KEY = command(0xFA2D, "store_key", nothing, KEY_INDEX, KEY)

READ_PAGES = command(0xFA41, "read_pages", replies.block, PAGE)
WRITE_PAGE = command(0xFA42, "write_page", nothing, PAGE, PAGE_DATA).that(Trait.WRITES_PAGE)

RESET_SAM = command(0xFA4D, "reset_sam", _after_slot, _SLOT, _SAM_BAUD).slow(2)
SET_SAM_BAUD = command(0xFA4E, "set_sam_baud", _after_slot, _SLOT, _SAM_BAUD)
SEND_SAM_APDU = command(0xFA4F, "send_sam_apdu", _after_slot, _SLOT, APDU).slow(3)

# ISO 15693 calls its cards vicinity cards.
INVENTORY = command(0xFA5C, "inventory", _vicinity_card).that(_FINDS)
INVENTORY_BY_AFI = command(0xFA5C, "inventory_by_afi", _vicinity_card, AFI).that(_FINDS)
STAY_QUIET = command(0xFA5D, "stay_quiet", nothing)
SYSTEM_INFO = command(0xFA5E, "system_info", sized(range(9, 16)))
RESET_TO_READY = command(0xFA5F, "reset_to_ready", nothing, octets("uid_low_byte_first", 8))
READ_VICINITY = command(0xFA54, "read_vicinity", sized(_TAG_BLOCKS), BLOCK, _COUNT).slow(1)
WRITE_VICINITY = command(
    0xFA55, "write_vicinity", nothing, BLOCK, _COUNT, octets("data", _TAG_BLOCKS)).slow(2)
LOCK_VICINITY = command(0xFA56, "lock_vicinity", nothing, BLOCK).that(_PERMANENT)
WRITE_AFI = command(0xFA57, "write_afi", nothing, AFI)
LOCK_AFI = command(0xFA58, "lock_afi", nothing).that(_PERMANENT)
WRITE_DSFID = command(0xFA59, "write_dsfid", nothing, integer("dsfid"))
LOCK_DSFID = command(0xFA5A, "lock_dsfid", nothing).that(_PERMANENT)
BLOCK_SECURITY = command(0xFA5B, "block_security", opaque, BLOCK, integer("count", 1))

SEND_FELICA = command(0xFA2F, "send_felica", opaque, octets("data", range(2, 255))).that(_FINDS)

JMY613 = (
    RESET_SAMV, SAMV_STATUS, SAMV_INFO, FIND_ID, SELECT_ID, READ_ID_RECORD, SET_BAUD,
    READ_INFO, SET_FIELD, SET_ANTENNA, RESET_ID, SEND_ID_APDU, READ_ID_UID,
    REQUEST_A, HALT_A, REQUEST_AND_RESET, RATS, REQUEST_B, SEND_APDU,
    AUTHENTICATE, READ_BLOCK, WRITE_BLOCK, INIT_VALUE, READ_VALUE, INCREMENT, DECREMENT,
    COPY_VALUE, STORE_KEY, READ_PAGES, WRITE_PAGE, RESET_SAM, SET_SAM_BAUD, SEND_SAM_APDU,
    INVENTORY, INVENTORY_BY_AFI, STAY_QUIET, SYSTEM_INFO, RESET_TO_READY, READ_VICINITY,
    WRITE_VICINITY, LOCK_VICINITY, WRITE_AFI, LOCK_AFI, WRITE_DSFID, LOCK_DSFID, BLOCK_SECURITY,
    SEND_FELICA,
)
# fmt: on
