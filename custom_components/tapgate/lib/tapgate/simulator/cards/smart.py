"""Cards that take APDUs: ISO 14443-4 of type A and B, resident ID cards and SAMs."""

import random

from ...cards.identity import Uid
from .card import Nak, SimCard, TypeACard

_OK = b"\x90\x00"


class Applet:
    """Knows SELECT and GET CHALLENGE, and refuses a challenge before a SELECT."""

    def __init__(self) -> None:
        self._chance = random.Random(0)
        self.selected = False

    def reset(self) -> None:
        self.selected = False

    def process(self, apdu: bytes) -> bytes:
        if apdu[:2] == b"\x00\xa4":
            self.selected = True
            return _OK
        if apdu[:2] == b"\x00\x84" and len(apdu) == 5:
            return self._chance.randbytes(apdu[4]) + _OK if self.selected else b"\x69\x85"
        return b"\x6d\x00"


class ApduCard(SimCard):
    """Once activated, it answers no request until it has been without power."""

    applet: Applet
    active = False

    def power_up(self) -> None:
        super().power_up()
        self.active = False
        self.applet.reset()

    def answers(self, *, skip_halted: bool) -> bool:
        return not self.active and super().answers(skip_halted=skip_halted)

    def send_apdu(self, apdu: bytes) -> bytes:
        if not self.active:
            raise Nak
        return self.applet.process(apdu)


class SimSmartCardA(ApduCard, TypeACard):
    def __init__(self, uid: str | Uid, applet: Applet | None = None) -> None:
        super().__init__(uid, sak=0x20, atqa=0x0344)
        self.applet = applet or Applet()

    def rats(self) -> bytes:
        if self.active:
            raise Nak
        self.active = True
        return bytes.fromhex("06 75 77 81 02 80")


class SimSmartCardB(ApduCard):
    def __init__(self, pupi: str | Uid, *, random_pupi: bool = False) -> None:
        super().__init__(pupi)
        self.applet = Applet()
        self._chance = random.Random(0) if random_pupi else None

    def power_up(self) -> None:
        super().power_up()
        if self._chance:
            self.uid = Uid(self._chance.randbytes(4))

    @property
    def pupi(self) -> bytes:
        return self.uid.raw

    def attrib(self) -> bytes:
        """Become active, and return the ATQB."""
        self.active = True
        return b"\x50" + self.pupi + bytes.fromhex("00000000 0081C1")


class SimResidentId(SimSmartCardB):
    """Its person is made up."""

    def __init__(self, uid: str | Uid) -> None:
        super().__init__(uid)
        fields = [
            ("示例人", 15), ("2", 1), ("01", 2), ("19000101", 8), ("示例省示例市", 35),
            ("0" * 18, 18), ("示例公安局", 15), ("20200101", 8), ("长期", 8),
        ]  # fmt: skip
        text = "".join(value.ljust(width) for value, width in fields).ljust(128)
        self.record = bytes.fromhex("0100 0400") + text.encode("utf-16-le") + bytes(1024)

    @property
    def pupi(self) -> bytes:
        return bytes(4)


class SimSam:
    atr = bytes.fromhex("3B 02 14 50")

    def __init__(self) -> None:
        self._applet: Applet | None = None

    def reset(self) -> bytes:
        self._applet = Applet()
        return self.atr

    def send_apdu(self, apdu: bytes) -> bytes:
        if self._applet is None:
            raise Nak
        return self._applet.process(apdu)
