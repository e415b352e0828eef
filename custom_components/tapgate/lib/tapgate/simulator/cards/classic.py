"""A MIFARE Classic card, with its keys and access bits (NXP MF1S50YYX and MF1S70YYX)."""

from ...cards.classic.access_bits import AccessBits
from ...cards.classic.layout import BLOCK_SIZE, is_trailer, sector_of, trailer_of
from ...cards.classic.value_block import decode_value, encode_value
from ...cards.identity import Uid
from ...cards.keys import Key, KeyType
from ...protocols.framing import xor_of
from .card import Nak, TypeACard

# Blocks, SAK and ATQA.
_SIZES = {"mini": (20, 0x09, 0x0004), "1k": (64, 0x08, 0x0004), "4k": (256, 0x18, 0x0002)}
_FACTORY_KEY = "FFFFFFFFFFFF"


class SimClassic(TypeACard):
    def __init__(self, uid: str | Uid, size: str = "1k") -> None:
        count, sak, atqa = _SIZES[size]
        super().__init__(uid, sak, atqa)
        raw = self.uid.raw
        self.atqa |= {7: 0x40, 10: 0x80}.get(len(raw), 0)
        self.blocks = [bytes(BLOCK_SIZE)] * count
        head = raw + bytes([xor_of(raw)] if len(raw) == 4 else [])
        self.blocks[0] = (head + bytes([sak, self.atqa, 0])).ljust(BLOCK_SIZE, b"\0")
        for sector in range(sector_of(count - 1) + 1):
            self.set_sector(sector)
        self._opened: tuple[int, KeyType] | None = None

    def set_sector(
        self,
        sector: int,
        key_a: str = _FACTORY_KEY,
        key_b: str = _FACTORY_KEY,
        access: str = "FF0780",
    ) -> None:
        """Set a trailer from hex, as a card maker could."""
        self.blocks[trailer_of(sector)] = bytes.fromhex(f"{key_a}{access}69{key_b}")

    def deselect(self) -> None:
        self._opened = None

    def authenticate(self, block: int, key_type: KeyType, key: Key) -> None:
        self._opened = None
        if block >= len(self.blocks):
            raise Nak
        trailer = self.blocks[trailer_of(sector_of(block))]
        if key.secret != (trailer[:6] if key_type is KeyType.A else trailer[10:]):
            raise Nak
        self._opened = sector_of(block), key_type

    def read(self, block: int) -> bytes:
        bits, key_type = self._rights(block)
        data = self.blocks[block]
        if is_trailer(block):
            key_b = data[10:] if key_type in bits.trailer.read_key_b else bytes(6)
            return bytes(6) + data[6:10] + key_b
        if key_type not in bits.data(block).read:
            raise Nak
        return data

    def write(self, block: int, data: bytes) -> None:
        bits, key_type = self._rights(block)
        if is_trailer(block):
            # The card keeps the parts that this key may not write, and checks nothing else.
            keys, access = (key_type in who for who in bits.trailer[:2])
            if not (keys or access):
                raise Nak
            old = self.blocks[block]
            with_keys, with_access = data if keys else old, data if access else old
            data = with_keys[:6] + with_access[6:10] + with_keys[10:]
        elif block == 0 or key_type not in bits.data(block).write:
            raise Nak
        self.blocks[block] = data

    def transfer(self, source: int, target: int, change: int) -> None:
        """Increment, decrement or, for no change, restore; then transfer. The card wraps around."""
        bits, key_type = self._rights(source)
        self._rights(target)
        value = decode_value(self.blocks[source])
        if value is None or is_trailer(source) or is_trailer(target) or target == 0:
            raise Nak
        may = bits.data(source).increment if change > 0 else bits.data(source).decrement
        if key_type not in may or key_type not in bits.data(target).decrement:
            raise Nak
        wrapped = (value + change + 2**31) % 2**32 - 2**31
        self.blocks[target] = encode_value(wrapped, self.blocks[source][12])

    def _rights(self, block: int) -> tuple[AccessBits, KeyType]:
        if self._opened is None or self._opened[0] != sector_of(block):
            raise Nak
        sector, key_type = self._opened
        try:
            bits = AccessBits.in_trailer(self.blocks[trailer_of(sector)])
        except ValueError:
            raise Nak from None  # Malformed access bits lock the sector for good.
        if not bits.is_key(key_type):
            raise Nak
        return bits, key_type
