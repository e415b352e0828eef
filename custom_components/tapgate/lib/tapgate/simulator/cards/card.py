"""What all simulated cards have in common."""

from ...cards.identity import Uid


class Nak(Exception):
    """A card, or the module, does not do what it was asked."""


class SimCard:
    def __init__(self, uid: str | Uid) -> None:
        self.uid = uid if isinstance(uid, Uid) else Uid.parse(uid)
        self.halted = False

    def power_up(self) -> None:
        """Enter a field, or see it switched on."""
        self.halted = False
        self.deselect()

    def deselect(self) -> None:
        """Drop whatever was authenticated."""

    def answers(self, *, skip_halted: bool) -> bool:
        return not (self.halted and skip_halted)


class TypeACard(SimCard):
    """A card that has a UID and nothing else to offer."""

    def __init__(self, uid: str | Uid, sak: int = 0x20, atqa: int = 0x0004) -> None:
        super().__init__(uid)
        self.sak = sak
        self.atqa = atqa

    @property
    def identity(self) -> bytes:
        """As the Jinmuyu modules report it."""
        return self.uid.raw + self.atqa.to_bytes(2, "little") + bytes([self.sak])
