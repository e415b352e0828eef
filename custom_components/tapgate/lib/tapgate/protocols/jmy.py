"""The commands of Jinmuyu's JMY504A (section 5.2 of its manual)."""

from dataclasses import dataclass
from enum import IntFlag

from . import replies
from .command import command
from .parameters import BLOCK, BLOCK_DATA, KEY, SKIP_HALTED, integer
from .replies import ModuleInfo, nothing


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


# Bit 0 chooses key B. Bit 1 uses the stored key whose index is in bits 2 to 6.
KEY_ID = integer("key_id")
_COUNT = integer("count", 1, 15)
_blocks = replies.sized(range(16, 241, 16))

READ_INFO = command(0x10, "read_info", _product_info)
SET_MODE = command(0x11, "set_mode", nothing, integer("mode", 0, 7))
SET_SEARCH_INTERVAL = command(0x1C, "set_search_interval", nothing, integer("tens_of_ms"))
REQUEST_A = command(0x20, "request_a", replies.type_a_card, SKIP_HALTED)
READ_BLOCK = command(0x21, "read_block", replies.block, KEY_ID, BLOCK, KEY)
WRITE_BLOCK = command(0x22, "write_block", nothing, KEY_ID, BLOCK, KEY, BLOCK_DATA)
READ_BLOCKS = command(0x2A, "read_blocks", _blocks, KEY_ID, BLOCK, _COUNT, KEY)

JMY504A = (
    READ_INFO, SET_MODE, SET_SEARCH_INTERVAL, REQUEST_A, READ_BLOCK, WRITE_BLOCK, READ_BLOCKS,
)  # fmt: skip
