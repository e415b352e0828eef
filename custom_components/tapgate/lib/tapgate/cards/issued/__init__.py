"""Cards with keys of their own: issuing, proving and resetting them. See docs/security.md."""

from collections.abc import Iterator
from contextlib import contextmanager

from ... import schema
from ...errors import CardError, CardLeft, Refused, TapgateError, WriteUnconfirmed
from ..classic.layout import SECTOR_COUNTS
from ..identity import CardType
from ..sitting import Sitting
from .applications import CannotBeIssued
from .classic import IssuedSector
from .site_key import SiteKey
from .smart import IssuedSmartCard
from .state import (
    DEFAULT_SECTOR,
    SECTORS,
    CloneSuspected,
    Failed,
    Genuine,
    Issued,
    Kind,
    Verdict,
    parse_sector,
)

__all__ = [
    "DEFAULT_SECTOR",
    "SECTORS",
    "CloneSuspected",
    "Failed",
    "Genuine",
    "Issued",
    "Kind",
    "SiteKey",
    "Verdict",
    "issue",
    "prove",
    "reset",
]


class UidNotFixed(Refused):
    template = "This card makes up its UID at each tap, so no keys can be derived for it."


class WeakerKind(Refused):
    template = (
        "Card {uid} was issued as an AES card, and the one on the reader does not answer as one. "
        "It may be a copy, or the reader may pass no APDUs."
    )


class CardUnfinished(CardError):
    code = CardLeft.code
    template = "Card {uid} was lost before it was finished. It is unharmed: do the same again."


async def issue(
    sitting: Sitting, site_key: SiteKey, previous: Issued | None = None, sector: int | None = None
) -> Issued:
    """Give a blank card, or one of this site's, the current keys. Store what is returned.

    `previous` is what the site has stored for this UID. After an error it still holds, and
    issuing again finishes the card.
    """
    card = _card(sitting, site_key, previous, sector)
    if sitting.card.uid_may_change:
        raise UidNotFixed
    with _resumable(sitting):
        if isinstance(card, IssuedSector):
            return await card.issue(previous.serial if previous else 0)
        return await card.issue()


async def reset(
    sitting: Sitting, site_key: SiteKey, previous: Issued | None = None, sector: int | None = None
) -> None:
    """Undo `issue`, also one that broke off. A blank card is left as it is."""
    card = _card(sitting, site_key, previous, sector)
    with _resumable(sitting):
        await card.reset()


async def prove(sitting: Sitting, site_key: SiteKey, issued: Issued) -> Verdict:
    """Put a card to the test of the kind that it was issued as. Any error is a `Failed`."""
    try:
        if issued.kind.is_aes:
            verdict = await IssuedSmartCard(sitting, site_key).prove(issued)
        else:
            sector = issued.sector or DEFAULT_SECTOR
            verdict = await IssuedSector(sitting, site_key, sector).prove(issued)
    except TapgateError as doubt:
        return Failed(str(doubt))
    accepted = [version.number for version in site_key.accepted()]
    if isinstance(verdict, Failed) and issued.key_version not in accepted:
        return Failed(f"key version {issued.key_version} is retired, or not in this site key")
    return verdict


def _card(
    sitting: Sitting, site_key: SiteKey, previous: Issued | None, sector: int | None
) -> IssuedSector | IssuedSmartCard:
    site_key.require_whole()
    if sector is None:
        sector = (previous and previous.sector) or DEFAULT_SECTOR
    sector = schema.validate(parse_sector, sector, ("sector",))
    card = sitting.card
    if card.type is CardType.ISO14443_4A:
        return IssuedSmartCard(sitting, site_key)
    if previous and previous.kind.is_aes:
        raise WeakerKind(uid=card.uid)
    # Without a SAK, only trying tells whether it is a Classic card.
    if card.type in SECTOR_COUNTS or (card.type is CardType.ISO14443A and card.sak is None):
        return IssuedSector(sitting, site_key, sector)
    raise CannotBeIssued


@contextmanager
def _resumable(sitting: Sitting) -> Iterator[None]:
    try:
        yield
    except (CardLeft, WriteUnconfirmed) as cause:
        raise CardUnfinished(uid=sitting.card.uid) from cause
