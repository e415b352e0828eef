"""Actions that send APDUs to smart cards and SAMs."""

from collections.abc import Sequence
from functools import partial

from .. import schema
from ..cards.apdus import send_all, start_apdus
from ..cards.identity import Family
from ..cards.radio import Capability
from .action import Action, CardCall, ReaderCall, Result, Subject
from .fields import Choice, Field, Number, Several

_APDUS = Field(
    "apdus",
    "APDUs",
    "Up to 64, each in hex, sent in this order.",
    Several(schema.hex_bytes(range(4, 252)), 64),
    required=True,
    example=["00A4040007D276000085010100"],
)
_SLOT = Field("slot", "Slot", "The SAM's slot.", Number(0, 255), default=1)
# The rates that both manuals give.
_RATES = Choice(("9600", "19200", "38400", "55800", "57600"))
_SAM_BAUD = Field("sam_baud", "SAM baud rate", "The SAM's rate at reset.", _RATES, default="9600")


def _hex(responses: Sequence[bytes]) -> list[str]:
    return [response.hex().upper() for response in responses]


async def _to_card(call: CardCall, apdus: Sequence[bytes]) -> Result:
    ats = await start_apdus(call.sitting)
    responses = await send_all(call.sitting.radio.send_apdu, apdus)
    return {"ats": ats.hex().upper() if ats else None, "responses": _hex(responses)}


async def _to_sam(call: ReaderCall, apdus: Sequence[bytes], slot: int, sam_baud: str) -> Result:
    async with call.reader.hold() as driver:
        atr = await driver.reset_sam(slot, int(sam_baud))
        responses = await send_all(partial(driver.send_sam_apdu, slot), apdus)
    return {"atr": atr.hex().upper(), "responses": _hex(responses)}


ACTIONS = (
    Action(
        "send_apdus",
        "Send APDUs",
        "Sends APDUs to an ISO 14443-4 card in one sitting, and returns its responses.",
        Subject.CARD,
        _to_card,
        (_APDUS,),
        Capability.APDU,
        audited=(),
        families=(Family.ISO14443A, Family.ISO14443B),
        returns="`ats`, null for type B; `responses`: each in hex, with its status word",
    ),
    Action(
        "send_sam_apdus",
        "Send SAM APDUs",
        "Resets a SAM in the reader, sends it APDUs, and returns its responses.",
        Subject.READER,
        _to_sam,
        (_APDUS, _SLOT, _SAM_BAUD),
        Capability.SAM,
        returns="`atr`; `responses`: each in hex, with its status word",
    ),
)
