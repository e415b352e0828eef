"""NDEF messages on Type 2 tags and on MIFARE Classic cards."""

from ...errors import WrongCardType
from ..classic.card import ClassicCard
from ..classic.layout import SECTOR_COUNTS
from ..identity import Card, CardType
from ..sitting import Sitting
from ..ultralight import UltralightCard
from . import classic, classic_format, tlv, type2


def may_hold_message(card: Card) -> bool:
    """Whether it is of a type whose message Tapgate reads, or its reader cannot tell."""
    if card.type is CardType.ISO14443A:
        return card.sak is None
    return card.type in (CardType.MIFARE_ULTRALIGHT, *SECTOR_COUNTS)


def _is_type2(card: Card) -> bool:
    if not may_hold_message(card):
        raise WrongCardType(wanted="an Ultralight, NTAG or MIFARE Classic card", found=card.type)
    return card.type is CardType.MIFARE_ULTRALIGHT


async def read_message(sitting: Sitting) -> bytes:
    """Empty only for a card that is known to hold none. Any doubt is an error."""
    area = await (
        type2.find_area(UltralightCard(sitting))
        if _is_type2(sitting.card)
        else classic.find_area(ClassicCard(sitting))
    )
    return await tlv.read_message(area) if area else b""


async def write_message(sitting: Sitting, message: bytes, *, confirm: bool = False) -> None:
    """Replace the card's message, formatting a blank card first."""
    if _is_type2(sitting.card):
        tag = UltralightCard(sitting)
        area = await type2.find_area(tag) or await type2.blank_area(tag, confirm=confirm)
    else:
        card = ClassicCard(sitting)
        area = await classic.find_area(card) or await classic_format.blank_area(card)
    await tlv.write_message(area, message, confirm=confirm)
