"""What the text formats share. No message repeats a line, since any of them could hold a key."""

import re
from collections.abc import Iterator, Mapping

from ...cards.identity import TYPE_A_UID_SIZES, Uid
from ...schema import hex_bytes
from ..dump import UNKNOWN, Row


class Malformed(ValueError):
    def __init__(self, problem: str, line: int | None = None) -> None:
        super().__init__(problem)
        self.line = line


def lines_of(text: str) -> Iterator[tuple[int, str]]:
    """Each line with its number, apart from blank ones and comments."""
    for number, line in enumerate(re.split(r"\r\n?|\n", text), 1):
        # Ctrl-Z ends some files from DOS and Windows.
        if (line := line.strip("\x1a").strip()) and not line.startswith("#"):
            yield number, line


def parse_row(typed: object, size: int, line: int | None) -> Row:
    """Hex pairs in either case, with or without spaces. `??` and `--` are unknown bytes."""
    digits = "".join(typed.split()) if isinstance(typed, str) else "x"
    if not re.fullmatch(r"[0-9A-Fa-f?-]*", digits):
        raise Malformed(f"expected {size} bytes of hex, made of 0-9 and A-F", line)
    if len(digits) != size * 2:
        raise Malformed(f"expected {size * 2} hex digits, got {len(digits)}", line)
    pairs = (digits[n : n + 2] for n in range(0, len(digits), 2))
    return tuple(int(pair, 16) if pair.isalnum() else None for pair in pairs)


def spell_row(row: Row, between: str = "", unknown: str = UNKNOWN) -> str:
    return between.join(unknown if byte is None else f"{byte:02X}" for byte in row)


def parse_hex(name: str, typed: object, size: int | range, line: int | None) -> bytes:
    try:
        return hex_bytes(size)(typed)
    except ValueError as error:
        raise Malformed(f"{name}: {error}", line) from None


def parse_uid(typed: object, line: int | None) -> Uid:
    raw = parse_hex("UID", typed, range(4, 11), line)
    if len(raw) not in TYPE_A_UID_SIZES:
        raise Malformed(f"UID: expected 4, 7 or 10 bytes, got {len(raw)}", line)
    return Uid(raw)


def in_order(rows: Mapping[int, Row], count: int, unit: str) -> list[Row]:
    """Numbered rows, of which none may be missing."""
    if missing := [n for n in range(count) if n not in rows]:
        raise Malformed(f"{unit} {missing[0]} is missing; the file may be cut off")
    if len(rows) > count:
        raise Malformed(f"{unit} {max(rows)} is past the end of this card, which has {count}")
    return [rows[n] for n in range(count)]
