"""Actions on the pages and blocks of Ultralight, NTAG, ISO 15693 and SR cards."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..cards.identity import Family
from ..cards.memory_tags import MemoryTag, SrTag, VicinityTag
from ..cards.radio import FAMILY_NEEDS, Capability
from ..cards.sitting import Sitting
from ..cards.ultralight import PAGE_SIZE, UltralightCard, check_page
from ..schema import hex_bytes
from .action import Action, CardCall, Result, Subject
from .fields import CONFIRM, Field, Number, Text

_PAGE = Field("page", "Page", "The page's number.", Number(0, 255), required=True, example=4)
_BLOCK = Field("block", "Block", "The block's number.", Number(0, 255), required=True, example=7)
_COUNT = Field("count", "Count", "How many to read.", Number(1, 256), default=1)
_DATA = Field(
    "data",
    "Data",
    "4 bytes, in hex.",
    Text(hex_bytes(PAGE_SIZE)),
    required=True,
    example="0011AABB",
)
_SR_DATA = replace(
    _DATA, description="4 bytes in hex, or 2 for an SR176.", kind=Text(hex_bytes(range(2, 5)))
)

OpenTag = Callable[[Sitting], MemoryTag]


async def _read_pages(call: CardCall, page: int, count: int) -> Result:
    return {"data": (await UltralightCard(call.sitting).read(page, count)).hex().upper()}


async def _write_page(call: CardCall, page: int, data: bytes, confirm: bool) -> Result:
    await UltralightCard(call.sitting).write(page, data, confirm=confirm)
    return {}


async def _read_blocks(open_tag: OpenTag, call: CardCall, block: int, count: int) -> Result:
    tag = open_tag(call.sitting)
    return {"data": b"".join([await tag.read(block + n) for n in range(count)]).hex().upper()}


async def _write_block(
    open_tag: OpenTag, call: CardCall, block: int, data: bytes, confirm: bool = False
) -> Result:
    await open_tag(call.sitting).write(block, data, confirm=confirm)
    return {}


def _block_actions(
    name: str, title: str, family: Family, open_tag: OpenTag, *to_write: Field
) -> tuple[Action, Action]:
    on_family = partial(
        Action, subject=Subject.CARD, needs=FAMILY_NEEDS[family], families=(family,)
    )
    return (
        on_family(
            f"read_{name}_blocks",
            f"Read {title} blocks",
            f"Reads blocks of an {title} card.",
            handler=partial(_read_blocks, open_tag),
            own_fields=(_BLOCK, _COUNT),
            returns="`data`: the blocks in hex",
        ),
        on_family(
            f"write_{name}_block",
            f"Write {title} block",
            f"Writes one block of an {title} card and reads it back.",
            handler=partial(_write_block, open_tag),
            own_fields=(_BLOCK, *to_write),
            audited=("block",),
        ),
    )


ACTIONS = (
    Action(
        "read_pages",
        "Read pages",
        "Reads pages of an Ultralight or NTAG card.",
        Subject.CARD,
        _read_pages,
        (_PAGE, _COUNT),
        Capability.ULTRALIGHT,
        returns="`data`: 4 bytes to a page, in hex",
    ),
    Action(
        "write_page",
        "Write page",
        "Writes one page of an Ultralight or NTAG card and reads it back. "
        "Lock, one-time and configuration pages need a confirmation.",
        Subject.CARD,
        _write_page,
        (_PAGE, _DATA, CONFIRM),
        Capability.ULTRALIGHT,
        guard=lambda values: check_page(values["page"]),
        audited=("page",),
    ),
    *_block_actions("iso15693", "ISO 15693", Family.ISO15693, VicinityTag, _DATA),
    *_block_actions("sr", "SR", Family.ST_SR, SrTag, _SR_DATA, CONFIRM),
)
