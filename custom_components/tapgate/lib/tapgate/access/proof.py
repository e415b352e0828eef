"""What a door may require of a card beyond its UID."""

import hmac
import logging
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar

import voluptuous as vol

from .. import schema
from ..cards.classic.card import ClassicCard
from ..cards.classic.layout import BLOCK_SIZE, MAX_BLOCK, MAX_SECTOR, blocks_of
from ..cards.identity import CardType
from ..cards.issued import DEFAULT_SECTOR, CloneSuspected, Failed, Genuine, Issued, Kind, prove
from ..cards.keys import WELL_KNOWN_KEYS, Keyring, KeyType, SectorKey
from ..cards.radio import Capability
from ..cards.sitting import Sitting
from ..schema import Check
from .vault import Vault
from .vault_contents import Standing

_LOGGER = logging.getLogger(__name__)


class Proof(ABC):
    needs: ClassVar[Capability]

    @property
    def is_secret(self) -> bool:
        return True

    @abstractmethod
    async def holds(self, sitting: Sitting, vault: Vault) -> bool:
        """Put the card to the test. An error counts as failing it."""


class IssuedProof(Proof):
    """The card has the keys that this site gave it. A suspected copy is blocked in the vault."""

    needs = Capability.CLASSIC
    _kinds: ClassVar[tuple[Kind, ...]] = tuple(Kind)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self)

    async def holds(self, sitting: Sitting, vault: Vault) -> bool:
        uid, key = sitting.card.uid, vault.contents.key
        if key is None or vault.entry(uid).standing is not Standing.VALID:
            return False
        known = vault.issued(uid)
        for issued in [known] if known else _guesses(sitting):
            if issued.kind not in self._kinds:
                continue
            match await prove(sitting, key, issued):
                case Genuine(now):
                    vault.learn(uid, now)
                    return True
                case CloneSuspected():
                    vault.learn(uid, issued, blocked=True)
                case Failed(why):
                    _LOGGER.info("Card %s was not proved: %s", uid, why)
        return False


class AesProof(IssuedProof):
    needs = Capability.APDU
    _kinds = tuple(kind for kind in Kind if kind.is_aes)


def _guesses(sitting: Sitting) -> list[Issued]:
    """For a card that was issued elsewhere, with a key that has been imported here."""
    if sitting.card.type is CardType.ISO14443_4A:
        return [Issued(kind, 1) for kind in Kind if kind.is_aes]
    return [Issued(Kind.CLASSIC, 1, DEFAULT_SECTOR)]


@dataclass(frozen=True)
class SectorProof(Proof):
    """The card knows a sector's key, and optionally one of its blocks has the right content."""

    needs = Capability.CLASSIC

    sector: int
    key: SectorKey
    block: int | None = None
    equals: bytes = field(default=b"", repr=False)

    @property
    def is_secret(self) -> bool:
        return self.key.key not in WELL_KNOWN_KEYS.values()

    async def holds(self, sitting: Sitting, vault: Vault) -> bool:
        card = ClassicCard(sitting)
        if self.block is None:
            return await card.authenticate(self.sector, self.key)
        return hmac.compare_digest(await card.try_read(self.block, 1, self.key) or b"", self.equals)


_LEVELS = {"uid": None, "issued": IssuedProof(), "aes": AesProof()}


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
            if (name := raw.strip().lower()) not in _LEVELS:
                raise ValueError("expected uid, issued, aes, or a mapping with sector and key")
            return _LEVELS[name]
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
