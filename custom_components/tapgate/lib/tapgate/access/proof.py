"""What a door may require of a card beyond its UID."""

import hmac
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar

import voluptuous as vol

from .. import schema
from ..cards.classic.card import ClassicCard
from ..cards.classic.layout import BLOCK_SIZE, MAX_BLOCK, MAX_SECTOR, blocks_of
from ..cards.keys import Keyring, KeyType, SectorKey
from ..cards.radio import Capability
from ..cards.sitting import Sitting
from ..schema import Check


class Proof(ABC):
    needs: ClassVar[Capability]

    @abstractmethod
    async def holds(self, sitting: Sitting) -> bool:
        """Put the card to the test. An error counts as failing it."""


@dataclass(frozen=True)
class SectorProof(Proof):
    """The card knows a sector's key, and optionally one of its blocks has the right content."""

    needs = Capability.CLASSIC

    sector: int
    key: SectorKey
    block: int | None = None
    equals: bytes = field(default=b"", repr=False)

    async def holds(self, sitting: Sitting) -> bool:
        card = ClassicCard(sitting)
        if self.block is None:
            return await card.authenticate(self.sector, self.key)
        return hmac.compare_digest(await card.try_read(self.block, 1, self.key) or b"", self.equals)


def requirement(keys: Keyring) -> Check[Proof | None]:
    """A check for a door's `require`. None stands for the UID alone."""
    sector_key = schema.section(
        {"sector": schema.integer(0, MAX_SECTOR), "key": keys.named},
        {
            "key_type": schema.choice(list(KeyType)),
            "block": schema.integer(0, MAX_BLOCK),
            "equals": schema.hex_bytes(BLOCK_SIZE),
        },
    )

    def check(raw: object) -> Proof | None:
        if isinstance(raw, str):
            if raw.strip().lower() != "uid":
                raise ValueError("expected uid, or a mapping with sector and key")
            return None
        given = sector_key(raw)
        if ("block" in given) != ("equals" in given):
            raise ValueError("block and equals go together")
        data_blocks = blocks_of(given["sector"])[:-1]
        if given.get("block", data_blocks[0]) not in data_blocks:
            raise vol.Invalid(
                f"expected a data block of sector {given['sector']}: "
                f"{data_blocks[0]} to {data_blocks[-1]}",
                ["block"],
            )
        key = SectorKey(given["key"], given.get("key_type", KeyType.A))
        return SectorProof(given["sector"], key, given.get("block"), given.get("equals", b""))

    return check
