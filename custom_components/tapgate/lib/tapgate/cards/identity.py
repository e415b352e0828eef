"""Who a card says it is: its UID and its type."""

import re
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Self

from ..schema import hex_bytes

TYPE_A_UID_SIZES = (4, 7, 10)
_UID_SIZES = (4, 7, 8, 10)
_WIEGAND_26_SIZE = 3
_AS_WRITTEN = re.compile(r"[0-9A-F]{2}(?:(?:-[0-9A-F]{2}){3}){1,3}")


@dataclass(frozen=True, slots=True)
class Uid:
    """A card's number, in the order that an ISO 14443 card sends it.

    Three bytes are a 26-bit Wiegand number, written `W26-<facility>-<card>`. No UID is that
    short, so such a number never equals one.
    """

    raw: bytes

    @classmethod
    def parse(cls, typed: object) -> Self:
        """Read hex pairs, or the ten decimal digits printed on a fob."""
        digits = str(typed).strip()
        # A policy holds many thousands in this form, and the general way is much slower.
        if _AS_WRITTEN.fullmatch(digits):
            return cls(bytes.fromhex(digits.replace("-", "")))
        if isinstance(typed, str | int) and re.fullmatch(r"[0-9]{10}", digits):
            if int(digits) >> 32:
                raise ValueError("a ten-digit card number cannot be above 4294967295")
            return cls(int(digits).to_bytes(4, "little"))
        if wiegand := re.fullmatch(r"W26-([0-9]{1,3})-([0-9]{1,5})", digits.upper()):
            facility, card = map(int, wiegand.groups())
            if facility > 0xFF or card > 0xFFFF:
                raise ValueError("a Wiegand 26 number goes up to W26-255-65535")
            return cls((facility << 16 | card).to_bytes(_WIEGAND_26_SIZE))
        if not isinstance(typed, str):
            # By now YAML may have read it as octal or base 60, and what was typed is lost.
            raise ValueError("expected a card's UID as text; put it in quotes")
        try:
            raw = hex_bytes(range(11))(typed)
        except ValueError:
            raw = b""
        if len(raw) not in _UID_SIZES:
            raise ValueError(
                "expected a UID of 4, 7, 8 or 10 hex pairs such as BD-32-30-63, "
                "or the ten digits printed on a fob"
            )
        return cls(raw)

    @property
    def is_random(self) -> bool:
        """Phones and some smart cards make such a UID up at each tap (NXP AN10833)."""
        return len(self.raw) == 4 and self.raw[0] == 0x08

    @property
    def decimal(self) -> str | None:
        """The ten digits printed on a fob. Only a 4-byte UID has them."""
        return f"{int.from_bytes(self.raw, 'little'):010}" if len(self.raw) == 4 else None

    def spellings(self) -> dict[str, str]:
        """How other systems write it. Wiegand 26 is usually the decimal number's low 24 bits."""
        spelled = {
            "hex": self.raw.hex().upper(),
            "colons": self.raw.hex(":").upper(),
            "hex_reversed": self.raw[::-1].hex().upper(),
            "decimal": self.decimal or str(int.from_bytes(self.raw, "little")),
            "decimal_big_endian": str(int.from_bytes(self.raw)),
        }
        return spelled | ({"wiegand_26": str(Uid(self.raw[2::-1]))} if self.decimal else {})

    def __str__(self) -> str:
        if len(self.raw) == _WIEGAND_26_SIZE:
            return f"W26-{self.raw[0]:03}-{int.from_bytes(self.raw[1:]):05}"
        return self.raw.hex("-").upper()


class Family(StrEnum):
    """Cards that one kind of request finds. The order is the one in which they are asked."""

    ISO14443A = "iso14443a"
    RESIDENT_ID = "resident_id"
    ISO14443B = "iso14443b"
    ST_SR = "st_sr"
    ISO15693 = "iso15693"
    FELICA = "felica"


class CardType(StrEnum):
    MIFARE_MINI = "mifare_mini"
    MIFARE_CLASSIC_1K = "mifare_classic_1k"
    MIFARE_CLASSIC_4K = "mifare_classic_4k"
    MIFARE_ULTRALIGHT = "mifare_ultralight"
    MIFARE_PLUS = "mifare_plus"
    MIFARE_DESFIRE = "mifare_desfire"
    ISO14443_4A = "iso14443_4a"
    ISO14443A = "iso14443a"
    ISO14443B = "iso14443b"
    ST_SR = "st_sr"
    ISO15693 = "iso15693"
    FELICA = "felica"
    RESIDENT_ID = "resident_id"

    @property
    def family(self) -> Family:
        return Family.__members__.get(self.name, Family.ISO14443A)

    @classmethod
    def from_sak(cls, sak: int) -> "CardType":
        """Decide on the SAK's bits, and never on the ATQA (NXP AN10833)."""
        if sak & 0x08:
            if sak & 0x10:
                return cls.MIFARE_CLASSIC_4K
            return cls.MIFARE_MINI if sak & 0x01 else cls.MIFARE_CLASSIC_1K
        if sak & 0x20:
            return cls.ISO14443_4A
        if sak in (0x10, 0x11):
            return cls.MIFARE_PLUS
        return cls.MIFARE_ULTRALIGHT if sak == 0x00 else cls.ISO14443A


@dataclass(frozen=True, slots=True)
class Card:
    """A card as a reader found it."""

    uid: Uid
    type: CardType
    atqa: int | None = None
    sak: int | None = None

    @property
    def uid_may_change(self) -> bool:
        """A type B card may make its PUPI up at each tap, and nothing shows whether it does."""
        return self.type is CardType.ISO14443B or self.uid.is_random

    def describe(self) -> dict[str, Any]:
        """The public fields of a scan, where known."""
        type_b = self.type is CardType.ISO14443B
        fields = {
            "uid": str(self.uid),
            "card_type": self.type.value,
            "atqa": None if self.atqa is None else f"{self.atqa:04X}",
            "sak": None if self.sak is None else f"{self.sak:02X}",
            "uid_decimal": self.uid.decimal,
            "random_uid": None if type_b else self.uid.is_random,
            "maybe_random_uid": type_b or None,
        }
        return {name: value for name, value in fields.items() if value is not None}
