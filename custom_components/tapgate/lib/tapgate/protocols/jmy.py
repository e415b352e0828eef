"""The commands of Jinmuyu's JMY504A, JMY602C and JMY635 (section 5 of each manual)."""

from dataclasses import dataclass, replace
from enum import IntFlag

from .. import schema
from . import replies
from .command import Trait, command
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
from .replies import ModuleInfo, nothing, opaque, sized


class Mode(IntFlag):
    ANTENNA = 1
    AUTO_SEARCH = 2
    PUSH = 4


@dataclass(frozen=True, slots=True)
class ProductInfo(ModuleInfo):
    """The module's name and stored settings. Older models end before the last two."""

    baud_code: int
    i2c_address: int
    multi_card: bool
    search_interval: int
    search_at_power_on: bool | None
    push_at_power_on: bool | None


def _product_info(data: bytes) -> ProductInfo:
    replies.expect(27 <= len(data) <= 32)
    name, firmware, date = map(replies.printable, (data[:8], data[8:12], data[12:20]))
    search, push = (bool(data[27]), bool(data[28])) if len(data) >= 29 else (None, None)
    return ProductInfo(
        name, firmware, date, data[20], data[22], bool(data[23]), data[26], search, push
    )


def _slots(data: bytes) -> list[int | str]:
    """For each of 16 slots its card's chip id, or why there is none."""
    states = {0xE8: "collision", 0xFF: "empty"}
    replies.expect(len(data) == 32 and set(data[:16]) <= {0x00, *states})
    return [states.get(state, chip) for state, chip in zip(data[:16], data[16:], strict=True)]


def _chip_id(data: bytes) -> int:
    return sized(1)(data)[0]


def _even(raw: object) -> int:
    address = schema.integer(2, 0xFE)(raw)
    if address % 2:
        raise ValueError("expected an even number: the lowest bit selects reading or writing")
    return address


_FINDS, _READS, _WRITES = Trait.FINDS_CARD, Trait.READS_BLOCKS, Trait.WRITES_BLOCKS
_ON = flag("on")
_COUNT = integer("count", 1, 15)
_BLOCKS = range(16, 241, 16)
_EEPROM = integer("address", 0, 0x1FF, 2), integer("size", 1, 64)
_BAUD = coded("baud", {19200: 0, 115200: 1})
_I2C_ADDRESS = replace(integer("address"), parse=_even, takes="even, 2 to 254")
_SAM_BAUD = coded("baud", {9600: 0, 19200: 1, 38400: 2, 55800: 4, 57600: 5})
_PROTOCOL = coded("protocol", {"iso14443a": 0, "iso14443b": 1, "iso15693": 2})
_SLOTS = coded("slots", {count: count for count in (1, 2, 4, 8, 16)})
_CHIP, _LOCK_BITS = integer("chip_id"), integer("lock_bits")

# fmt: off
READ_INFO = command(0x10, "read_info", _product_info)
SET_MODE = command(0x11, "set_mode", nothing, integer("mode", 0, 7))
IDLE = command(0x12, "idle", nothing, integer("any_byte"))
READ_EEPROM = command(0x15, "read_eeprom", sized(range(1, 65)), *_EEPROM)
WRITE_EEPROM = command(0x16, "write_eeprom", nothing, *_EEPROM, octets("data", range(1, 65)))
SET_BAUD = command(0x17, "set_baud", nothing, _BAUD).that(Trait.CUTS_LINK)
SET_I2C_ADDRESS = command(0x19, "set_i2c_address", nothing, _I2C_ADDRESS).that(Trait.CUTS_LINK)
SET_MULTI_CARD = command(0x1A, "set_multi_card", nothing, _ON)
SET_SEARCH_INTERVAL = command(0x1C, "set_search_interval", nothing, integer("tens_of_ms"))
SET_SEARCH_AT_POWER_ON = command(0x1D, "set_search_at_power_on", nothing, _ON)
SET_PUSH_AT_POWER_ON = command(0x1E, "set_push_at_power_on", nothing, _ON)

REQUEST_A = command(0x20, "request_a", replies.type_a_card, SKIP_HALTED).that(_FINDS)
HALT_A = command(0x28, "halt_a", nothing)
RATS = command(0x30, "rats", opaque).slow(1)
SEND_APDU = command(0x31, "send_apdu", opaque, APDU).slow(3)
READ_PAGES = command(0x41, "read_pages", replies.block, PAGE)
WRITE_PAGE = command(0x42, "write_page", nothing, PAGE, PAGE_DATA).that(Trait.WRITES_PAGE)

