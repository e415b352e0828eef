"""MIFARE Ultralight and NTAG 21x, with their lock and one-time bits (NXP MF0ICU1, NTAG213)."""

from ...cards.identity import Uid
from ...protocols.framing import xor_of
from .card import Nak, TypeACard

# Pages in all, the last page of user memory, and the size byte of the capability container.
KINDS = {
    "ultralight": (16, 15, None),
    "ntag213": (45, 39, 0x12),
    "ntag215": (135, 129, 0x3E),
    "ntag216": (231, 225, 0x6D),
}


class SimUltralight(TypeACard):
    def __init__(self, uid: str | Uid, kind: str = "ntag213") -> None:
        super().__init__(uid, sak=0x00, atqa=0x0044)
        count, self.last_user_page, size = KINDS[kind]
        raw = self.uid.raw.ljust(7, b"\0")
        self.pages = [bytes(4)] * count
        self.pages[:3] = [
            raw[:3] + bytes([0x88 ^ xor_of(raw[:3])]),
            raw[3:7],
            bytes([xor_of(raw[3:7]), 0x48, 0, 0]),
        ]
        if size:
            self.pages[3:5] = [bytes([0xE1, 0x10, size, 0]), bytes.fromhex("0300FE00")]
            self.pages[-5:-1] = map(bytes.fromhex, ("000000BD", "040000FF", "00050000", "FFFFFFFF"))

    def read(self, first: int) -> bytes:
        count = len(self.pages)
        if first >= count:
            raise Nak
        # An NTAG's password and its acknowledge read as zeros.
        secret = range(count - 2, count) if count - self.last_user_page == 6 else ()
        pages = ((first + n) % count for n in range(4))
        return b"".join(bytes(4) if page in secret else self.pages[page] for page in pages)

    def write(self, page: int, data: bytes) -> None:
        locks = int.from_bytes(self.pages[2][2:], "little")
        if not 2 <= page < len(self.pages) or (3 <= page < 16 and locks >> page & 1):
            raise Nak
        if page == 2:
            data = bytes(2) + data[2:]
        if page in (2, 3, self.last_user_page + 1):
            data = bytes(old | new for old, new in zip(self.pages[page], data, strict=True))
        self.pages[page] = data
