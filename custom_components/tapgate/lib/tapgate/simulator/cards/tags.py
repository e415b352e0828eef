"""Memory tags of the other families: ST's SR, ISO 15693 and FeliCa."""

import hashlib

from ...cards.identity import Uid
from .card import Nak, SimCard


class SimSr(SimCard):
    """An SR176, or an SRI or SRIX card: the chip code in the UID's third byte says which."""

    chip_id = 0x5A

    def __init__(self, uid: str | Uid) -> None:
        super().__init__(uid)
        self.size, count = {2: (2, 16), 6: (4, 16)}.get(self.uid.raw[2] >> 2, (4, 128))
        self.blocks = [b"\xff" * self.size] * count
        if self.size == 2:
            low_first = self.uid.raw[::-1]
            self.blocks[:4] = [low_first[n : n + 2] for n in range(0, 8, 2)]
        self.locked: set[int] = set(range(4)) if self.size == 2 else set()
        self.state = "ready"

    def power_up(self) -> None:
        self.state = "ready"

    def answers(self, *, skip_halted: bool) -> bool:
        return self.state == "ready"

    def select(self, chip_id: int) -> bytes:
        if chip_id != self.chip_id or self.state == "done":
            raise Nak
        self.state = "selected"
        return bytes([chip_id])

    def require(self, size: int) -> None:
        """The two kinds of card have commands of their own."""
        if self.state != "selected" or size != self.size:
            raise Nak

    def read(self, block: int, size: int) -> bytes:
        self.require(size)
        if block >= len(self.blocks):
            raise Nak
        return self.blocks[block]

    def write(self, block: int, data: bytes) -> None:
        old = self.read(block, len(data))
        if block in self.locked:
            raise Nak
        if self.size == 4 and block < 5:  # One-time bits.
            self.blocks[block] = bytes(a & b for a, b in zip(old, data, strict=True))
        elif self.size == 2 or block > 6 or data[::-1] < old[::-1]:  # 5 and 6 only count down.
            self.blocks[block] = data
        if self.blocks[block] != data:
            raise Nak  # The module compares.

    def lock(self, bits: int, size: int) -> None:
        self.require(size)
        for bit in range(8):
            if size == 2 and bits >> bit & 1:
                self.locked |= {bit * 2, bit * 2 + 1}
            elif size == 4 and not bits >> bit & 1:
                self.locked |= {bit + 8} if bit else {7, 8}

    def authenticate(self, challenge: bytes) -> bytes:
        """The real algorithm is secret; this only depends on the same inputs."""
        self.require(4)
        return hashlib.sha256(self.uid.raw + challenge).digest()[:3]


class SimVicinity(SimCard):
    """An ISO 15693 tag like NXP's ICODE SLIX."""

    def __init__(self, uid: str | Uid, count: int = 28) -> None:
        super().__init__(uid)
        self.blocks = [bytes(4)] * count
        self.registers = {"afi": 0, "dsfid": 0}
        self.locked: set[int | str] = set()

    def answers(self, *, skip_halted: bool) -> bool:
        return not self.halted

    @property
    def inventory(self) -> bytes:
        return bytes([self.registers["dsfid"]]) + self.uid.raw[::-1]

    @property
    def system_info(self) -> bytes:
        rest = [self.registers["dsfid"], self.registers["afi"], len(self.blocks) - 1, 3, 1]
        return b"\x0f" + self.uid.raw[::-1] + bytes(rest)

    def span(self, first: int, count: int) -> range:
        if first + count > len(self.blocks):
            raise Nak
        return range(first, first + count)

    def write(self, first: int, count: int, data: bytes) -> None:
        for n, block in enumerate(self.span(first, count)):
            if block in self.locked or len(data) != count * 4:
                raise Nak
            self.blocks[block] = data[n * 4 : n * 4 + 4]

    def set(self, register: str, value: int) -> None:
        if register in self.locked:
            raise Nak
        self.registers[register] = value


class SimFelica(SimCard):
    def exchange(self, data: bytes) -> bytes:
        """It knows the Polling command."""
        if data[:2] != b"\x06\x00":
            raise Nak
        answer = b"\x01" + self.uid.raw + bytes(8) + (b"\x88\xb4" if data[4:5] == b"\x01" else b"")
        return bytes([len(answer) + 1]) + answer
