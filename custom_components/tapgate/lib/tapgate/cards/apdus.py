"""Sending APDUs. None is ever repeated, since only the card knows which are safe to repeat."""

from collections.abc import Awaitable, Callable, Sequence

from ..errors import CardError, CardLeft, CommandFailed, NoAnswer, WrongCardType
from .identity import CardType
from .radio import Capability
from .sitting import Sitting

_SAK_ISO14443_4 = 0x20


class ApduUnanswered(CardError):
    code = "unconfirmed"
    template = (
        "APDU {number} of {count} got no answer, and may or may not have been carried out. "
        "Those before it were answered; those after it were not sent."
    )


async def start_apdus(sitting: Sitting) -> bytes | None:
    """Make the card ready for APDUs. Return its ATS, which only type A has."""
    sitting.radio.require(Capability.APDU)
    card = sitting.card
    if card.type is CardType.ISO14443B:
        return None
    if not (card.sak or 0) & _SAK_ISO14443_4:
        raise WrongCardType(wanted="an ISO 14443-4 card", found=card.type)
    ats = await sitting.attempt(sitting.radio.start_apdus)
    if ats is None:
        raise CardLeft(uid=card.uid)
    return ats


async def send_all(
    send: Callable[[bytes], Awaitable[bytes]], apdus: Sequence[bytes]
) -> list[bytes]:
    responses = []
    for number, apdu in enumerate(apdus, 1):
        try:
            responses.append(await send(apdu))
        except (CommandFailed, NoAnswer) as error:
            raise ApduUnanswered(number=number, count=len(apdus)) from error
    return responses
