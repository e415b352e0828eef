"""What a command that is run by name could ruin or give away, judged from its arguments."""

from collections.abc import Mapping
from typing import Any

from ..cards.classic.access_bits import AccessBits
from ..cards.classic.card import ManufacturerBlock, TrailerBlock
from ..cards.classic.layout import BLOCK_SIZE, blocks_of, is_trailer, sector_of
from ..cards.memory_tags import PLAIN_SR_BLOCKS
from ..cards.ultralight import COMMON_LAST_PAGE, FIRST_USER_PAGE
from ..errors import Invalid, Refused
from ..protocols.command import Command, Trait

_PLAIN_PAGES = range(FIRST_USER_PAGE, COMMON_LAST_PAGE + 1)
_VICINITY_BLOCK_SIZE = 4


class PersonalRecord(Refused):
    template = "This command returns a personal record. Use read_resident_id."


def classic_blocks(arguments: Mapping[str, Any]) -> range:
    """The blocks that a command reads or writes, by the names that the tables give its fields."""
    if "sector" in arguments:
        blocks = blocks_of(arguments["sector"])
        name = "target_in_sector" if "target_in_sector" in arguments else "block_in_sector"
        if arguments[name] >= len(blocks):
            raise Invalid([name], f"this sector has blocks 0 to {len(blocks) - 1}")
        return blocks[arguments[name] : arguments[name] + 1]
    if "block_group" in arguments:
        return range(arguments["block_group"] * 4, arguments["block_group"] * 4 + 4)
    first = arguments.get("target_block", arguments["block"])
    return range(first, first + arguments.get("count", 1))


def risk(command: Command[..., Any], arguments: Mapping[str, Any]) -> str | None:
    """Say what needs confirming. Raises for what is never done."""
    traits = command.traits
    if Trait.PERSONAL in traits:
        raise PersonalRecord
    _check_length(arguments, traits)
    if Trait.CUTS_LINK in traits:
        return f"{command.name} can cut the link to the reader."
    if Trait.WRITES_BLOCKS in traits and _writes_trailer(arguments):
        return f"{command.name} would replace a sector's keys and access bits."
    if Trait.WRITES_PAGE in traits and arguments["page"] not in _PLAIN_PAGES:
        return f"Page {arguments['page']} may hold lock or configuration bits."
    if Trait.WRITES_SR in traits and arguments["block"] not in PLAIN_SR_BLOCKS:
        return f"Block {arguments['block']} may be one-time memory, a counter or lock bits."
    return f"{command.name} cannot be undone." if Trait.PERMANENT in traits else None


def _check_length(arguments: Mapping[str, Any], traits: Trait) -> None:
    """No manual says what a module writes if it is given less data than was announced."""
    data = arguments.get("data")
    if data and len(data) != arguments.get("size", len(data)):
        raise Invalid(["data"], "expected as many bytes as size says")
    each = BLOCK_SIZE if Trait.WRITES_BLOCKS in traits else _VICINITY_BLOCK_SIZE
    if data and "count" in arguments and len(data) != arguments["count"] * each:
        raise Invalid(["data"], f"expected {each} bytes for each block")


def _writes_trailer(arguments: Mapping[str, Any]) -> bool:
    blocks = classic_blocks(arguments)
    data = arguments.get("data")
    if 0 in blocks:
        raise ManufacturerBlock
    for block in filter(is_trailer, blocks):
        if data is None:
            raise TrailerBlock(block=block, sector=sector_of(block))
        try:
            AccessBits.in_trailer(data[blocks.index(block) * BLOCK_SIZE :])
        except ValueError as error:
            raise Invalid(["data"], str(error)) from None
    return any(map(is_trailer, blocks))
