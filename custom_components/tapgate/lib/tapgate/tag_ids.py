"""The Home Assistant tag id on a card that was tapped. No door ever asks for it."""

import asyncio
from contextlib import suppress

from . import schema
from .cards.identity import Card
from .cards.ndef import may_hold_message, read_message, records
from .cards.ndef.area import DamagedNdef
from .readers.reader import Reader
from .readers.turns import DoorWaits, Priority

# So that a proof of the same tap asks for the line first.
_HEAD_START_SECONDS = 0.002


async def read_tag_id(reader: Reader, card: Card) -> str | None:
    """None only for a card that is known to have none. Raises if it could not be read."""
    if not may_hold_message(card):
        return None
    for record in records.decode(await _read_in_spare_time(reader, card)):
        if "tag_id" in record:
            try:
                return schema.identifier(record["tag_id"])
            except ValueError as error:
                raise DamagedNdef(problem=f"for its tag id, {error}") from None
    return None


async def _read_in_spare_time(reader: Reader, card: Card) -> bytes:
    await asyncio.sleep(_HEAD_START_SECONDS)
    while True:
        with suppress(DoorWaits):
            async with reader.sitting(card.uid, priority=Priority.SPARE) as sitting:
                return await read_message(sitting)
