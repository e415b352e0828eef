"""What cards need of a reader. Drivers implement it; cards know nothing else of them."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from enum import StrEnum

from ..errors import NotSupported
from .identity import Card, Family
from .keys import SectorKey
from .resident_id import ResidentRecord


class Capability(StrEnum):
    """Something that only some readers can do. The value is how an error names it."""

    PRESENCE = "telling when a card leaves"
    COMMANDS = "commands"
    CLASSIC = "MIFARE Classic commands"
    ULTRALIGHT = "Ultralight and NTAG commands"
    APDU = "APDUs to cards"
    SAM = "SAM slots"
    TYPE_B = "ISO 14443 type B cards"
    SR = "SR cards"
    ISO15693 = "ISO 15693 cards"
    FELICA = "FeliCa cards"
    RESIDENT_ID = "resident ID cards"
    PULSE = "pulses on a buzzer or IO pin"


# Every reader finds type A.
FAMILY_NEEDS: Mapping[Family, Capability] = {
    Family.ISO14443B: Capability.TYPE_B,
    Family.ST_SR: Capability.SR,
    Family.ISO15693: Capability.ISO15693,
    Family.FELICA: Capability.FELICA,
    Family.RESIDENT_ID: Capability.RESIDENT_ID,
}


class Radio(ABC):
    """Operations on the selected card. None picks up another card, and none is retried.

    Each raises `CommandFailed` if the module reports a failure, after which the card must be
    selected again, and `NoAnswer` if the reply is lost.
    """

    name: str
    capabilities: frozenset[Capability]

    def require(self, capability: Capability) -> None:
        if capability not in self.capabilities:
            raise self._lacks(capability)

    def finds(self, family: Family) -> bool:
        return family not in FAMILY_NEEDS or FAMILY_NEEDS[family] in self.capabilities

    def _lacks(self, capability: Capability) -> NotSupported:
        return NotSupported(model=self.name, feature=capability)

    @abstractmethod
    async def select(self, family: Family) -> Card | None:
        """Ask once, live, for a card of a family that it finds, and make it the selected one."""

    async def read_blocks(self, first: int, count: int, key: SectorKey) -> bytes:
        """Read MIFARE Classic blocks of one sector."""
        raise self._lacks(Capability.CLASSIC)

    async def check_key(self, trailer: int, key: SectorKey) -> bool:
        """Return True if the card takes the key. Not every module can do that without a read."""
        return bool(await self.read_blocks(trailer, 1, key))

    async def write_block(self, block: int, data: bytes, key: SectorKey) -> None:
        raise self._lacks(Capability.CLASSIC)

    async def add_to_value(self, block: int, amount: int, key: SectorKey) -> None:
        """Increment a value block in place, or for a negative amount decrement it."""
        raise self._lacks(Capability.CLASSIC)

    async def copy_value(self, block: int, target: int, key: SectorKey) -> None:
        raise self._lacks(Capability.CLASSIC)

    async def read_pages(self, first: int) -> bytes:
        """Read four Ultralight pages. Past the last page, the card wraps to page 0."""
        raise self._lacks(Capability.ULTRALIGHT)

    async def write_page(self, page: int, data: bytes) -> None:
        raise self._lacks(Capability.ULTRALIGHT)

    async def start_apdus(self) -> bytes:
        """Bring a type A card into ISO 14443-4, and return its ATS. Type B is there already."""
        raise self._lacks(Capability.APDU)

    async def send_apdu(self, apdu: bytes) -> bytes:
        raise self._lacks(Capability.APDU)

    async def reset_sam(self, slot: int, baud: int) -> bytes:
        """Return the SAM's ATR."""
        raise self._lacks(Capability.SAM)

    async def send_sam_apdu(self, slot: int, apdu: bytes) -> bytes:
        raise self._lacks(Capability.SAM)

    async def read_vicinity(self, block: int) -> bytes:
        raise self._lacks(Capability.ISO15693)

    async def write_vicinity(self, block: int, data: bytes) -> None:
        raise self._lacks(Capability.ISO15693)

    async def read_sr(self, block: int, size: int) -> bytes:
        """An SR176's blocks have 2 bytes, and those of the other SR cards 4."""
        raise self._lacks(Capability.SR)

    async def write_sr(self, block: int, data: bytes) -> None:
        raise self._lacks(Capability.SR)

    async def read_resident_record(self) -> ResidentRecord:
        raise self._lacks(Capability.RESIDENT_ID)
