"""Actions on the value blocks of MIFARE Classic cards."""

from collections.abc import Awaitable, Callable, Mapping
from functools import partial
from typing import Any

from ..cards.classic import values
from ..cards.classic.card import ClassicCard, check_data_block
from ..cards.classic.layout import MAX_BLOCK
from ..cards.classic.value_block import VALUES
from ..cards.keys import Key, KeyType, SectorKey
from ..cards.radio import Capability
from .action import Action, CardCall, Result, Subject
from .classic import BLOCK
from .fields import KEY, KEY_TYPE, Field, Number

_VALUE = Field(
    "value", "Value", "A signed whole number.", Number(VALUES[0], VALUES[-1]), True, example=100
)
_AMOUNT = Field("value", "Value", "By how much.", Number(0, VALUES[-1]), required=True, example=1)
_TARGET = Field(
    "target_block",
    "Target block",
    "The block to copy to, in the same sector.",
    Number(0, MAX_BLOCK),
    required=True,
    example=5,
)


async def _read(call: CardCall, block: int, key: Key, key_type: KeyType) -> Result:
    card = ClassicCard(call.sitting)
    return {"value": await values.read_value(card, block, SectorKey(key, key_type))}


async def _init(call: CardCall, block: int, value: int, key: Key, key_type: KeyType) -> Result:
    await values.init_value(ClassicCard(call.sitting), block, value, SectorKey(key, key_type))
    return {"value": value}


async def _add(
    sign: int, call: CardCall, block: int, value: int, key: Key, key_type: KeyType
) -> Result:
    card = ClassicCard(call.sitting)
    return {"value": await values.add_to_value(card, block, sign * value, SectorKey(key, key_type))}


async def _copy(
    call: CardCall, block: int, target_block: int, key: Key, key_type: KeyType
) -> Result:
    card = ClassicCard(call.sitting)
    return {"value": await values.copy_value(card, block, target_block, SectorKey(key, key_type))}


def _guard(fields: Mapping[str, Any]) -> None:
    if _TARGET.name in fields:
        values.check_copy(fields["block"], fields[_TARGET.name])
    check_data_block(fields["block"])


def _action(
    name: str, description: str, handler: Callable[..., Awaitable[Result]], *changes: Field
) -> Action:
    return Action(
        name,
        name.replace("_", " ").capitalize(),
        description,
        Subject.CARD,
        handler,
        (BLOCK, *changes, KEY, KEY_TYPE),
        Capability.CLASSIC,
        guard=_guard,
        audited=("block", *(field.name for field in changes)) if changes else None,
        returns="`value`: what the block now holds",
    )


ACTIONS = (
    _action("read_value", "Reads a value block of a MIFARE Classic card.", _read),
    _action("init_value", "Makes a block a value block, and sets its value.", _init, _VALUE),
    _action("increment_value", "Adds to a value block, exactly once.", partial(_add, 1), _AMOUNT),
    _action(
        "decrement_value", "Takes from a value block, exactly once.", partial(_add, -1), _AMOUNT
    ),
    _action("copy_value", "Copies a value block within its sector.", _copy, _TARGET),
)
