"""Actions on the blocks and sectors of MIFARE Classic cards."""

from ..cards.classic.card import ClassicCard, check_data_block
from ..cards.classic.layout import BLOCK_SIZE, MAX_BLOCK, MAX_SECTOR, mask_keys
from ..cards.keys import Key, KeyType, SectorKey
from ..cards.radio import Capability
from ..schema import hex_bytes
from .action import Action, CardCall, Result, Subject
from .fields import KEY, KEY_TYPE, Field, Number, Text

BLOCK = Field(
    "block", "Block", "The block's absolute number.", Number(0, MAX_BLOCK), required=True, example=4
)
SECTOR = Field(
    "sector", "Sector", "The sector's number.", Number(0, MAX_SECTOR), required=True, example=1
)
_DATA = Field(
    "data",
    "Data",
    "16 bytes, in hex.",
    Text(hex_bytes(BLOCK_SIZE)),
    required=True,
    example="00112233445566778899AABBCCDDEEFF",
)


async def _read_block(call: CardCall, block: int, key: Key, key_type: KeyType) -> Result:
    data = await ClassicCard(call.sitting).read(block, SectorKey(key, key_type))
    return {"data": mask_keys(block, data).hex().upper()}


async def _write_block(
    call: CardCall, block: int, data: bytes, key: Key, key_type: KeyType
) -> Result:
    await ClassicCard(call.sitting).write(block, data, SectorKey(key, key_type))
    return {}


async def _authenticate(call: CardCall, sector: int, key: Key, key_type: KeyType) -> Result:
    accepted = await ClassicCard(call.sitting).authenticate(sector, SectorKey(key, key_type))
    return {"authenticated": accepted}


ACTIONS = (
    Action(
        "read_block",
        "Read block",
        "Reads one block of a MIFARE Classic card. Keys in a sector trailer come back as zeros.",
        Subject.CARD,
        _read_block,
        (BLOCK, KEY, KEY_TYPE),
        Capability.CLASSIC,
    ),
    Action(
        "write_block",
        "Write block",
        "Writes one data block of a MIFARE Classic card and reads it back. "
        "Block 0 and sector trailers are refused.",
        Subject.CARD,
        _write_block,
        (BLOCK, _DATA, KEY, KEY_TYPE),
        Capability.CLASSIC,
        guard=lambda values: check_data_block(values["block"]),
        audited=("block",),
    ),
    Action(
        "authenticate_sector",
        "Authenticate sector",
        "Tells whether a key opens a sector of a MIFARE Classic card.",
        Subject.CARD,
        _authenticate,
        (SECTOR, KEY, KEY_TYPE),
        Capability.CLASSIC,
    ),
)
