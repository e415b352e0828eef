"""A sector's access bits, and what they allow (NXP MF1S50YYX, section 8.7)."""

from dataclasses import dataclass
from typing import NamedTuple, Self

from ...schema import hex_bytes
from ..keys import KeyType
from .layout import blocks_of, is_trailer, sector_of


class DataRights(NamedTuple):
    """The keys that may do each thing to a data block: "A", "B", "AB" or ""."""

    read: str
    write: str
    increment: str
    decrement: str


class TrailerRights(NamedTuple):
    write_keys: str
    write_access_bits: str
    read_key_b: str


# By the condition C1 C2 C3. Decrement includes transfer and restore.
_DATA = {
    0b000: DataRights("AB", "AB", "AB", "AB"),
    0b010: DataRights("AB", "", "", ""),
    0b100: DataRights("AB", "B", "", ""),
    0b110: DataRights("AB", "B", "B", "AB"),
    0b001: DataRights("AB", "", "", "AB"),
    0b011: DataRights("B", "B", "", ""),
    0b101: DataRights("B", "", "", ""),
    0b111: DataRights("", "", "", ""),
}
_TRAILER = {
    0b000: TrailerRights("A", "", "A"),
    0b010: TrailerRights("", "", "A"),
    0b100: TrailerRights("B", "", ""),
    0b110: TrailerRights("", "", ""),
    0b001: TrailerRights("A", "A", "A"),
    0b011: TrailerRights("B", "B", ""),
    0b101: TrailerRights("", "B", ""),
    0b111: TrailerRights("", "", ""),
}


PRESETS = {
    "factory": "FF0780",  # Key A does everything. Key B is readable, and opens nothing.
    "both_write": "7F0788",  # Either key reads and writes. Key B changes the trailer.
    "b_writes": "787788",  # Either key reads. Key B writes, and changes the trailer.
    "b_only": "0F00FF",  # Key B alone reads and writes.
    "purse": "08778F",  # Either key reads and decrements. Key B does the rest.
    "read_only": "078F0F",  # Nothing can ever be changed again.
}


@dataclass(frozen=True, slots=True)
class AccessBits:
    """Four conditions: three groups of data blocks, then the trailer. Always well formed."""

    conditions: tuple[int, ...]

    @classmethod
    def decode(cls, raw: bytes) -> Self:
        nibbles = (raw[1] >> 4, raw[2] & 0x0F, raw[2] >> 4)
        bits = cls(
            tuple(
                sum((nibble >> group & 1) << (2 - n) for n, nibble in enumerate(nibbles))
                for group in range(4)
            )
        )
        if bits.encode() != raw:
            raise ValueError(
                "the access bits do not match their inverted copy, which locks a sector for good"
            )
        return bits

    @classmethod
    def in_trailer(cls, trailer: bytes) -> Self:
        return cls.decode(trailer[6:9])

    @classmethod
    def parse(cls, typed: object) -> Self:
        """A preset's name, or three bytes in hex."""
        name = str(typed).strip().lower()
        try:
            raw = hex_bytes(3)(PRESETS.get(name, typed))
        except ValueError:
            raise ValueError(f"expected 3 bytes of hex, or one of {', '.join(PRESETS)}") from None
        return cls.decode(raw)

    def encode(self) -> bytes:
        c1, c2, c3 = (
            sum((condition >> shift & 1) << n for n, condition in enumerate(self.conditions))
            for shift in (2, 1, 0)
        )
        return bytes([(c2 << 4 | c1) ^ 0xFF, (c1 << 4 | c3) ^ 0x0F, c3 << 4 | c2])

    @property
    def trailer(self) -> TrailerRights:
        return _TRAILER[self.conditions[3]]

    @property
    def freezes(self) -> bool:
        """Whether no key could change both the keys and the access bits afterwards."""
        return not (self.trailer.write_keys and self.trailer.write_access_bits)

    def rights(self, block: int) -> dict[str, str]:
        """For each thing that can be done to a block, the keys that may."""
        return (self.trailer if is_trailer(block) else self.data(block))._asdict()

    def data(self, block: int) -> DataRights:
        blocks = blocks_of(sector_of(block))
        index = blocks.index(block)
        rights = _DATA[self.conditions[index if len(blocks) == 4 else index // 5]]
        if self.is_key(KeyType.B):
            return rights
        return DataRights(*(keys.replace("B", "") for keys in rights))

    def is_key(self, key_type: KeyType) -> bool:
        """Where key B can be read, it is plain data and grants nothing."""
        return key_type is KeyType.A or not self.trailer.read_key_b
