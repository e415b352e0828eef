"""The kinds of value that commands take, and those that several manuals share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from .. import schema
from ..cards.classic.layout import BLOCK_SIZE
from ..cards.keys import KEY_SIZE, Key

T = TypeVar("T")


@dataclass(frozen=True)
class Parameter(Generic[T]):
    """One field of a request. `size` is None for a last field that takes what remains."""

    name: str
    size: int | None
    pack: Callable[[T], bytes]
    unpack: Callable[[bytes], T]


def integer(
    name: str,
    low: int = 0,
    high: int = 0xFF,
    size: int = 1,
    order: Literal["big", "little"] = "big",
) -> Parameter[int]:
    check = schema.integer(low, high)
    signed = low < 0
    return Parameter(
        name,
        size,
        lambda value: check(value).to_bytes(size, order, signed=signed),
        lambda data: check(int.from_bytes(data, order, signed=signed)),
    )


def coded(name: str, codes: Mapping[T, int]) -> Parameter[T]:
    """A value that travels as a one-byte code."""
    values = {code: value for value, code in codes.items()}

    def unpack(data: bytes) -> T:
        if data[0] not in values:
            raise ValueError("reserved code")
        return values[data[0]]

    return Parameter(name, 1, lambda value: bytes([codes[value]]), unpack)


def flag(name: str) -> Parameter[bool]:
    return coded(name, {False: 0, True: 1})


def octets(name: str, size: int | range) -> Parameter[bytes]:
    def check(data: bytes) -> bytes:
        if len(data) not in (size if isinstance(size, range) else (size,)):
            raise ValueError(f"{name} has the wrong length")
        return data

    return Parameter(name, size if isinstance(size, int) else None, check, check)


def key(name: str) -> Parameter[Key]:
    return Parameter(name, KEY_SIZE, lambda value: value.secret, Key)


BLOCK = integer("block")
BLOCK_DATA = octets("data", BLOCK_SIZE)
KEY = key("key")
# REQA or REQB, which pass over halted cards, in place of WUPA or WUPB.
SKIP_HALTED = flag("skip_halted")
