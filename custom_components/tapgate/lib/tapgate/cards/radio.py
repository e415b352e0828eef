"""What cards need of a reader. Drivers implement it; cards know nothing else of them."""

from abc import ABC, abstractmethod
from enum import StrEnum

from ..errors import NotSupported
from .identity import Card
from .keys import SectorKey


class Capability(StrEnum):
    """Something that only some readers can do. The value is how an error names it."""

    CLASSIC = "MIFARE Classic commands"
    PULSE = "pulses on a buzzer or IO pin"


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

    def _lacks(self, capability: Capability) -> NotSupported:
        return NotSupported(model=self.name, feature=capability)

    @abstractmethod
    async def select(self) -> Card | None:
        """Ask once, live, for a card in the field, and make it the selected one."""

    async def read_blocks(self, first: int, count: int, key: SectorKey) -> bytes:
        """Read MIFARE Classic blocks of one sector."""
        raise self._lacks(Capability.CLASSIC)

    async def write_block(self, block: int, data: bytes, key: SectorKey) -> None:
        raise self._lacks(Capability.CLASSIC)
