"""Shapes of replies that several manuals share. Each raises ValueError for another shape."""

from dataclasses import dataclass

from ..cards.classic.layout import BLOCK_SIZE
from ..cards.identity import TYPE_A_UID_SIZES, Card, CardType, Uid
from .command import Reply


@dataclass(frozen=True, slots=True)
class ModuleInfo:
    name: str
    firmware: str
    date: str


def expect(condition: object) -> None:
    if not condition:
        raise ValueError("the reply has another shape")


def failure(data: bytes) -> None:
    """It may bring a card's two status bytes. With more, it is a success with a corrupt status."""
    expect(len(data) <= 2)


def nothing(data: bytes) -> None:
    expect(not data)


def sized(size: int | range) -> Reply[bytes]:
    def parse(data: bytes) -> bytes:
        expect(len(data) in (size if isinstance(size, range) else (size,)))
        return data

    return parse


block = sized(BLOCK_SIZE)
# What a card or a SAM answers, whose shape only they know.
opaque = sized(range(1, 2048))


def value(data: bytes) -> int:
    return int.from_bytes(sized(4)(data), "little", signed=True)


def printable(data: bytes) -> str:
    text = data.rstrip(b"\0").decode("ascii").strip()
    expect(text.isprintable())
    return text


def info_line(data: bytes) -> ModuleInfo:
    """`NAME VERSION DATE` in ASCII."""
    name, firmware, date, *_ = *printable(data).split(), "", ""
    expect(len(name) >= 3)
    return ModuleInfo(name, firmware, date)


def type_a_card(data: bytes) -> Card:
    """The UID, the ATQA with its low byte first, and the SAK."""
    uid = data[:-3]
    expect(len(uid) in TYPE_A_UID_SIZES)
    sak = data[-1]
    expect(not sak & 0x04)  # The bit for "UID not complete".
    return Card(Uid(uid), CardType.from_sak(sak), int.from_bytes(data[-3:-1], "little"), sak)


def type_b_card(data: bytes) -> Card:
    """An ATQB, and on some modules the answer to ATTRIB."""
    expect(len(data) >= 12 and data[0] == 0x50)
    return Card(Uid(data[1:5]), CardType.ISO14443B)
