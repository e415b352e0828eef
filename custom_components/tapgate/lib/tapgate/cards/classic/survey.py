"""Finding which of some keys open a sector, and reading all that they may."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from ..keys import WELL_KNOWN_KEYS, Key, KeyType, SectorKey
from .access_bits import AccessBits
from .card import ClassicCard
from .layout import BLOCK_SIZE, blocks_of, trailer_of


@dataclass(frozen=True, slots=True)
class OpenSector:
    """A sector that at least one key opened."""

    # As the card shows it.
    trailer: bytes = field(repr=False)
    keys: Mapping[KeyType, Key]
    # The data blocks that those keys may read, by number.
    data: dict[int, bytes] = field(default_factory=dict, repr=False)

    @property
    def bits(self) -> AccessBits:
        return AccessBits.in_trailer(self.trailer)

    def key(self, key_type: KeyType) -> Key | None:
        """The key that worked, or a key B that the card shows."""
        if key_type in self.keys or self.bits.is_key(key_type):
            return self.keys.get(key_type)
        return Key(self.trailer[10:])

    def key_among(self, *rights: str) -> SectorKey | None:
        """A key that has all these rights."""
        able = (t for t in KeyType if t in self.keys and all(t in who for who in rights))
        return next((SectorKey(self.keys[t], t) for t in able), None)


class Survey:
    """Tries the given keys, then the well-known ones. What worked last is tried first."""

    def __init__(self, card: ClassicCard, keys: Sequence[Key]) -> None:
        self._card = card
        tried = list(dict.fromkeys([*keys, *WELL_KNOWN_KEYS.values()]))
        self._order = dict.fromkeys(KeyType, tried)
        self._reads_all = SectorKey(tried[0])

    async def opens_as_the_last(self, sector: int) -> bool:
        """A quick look, with the one key that read the last sector."""
        return await self._card.authenticate(sector, self._reads_all)

    async def read(self, sector: int, likely: Sequence[Key] = ()) -> OpenSector | None:
        """None if no key opens it. `likely` are further keys for this sector alone."""
        blocks = blocks_of(sector)
        keys: dict[KeyType, Key] = {}
        # Most sectors open like the one before, and some readers read a sector in one command.
        whole = await self._card.try_read(blocks[0], len(blocks), self._reads_all)
        if trailer := _sound(whole and whole[-BLOCK_SIZE:]):
            keys[self._reads_all.type] = self._reads_all.key
        for key_type in KeyType:
            is_data = trailer and not AccessBits.in_trailer(trailer).is_key(key_type)
            if key_type in keys or is_data:
                continue
            if found := await self._find(sector, key_type, likely, trailer):
                keys[key_type], trailer = found
        if trailer is None:
            return None
        opened = OpenSector(trailer, keys)
        for key_type, key in keys.items():
            self._order[key_type] = list(dict.fromkeys([key, *self._order[key_type]]))
        await self._read_data(opened, blocks[:-1], whole)
        return opened

    async def _read_data(self, opened: OpenSector, blocks: range, whole: bytes | None) -> None:
        key_for_all = opened.key_among(*(opened.bits.data(n).read for n in blocks))
        if key_for_all and whole is None:
            self._reads_all = key_for_all
            whole = await self._card.try_read(blocks[0], len(blocks), key_for_all)
        for index, block in enumerate(blocks):
            if whole:
                opened.data[block] = whole[index * BLOCK_SIZE : (index + 1) * BLOCK_SIZE]
            elif reader := opened.key_among(opened.bits.data(block).read):
                opened.data[block] = await self._card.read(block, reader)

    async def _find(
        self, sector: int, key_type: KeyType, likely: Sequence[Key], trailer: bytes | None
    ) -> tuple[Key, bytes] | None:
        """The key that works, and the trailer, which is read only if it is not yet known."""
        block, sitting = trailer_of(sector), self._card.sitting
        best, *others = self._order[key_type]
        # The best one gets a second try, since a card that wobbles refuses once.
        for key in [*dict.fromkeys([best, *likely, *others]), best]:
            tried = SectorKey(key, key_type)
            if trailer is None:
                if shown := _sound(await self._card.try_read(block, 1, tried)):
                    return key, shown
            elif await sitting.attempt(partial(sitting.radio.check_key, block, tried)):
                return key, trailer
        return None


def _sound(trailer: bytes | None) -> bytes | None:
    """With malformed access bits a sector counts as locked, as it is on a genuine card."""
    try:
        return trailer if trailer and AccessBits.in_trailer(trailer) else None
    except ValueError:
        return None
