"""An issued MIFARE Classic card: one sector with keys of its own, and a record that moves on.

Three rules make every interruption harmless:

- A record is written to the slot that does not hold the newest, so a torn write loses nothing.
- The site remembers only a record that the card acknowledged or showed, so the card is never
  behind. One that is ahead, in its counter, serial or key version, is believed.
- The sector has our keys whenever it holds anything of ours, so whatever is left can be redone.
"""

import time
from collections.abc import Sequence
from functools import partial

from ...errors import CardError, WriteFailed
from ..classic.access_bits import AccessBits
from ..classic.card import ClassicCard
from ..classic.layout import BLOCK_SIZE, blocks_of
from ..classic.trailer import Trailer, write_trailer
from ..keys import KEY_SIZE, WELL_KNOWN_KEYS, Key, KeyType, SectorKey
from ..sitting import Sitting
from .record import Record
from .site_key import KeyVersion, SiteKey
from .state import MAX_COUNTER, MAX_SERIAL, CloneSuspected, Failed, Genuine, Issued, Kind, Verdict

_FACTORY_KEY = WELL_KNOWN_KEYS["factory"]
_FACTORY = Trailer(_FACTORY_KEY, AccessBits.parse("factory"), None, _FACTORY_KEY)
# Key A, which doors hold, moves the record. Only key B changes the keys.
_ACCESS = AccessBits.parse("both_write")
_EMPTY = bytes(BLOCK_SIZE)
_SLOTS = 2


class SectorInUse(CardError):
    code = "in_use"
    template = "Sector {sector} holds other data, and was left alone. Choose another sector."


class ForeignSector(SectorInUse):
    template = (
        "Neither the factory key nor this site's opens sector {sector}: something else uses it, "
        "or this is no MIFARE Classic card. It was left alone. Choose another sector or card."
    )


class IssuedSector:
    def __init__(self, sitting: Sitting, site_key: SiteKey, sector: int) -> None:
        self._card = ClassicCard(sitting)
        self._sitting = sitting
        self._uid = sitting.card.uid
        self._site_key = site_key
        self._sector = sector
        self._blocks = blocks_of(sector)

    async def prove(self, issued: Issued) -> Verdict:
        """One read and one write, unless something is amiss."""
        versions = self._site_key.accepted(issued.key_version)
        for version in versions:
            key = self._door_key(version)
            if data := await self._read(self._blocks[0], _SLOTS, key):
                break
        else:
            return Failed("the card does not have its key")
        newest, spare = self._newest(data, versions)
        if newest is None:
            return Failed("the card has no authentic record")
        # No alarm: reissuing is how an owner gets rid of a copy, which must not block them again.
        if newest.serial < issued.serial:
            return Failed("the card is of an issue that was replaced")
        if newest.serial == issued.serial and newest.counter < issued.counter:
            return CloneSuspected(newest.counter, issued.counter)
        if newest.counter == MAX_COUNTER:
            return Failed("the card's counter is used up; reissue it")
        record = Record(newest.serial, newest.counter + 1, version.number)
        block = record.encode(version, self._uid, self._sector)
        # A card acknowledges a write once it has stored it.
        stored = await self._sitting.send_once(self._sitting.radio.write_block(spare, block, key))
        if not stored and await self._read(spare, 1, key) != block:
            return Failed("the card did not move its counter")
        return Genuine(self._issued(record))

    async def issue(self, after_serial: int) -> Issued:
        current = self._site_key.current
        key = self._admin_key(current)
        old_key = await self._claim()
        if old_key != key:
            trailer = Trailer(self._door_key(current).key, _ACCESS, None, key.key)
            await write_trailer(self._card, self._sector, trailer, old_key)
        newest, spare = await self._newest_of_any_version(key)
        # The clock outranks copies of earlier issues that neither the card nor the site recalls.
        serial = max(int(time.time() * 100), after_serial + 1, newest.serial + 1 if newest else 0)
        record = Record(min(serial, MAX_SERIAL), 0, current.number)
        await self._card.write(spare, record.encode(current, self._uid, self._sector), key)
        return self._issued(record)

    async def reset(self) -> None:
        key = await self._claim()
        if key.key == _FACTORY_KEY:
            return
        _, spare = await self._newest_of_any_version(key)
        # The older record goes first: left alone on the card, it would look like a copy's.
        for block in sorted(self._blocks[:-1], key=lambda block: block != spare):
            await self._card.write(block, _EMPTY, key)
        await write_trailer(self._card, self._sector, _FACTORY, key)

    async def _claim(self) -> SectorKey:
        """The key that changes the sector, provided that it is blank or ours."""
        factory = SectorKey(_FACTORY_KEY)
        if data := await self._read(self._blocks[0], len(self._blocks), factory):
            contents, trailer = data[:-BLOCK_SIZE], data[-BLOCK_SIZE:]
            # The card shows key A as zeros.
            if any(contents) or trailer[KEY_SIZE:] != _FACTORY.encode(trailer[9])[KEY_SIZE:]:
                raise SectorInUse(sector=self._sector)
            return factory
        for key in map(self._admin_key, reversed(self._site_key.versions)):
            if await self._read(self._blocks[-1], 1, key):
                return key
        raise ForeignSector(sector=self._sector)

    async def _newest_of_any_version(self, key: SectorKey) -> tuple[Record | None, int]:
        data = await self._read(self._blocks[0], _SLOTS, key)
        if data is None:
            raise WriteFailed(place=f"sector {self._sector}")
        return self._newest(data, self._site_key.versions)

    def _newest(self, data: bytes, versions: Sequence[KeyVersion]) -> tuple[Record | None, int]:
        """The newest authentic record, and the block that may be written over."""
        first, second = (
            Record.decode(block, versions, self._uid, self._sector)
            for block in (data[:BLOCK_SIZE], data[BLOCK_SIZE:])
        )
        if first and (second is None or first > second):
            return first, self._blocks[1]
        return second, self._blocks[0]

    async def _read(self, block: int, count: int, key: SectorKey) -> bytes | None:
        """A card that wobbles refuses once, so only a second refusal counts."""
        read = partial(self._card.try_read, block, count, key)
        return await read() or await read()

    def _door_key(self, version: KeyVersion) -> SectorKey:
        key = version.door_key(self._uid, b"classic" + bytes([self._sector]))
        return SectorKey(Key(key.secret[:KEY_SIZE]), KeyType.A)

    def _admin_key(self, version: KeyVersion) -> SectorKey:
        key = version.admin_key(self._uid, b"classic" + bytes([self._sector]))
        return SectorKey(Key(key.secret[:KEY_SIZE]), KeyType.B)

    def _issued(self, record: Record) -> Issued:
        return Issued(Kind.CLASSIC, record.key_version, self._sector, record.serial, record.counter)