READ_BLOCK = command(0x21, "read_block", replies.block, KEY_ID, BLOCK, KEY).that(_READS)
WRITE_BLOCK = command(0x22, "write_block", nothing, KEY_ID, BLOCK, KEY, BLOCK_DATA).that(_WRITES)
INIT_VALUE = command(0x23, "init_value", nothing, KEY_ID, BLOCK, KEY, VALUE).that(_WRITES)
READ_VALUE = command(0x24, "read_value", replies.value, KEY_ID, BLOCK, KEY)
INCREMENT = command(0x25, "increment", nothing, KEY_ID, BLOCK, KEY, AMOUNT).that(_WRITES)
DECREMENT = command(0x26, "decrement", nothing, KEY_ID, BLOCK, KEY, AMOUNT).that(_WRITES)
COPY_VALUE = command(0x27, "copy_value", nothing, KEY_ID, BLOCK, TARGET_BLOCK, KEY).that(_WRITES)
READ_FOUR_BLOCKS = command(
    0x29, "read_four_blocks", sized(64), KEY_ID, integer("block_group", 0, 63), KEY).that(_READS)
READ_BLOCKS = command(
    0x2A, "read_blocks", sized(_BLOCKS), KEY_ID, BLOCK, _COUNT, KEY).that(_READS)
WRITE_BLOCKS = command(
    0x2B, "write_blocks", nothing, KEY_ID, BLOCK, _COUNT, KEY, octets("data", _BLOCKS),
).that(_WRITES).slow(0.5)
STORE_KEY = command(0x2D, "store_key", nothing, KEY_INDEX, KEY)

SET_SAM_RESET_BAUD = command(0x50, "set_sam_reset_baud", nothing, _SAM_BAUD)
RESET_SAM = command(0x51, "reset_sam", opaque).slow(2)
SET_SAM_BAUD = command(0x52, "set_sam_baud", nothing, _SAM_BAUD)
SEND_SAM_APDU = command(0x53, "send_sam_apdu", opaque, APDU).slow(3)

SET_PROTOCOL = command(0x70, "set_protocol", nothing, _PROTOCOL).that(_FINDS)
REQUEST_B = command(0x60, "request_b", replies.type_b_card, SKIP_HALTED, AFI).that(_FINDS)
REQUEST_B_IN_SLOTS = command(
    0x60, "request_b", replies.type_b_card, SKIP_HALTED, AFI, _SLOTS).that(_FINDS)
HALT_B = command(0x62, "halt_b", nothing, octets("pupi", 4))
SR_INITIATE = command(0x63, "sr_initiate", _chip_id).that(_FINDS)
SRI_INITIATE_16 = command(0x64, "sri_initiate_16", _slots).that(_FINDS)
SR_SELECT = command(0x65, "sr_select", _chip_id, _CHIP)
SRI_TO_INVENTORY = command(0x66, "sri_to_inventory", nothing)
SR_COMPLETE = command(0x67, "sr_complete", nothing)
SR176_READ = command(0x68, "sr176_read", sized(2), BLOCK)
SR176_WRITE = command(0x69, "sr176_write", nothing, BLOCK, octets("data", 2)).that(Trait.WRITES_SR)
SR176_LOCK = command(0x6A, "sr176_lock", nothing, _LOCK_BITS).that(Trait.PERMANENT)
SRI_READ = command(0x6B, "sri_read", sized(4), BLOCK)
SRI_WRITE = command(0x6C, "sri_write", nothing, BLOCK, octets("data", 4)).that(Trait.WRITES_SR)
SRI_LOCK = command(0x6D, "sri_lock", nothing, _LOCK_BITS).that(Trait.PERMANENT)
SRI_READ_UID = command(0x6E, "sri_read_uid", sized(8))
SRIX_AUTHENTICATE = command(0x6F, "srix_authenticate", sized(3), octets("challenge", 6))

_EVERY_MODEL = (
    READ_INFO, SET_MODE, IDLE, REQUEST_A, HALT_A, RATS, SEND_APDU, READ_PAGES, WRITE_PAGE,
    READ_BLOCK, READ_BLOCKS, WRITE_BLOCK, INIT_VALUE, READ_VALUE, INCREMENT, DECREMENT, COPY_VALUE,
)
_NOT_ON_THE_635 = (
    READ_EEPROM, WRITE_EEPROM, SET_BAUD, SET_I2C_ADDRESS, SET_MULTI_CARD, SET_SEARCH_INTERVAL,
    WRITE_BLOCKS, STORE_KEY,
)
JMY504A = (*_EVERY_MODEL, *_NOT_ON_THE_635, SET_SEARCH_AT_POWER_ON, SET_PUSH_AT_POWER_ON)
JMY635 = (*_EVERY_MODEL, SET_SEARCH_AT_POWER_ON, REQUEST_B)
JMY602C = (
    *_EVERY_MODEL, *_NOT_ON_THE_635, READ_FOUR_BLOCKS,
    SET_SAM_RESET_BAUD, RESET_SAM, SET_SAM_BAUD, SEND_SAM_APDU,
    SET_PROTOCOL, REQUEST_B_IN_SLOTS, HALT_B,
    SR_INITIATE, SRI_INITIATE_16, SR_SELECT, SRI_TO_INVENTORY, SR_COMPLETE,
    SR176_READ, SR176_WRITE, SR176_LOCK,
    SRI_READ, SRI_WRITE, SRI_LOCK, SRI_READ_UID, SRIX_AUTHENTICATE,
)
# fmt: on
