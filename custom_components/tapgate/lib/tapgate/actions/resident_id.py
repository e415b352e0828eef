"""The action that reads a resident ID card's personal record."""

from ..cards.identity import Family
from ..cards.radio import Capability
from .action import Action, CardCall, Channel, Result, Subject


async def _read(call: CardCall) -> Result:
    record = await call.sitting.radio.read_resident_record()
    # The SAMV finds a card for itself, so make sure that it was still this one.
    await call.sitting.reselect()
    return {"record": record.fields}


ACTIONS = (
    Action(
        "read_resident_id",
        "Read resident ID",
        "Reads the personal record of a Chinese resident ID card, through the reader's SAMV. "
        "Only the person who asks gets it.",
        Subject.CARD,
        _read,
        needs=Capability.RESIDENT_ID,
        # An automation's trace would keep the record, and a topic would spread it.
        channels=frozenset({Channel.ADMIN, Channel.PANEL, Channel.SHELL}),
        families=(Family.RESIDENT_ID,),
        returns="`record`: the personal fields, without the photo",
    ),
)
