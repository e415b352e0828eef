"""Value blocks. A change is sent once, and the card is read to learn what became of it."""

from ...errors import CardError, NotPermitted, Refused, WriteFailed
from ..keys import SectorKey
from ..sitting import writing
from .card import ClassicCard, check_data_block
from .layout import sector_of
from .value_block import VALUES, decode_value, encode_value


class NotAValue(CardError):
    code = "not_a_value"
    template = "Block {block} is not a value block. Make it one with init_value."


class Overflow(Refused):
    code = "overflow"
    template = "Block {block} holds {value}; {result} would not fit in a signed 32-bit value."


class OtherSector(Refused):
    template = "A value can be copied only to another block of its own sector."


def check_copy(block: int, target: int) -> None:
    check_data_block(block)
    check_data_block(target)
    if block == target or sector_of(block) != sector_of(target):
        raise OtherSector


async def read_value(card: ClassicCard, block: int, key: SectorKey) -> int:
    value = decode_value(await card.read(block, key))
    if value is None:
        raise NotAValue(block=block)
    return value


async def init_value(card: ClassicCard, block: int, value: int, key: SectorKey) -> None:
    await card.write(block, encode_value(value, block), key)


async def add_to_value(card: ClassicCard, block: int, amount: int, key: SectorKey) -> int:
    """Return the new value. A card would wrap around without a word, so that is refused here."""
    check_data_block(block)
    before = await read_value(card, block, key)
    after = before + amount
    if after not in VALUES:
        raise Overflow(block=block, value=before, result=after)
    if amount:
        with writing(f"block {block}, which held {before},"):
            await card.sitting.send_once(card.sitting.radio.add_to_value(block, amount, key))
            found = decode_value(await card.read(block, key))
        if found != after:
            raise await _why_not(
                card, block, block, key, "increment" if amount > 0 else "decrement"
            )
    return after


async def copy_value(card: ClassicCard, block: int, target: int, key: SectorKey) -> int:
    check_copy(block, target)
    value = await read_value(card, block, key)
    await card.read(target, key)  # Or the copy could not be checked.
    with writing(f"block {target}"):
        await card.sitting.send_once(card.sitting.radio.copy_value(block, target, key))
        found = decode_value(await card.read(target, key))
    if found != value:
        raise await _why_not(card, block, target, key, "copy")
    return value


async def _why_not(
    card: ClassicCard, block: int, target: int, key: SectorKey, operation: str
) -> CardError:
    bits = await card.access_bits(sector_of(block), key)
    rights = bits.data(block)
    if key.type not in (rights.increment if operation == "increment" else rights.decrement):
        return NotPermitted(key_type=key.type, operation=operation, block=block)
    if key.type not in bits.data(target).decrement:
        return NotPermitted(key_type=key.type, operation="store a value in", block=target)
    return WriteFailed(place=f"block {target}")
