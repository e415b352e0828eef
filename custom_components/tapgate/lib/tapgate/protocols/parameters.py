"""The kinds of value that commands take, and those that several manuals share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Generic, Literal, TypeVar

from .. import schema
from ..cards.classic.layout import BLOCK_SIZE
from ..cards.keys import KEY_SIZE, Key
from ..schema import Check

T = TypeVar("T")


@dataclass(frozen=True)
class Parameter(Generic[T]):
    """One field of a request. `size` is None for a last field that takes what remains."""

    name: str
    size: int | None
    pack: Callable[[T], bytes]
    unpack: Callable[[bytes], T]
    # Checks what a person typed. None for a key, which is looked up by name.
    parse: Check[T] | None
    # The same in words, for the reference.
    takes: str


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
        check,
        f"{low} to {high}",
    )


def coded(name: str, codes: Mapping[T, int], parse: Check[T] | None = None) -> Parameter[T]:
    """A value that travels as a one-byte code."""
    values = {code: value for value, code in codes.items()}

    def unpack(data: bytes) -> T:
        if data[0] not in values:
            raise ValueError("reserved code")
        return values[data[0]]

    check, takes = parse or schema.choice(codes), ", ".join(map(str, codes))
    return Parameter(name, 1, lambda value: bytes([codes[value]]), unpack, check, takes)


def flag(name: str) -> Parameter[bool]:
    return replace(coded(name, {False: 0, True: 1}, schema.flag), takes="true or false")


def octets(name: str, size: int | range) -> Parameter[bytes]:
    def check(data: bytes) -> bytes:
        if len(data) not in (size if isinstance(size, range) else (size,)):
            raise ValueError(f"{name} has the wrong length")
        return data

    fixed = size if isinstance(size, int) else None
    count = size if isinstance(size, int) else f"{size[0]} to {size[-1]}"
    steps = f", in steps of {size.step}" if isinstance(size, range) and size.step > 1 else ""
    return Parameter(name, fixed, check, check, schema.hex_bytes(size), f"{count} bytes{steps}")


def key(name: str) -> Parameter[Key]:
    return Parameter(name, KEY_SIZE, lambda value: value.secret, Key, None, "a key")


BLOCK = integer("block")
BLOCK_DATA = octets("data", BLOCK_SIZE)
TARGET_BLOCK = integer("target_block")
KEY = key("key")
# Bit 0 chooses key B. Bit 1 uses the stored key whose index is in bits 2 to 6.
KEY_ID = integer("key_id")
KEY_INDEX = integer("index", 0, 31)
VALUE = integer("value", -(2**31), 2**31 - 1, 4, "little")
AMOUNT = integer("amount", 0, 2**31 - 1, 4, "little")
PAGE = integer("page")
PAGE_DATA = octets("data", 4)
APDU = octets("apdu", range(1, 252))
AFI = integer("afi")
# REQA or REQB, which pass over halted cards, in place of WUPA or WUPB.
SKIP_HALTED = flag("skip_halted")
