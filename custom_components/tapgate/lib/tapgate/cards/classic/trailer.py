"""Changing a sector's keys and access bits."""

from dataclasses import dataclass
from typing import Self

from ...errors import CardError, NeedsConfirmation, NotPermitted
from ..keys import Key, KeyType, SectorKey
from ..sitting import writing
from .access_bits import AccessBits
from .card import ClassicCard
from .layout import trailer_of


class KeysUnchanged(CardError):
    code = "write_failed"
    template = "Sector {sector} was not changed: the old key still works. Try again."


class KeysUnknown(CardError):
    template = "After the write, neither the old nor the new key opens sector {sector}."


@dataclass(frozen=True, slots=True)
class Trailer:
    key_a: Key
    access: AccessBits
    # The free byte after the access bits. None keeps the card's own.
    user_byte: int | None
    key_b: Key

    @classmethod
    def decode(cls, block: bytes) -> Self:
        """Raises ValueError for malformed access bits."""
        return cls(Key(block[:6]), AccessBits.in_trailer(block), block[9], Key(block[10:]))

    def encode(self, old_user_byte: int) -> bytes:
        user_byte = old_user_byte if self.user_byte is None else self.user_byte
        return self.key_a.secret + self.access.encode() + bytes([user_byte]) + self.key_b.secret


def check_change(
    sector: int, old: bytes, new: Trailer, key_type: KeyType, *, confirm: bool
) -> None:
    """Refuse a change that the card would carry out in part, or that cannot be undone."""
    block = trailer_of(sector)
    access = AccessBits.in_trailer(old)
    # A card would write the parts that the key may write, and silently keep the rest.
    if key_type not in access.trailer.write_keys:
        raise NotPermitted(key_type=key_type, operation="change the keys in", block=block)
    if new.encode(old[9])[6:10] != old[6:10] and key_type not in access.trailer.write_access_bits:
        raise NotPermitted(key_type=key_type, operation="change the access bits in", block=block)
    if new.access != access and new.access.freezes and not confirm:
        raise NeedsConfirmation(
            risk=f"These access bits would freeze the keys or the rights of sector {sector}."
        )


async def write_trailer(
    card: ClassicCard, sector: int, new: Trailer, key: SectorKey, *, confirm: bool = False
) -> bool:
    """Write a trailer once, and prove that its keys work. Tell whether it was acknowledged."""
    block = trailer_of(sector)
    old = await card.trailer(sector, key)
    check_change(sector, old, new, key.type, confirm=confirm)
    data = new.encode(old[9])
    sitting = card.sitting
    with writing(f"the trailer of sector {sector} (try the new key, then the old one)"):
        acknowledged = await sitting.send_once(sitting.radio.write_block(block, data, key))
        # Until it is selected again, the card goes on honouring the old key.
        await sitting.reselect()
        # Twice, since calling a changed sector unchanged would make its owner lose the key.
        if await _holds(card, sector, new, data) or await _holds(card, sector, new, data):
            return acknowledged
        if await card.authenticate(sector, key):
            raise KeysUnchanged(sector=sector)
    raise KeysUnknown(sector=sector)


async def _holds(card: ClassicCard, sector: int, new: Trailer, data: bytes) -> bool:
    shown = await card.try_read(trailer_of(sector), 1, SectorKey(new.key_a))
    if shown is None or shown[6:10] != data[6:10]:
        return False
    if new.access.is_key(KeyType.B):
        return await card.authenticate(sector, SectorKey(new.key_b, KeyType.B))
    return shown[10:] == new.key_b.secret
