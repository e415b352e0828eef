"""The 16 bytes that an issued MIFARE Classic card holds in each of its two slots."""

import hmac
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from ..identity import Uid
from .site_key import KeyVersion

_FORMAT = 1
_FIELDS = 10
# As long as the card's own keys. A guess can only be tried at a door, one for each tap.
_MAC = 6


@dataclass(frozen=True, order=True, slots=True)
class Record:
    """Of two records, the greater was written later."""

    serial: int
    counter: int
    key_version: int

    def encode(self, version: KeyVersion, uid: Uid, sector: int) -> bytes:
        fields = (
            bytes([_FORMAT, self.key_version]) + self.serial.to_bytes(5) + self.counter.to_bytes(3)
        )
        return fields + version.door_key(uid, b"record").cmac(bytes([sector]) + fields)[:_MAC]

    @classmethod
    def decode(
        cls, block: bytes, versions: Iterable[KeyVersion], uid: Uid, sector: int
    ) -> Self | None:
        """None unless it was made for this card and sector under one of these versions."""
        record = cls(int.from_bytes(block[2:7]), int.from_bytes(block[7:_FIELDS]), block[1])
        version = next((v for v in versions if v.number == record.key_version), None)
        if version and hmac.compare_digest(record.encode(version, uid, sector), block):
            return record
        return None
