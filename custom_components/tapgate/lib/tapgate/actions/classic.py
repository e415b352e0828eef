"""Actions on the blocks and sectors of MIFARE Classic cards."""

from ..cards.classic.access_bits import PRESETS, AccessBits
from ..cards.classic.card import ClassicCard, check_data_block
from ..cards.classic.layout import BLOCK_SIZE, MAX_BLOCK, MAX_SECTOR, blocks_of, mask_keys
from ..cards.classic.trailer import Trailer, write_trailer
from ..cards.keys import Key, KeyType, SectorKey
from ..cards.radio import Capability
from ..schema import hex_bytes
from .action import Action, CardCall, Result, Subject
from .fields import CONFIRM, KEY, KEY_TYPE, Field, Lookup, Number, Text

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


_NEW_A = Field("new_key_a", "New key A", "The name of the new key A.", Lookup.KEY, required=True)
_NEW_B = Field("new_key_b", "New key B", "The name of the new key B.", Lookup.KEY, required=True)
_ACCESS = Field(
    "access",
    "Access bits",
    f"One of {', '.join(PRESETS)}, or 3 bytes in hex. By default they stay as they are.",
    Text(AccessBits.parse),
    example="b_writes",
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


async def _read_sector(call: CardCall, sector: int, key: Key, key_type: KeyType) -> Result:
    blocks = await ClassicCard(call.sitting).read_sector(sector, SectorKey(key, key_type))
    bits = AccessBits.in_trailer(blocks[-1] or b"")
    rows = [
        {"block": n, "data": data and mask_keys(n, data).hex().upper(), "rights": bits.rights(n)}
        for n, data in zip(blocks_of(sector), blocks, strict=True)
    ]
    return {"access_bits": bits.encode().hex().upper(), "blocks": rows}


async def _change_keys(
    call: CardCall,
    sector: int,
    new_key_a: Key,
    new_key_b: Key,
    access: AccessBits | None,
    key: Key,
    key_type: KeyType,
    confirm: bool,
) -> Result:
    card, old_key = ClassicCard(call.sitting), SectorKey(key, key_type)
    access = access or await card.access_bits(sector, old_key)
    new = Trailer(new_key_a, access, None, new_key_b)
    if await write_trailer(card, sector, new, old_key, confirm=confirm):
        return {}
    return {"note": "The reader did not confirm the write, but the new keys work."}


ACTIONS = (
    Action(
        "read_block",
        "Read block",
        "Reads one block of a MIFARE Classic card. Keys in a sector trailer come back as zeros.",
        Subject.CARD,
        _read_block,
        (BLOCK, KEY, KEY_TYPE),
        Capability.CLASSIC,
        returns="`data`: 16 bytes in hex",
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
        returns="`authenticated`: true or false",
    ),
    Action(
        "read_sector",
        "Read sector",
        "Reads a sector of a MIFARE Classic card, and tells which key may do what to each block.",
        Subject.CARD,
        _read_sector,
        (SECTOR, KEY, KEY_TYPE),
        Capability.CLASSIC,
        returns="`access_bits` in hex; `blocks`: for each its `block`, `rights` and `data`, "
        "which is null if this key may not read it",
    ),
    Action(
        "change_keys",
        "Change keys",
        "Gives a sector new keys, and optionally new access bits, and proves that they work.",
        Subject.CARD,
        _change_keys,
        (SECTOR, _NEW_A, _NEW_B, _ACCESS, KEY, KEY_TYPE, CONFIRM),
        Capability.CLASSIC,
        audited=("sector",),
        rekeys=True,
        returns="`note`, only if the reader's reply was lost",
    ),
)
