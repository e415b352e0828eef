"""The Flipper Zero's .nfc: versions 2 to 4 are read, and 4 is written."""

import re

from ...cards.classic.layout import BLOCK_SIZE
from ...cards.identity import CardType
from ...cards.ultralight import PAGE_SIZE
from ..dump import BLOCK_COUNTS, PAGE_COUNTS, Dump, Row, row_of
from .plain import classic_from_zeros
from .text import Malformed, in_order, lines_of, parse_hex, parse_row, parse_uid, spell_row

_FILETYPE = "Flipper NFC device"
_CLASSIC = {
    "MINI": CardType.MIFARE_MINI,
    "1K": CardType.MIFARE_CLASSIC_1K,
    "4K": CardType.MIFARE_CLASSIC_4K,
}
_BY_PAGES = {
    20: "Mifare Ultralight 11",
    41: "Mifare Ultralight 21",
    42: "NTAG203",
    45: "NTAG213",
    48: "Mifare Ultralight C",
    135: "NTAG215",
    231: "NTAG216",
}


class _Fields:
    """Lines of `Name: value`. Names are matched in any case."""

    def __init__(self, text: str) -> None:
        self._found: dict[str, tuple[str, int]] = {}
        for number, line in lines_of(text):
            name, colon, value = line.partition(":")
            name = " ".join(name.lower().split())
            if not colon:
                raise Malformed("expected a name, a colon and a value", number)
            if name in self._found:
                raise Malformed(f"repeats the name on line {self._found[name][1]}", number)
            self._found[name] = value.strip(), number

    def __getitem__(self, name: str) -> tuple[str, int]:
        if name.lower() not in self._found:
            raise Malformed(f"the line `{name}:` is missing")
        return self._found[name.lower()]

    def hex(self, name: str, size: int) -> bytes:
        value, line = self[name]
        return parse_hex(name, value, size, line)

    def number(self, name: str, allowed: range, default: int | None = None) -> int:
        if default is not None and name.lower() not in self._found:
            return default
        value, line = self[name]
        if not (re.fullmatch("[0-9]{1,4}", value) and int(value) in allowed):
            raise Malformed(f"{name}: expected {allowed[0]} to {allowed[-1]}", line)
        return int(value)

    def rows(self, unit: str, size: int, count: int) -> list[Row]:
        rows = {
            int(match[1]): parse_row(value, size, line)
            for name, (value, line) in self._found.items()
            if (match := re.fullmatch(f"{unit} (0|[1-9][0-9]{{0,3}})", name))
        }
        return in_order(rows, count, unit)


def parse(text: str) -> Dump:
    fields = _Fields(text)
    filetype, line = fields["Filetype"]
    if filetype.lower() != _FILETYPE.lower():
        raise Malformed(f"expected the file type {_FILETYPE}", line)
    version = fields.number("Version", range(2, 5))
    device, line = fields["Device type"]
    if device.lower() == "mifare classic":
        kind, rows = _blocks(fields)
    elif re.search("ntag|ultralight", device.lower()):
        kind, rows = CardType.MIFARE_ULTRALIGHT, _pages(fields)
    else:
        raise Malformed("only dumps of MIFARE Classic, Ultralight and NTAG cards are read", line)
    atqa = int.from_bytes(fields.hex("ATQA", 2), "little" if version == 2 else "big")
    return Dump.of(kind, rows, parse_uid(*fields["UID"]), atqa, fields.hex("SAK", 1)[0])


def _blocks(fields: _Fields) -> tuple[CardType, list[Row]]:
    name, line = fields["Mifare Classic type"]
    if (kind := _CLASSIC.get(name.upper())) is None:
        raise Malformed(f"expected one of {', '.join(_CLASSIC)}", line)
    rows = fields.rows("block", BLOCK_SIZE, BLOCK_COUNTS[kind])
    # The first version of this part had no `??`.
    if fields.number("Data format version", range(1, 3), default=1) == 1:
        guessed = classic_from_zeros(rows)
        return guessed.card.type, list(guessed.rows)
    return kind, rows


def _pages(fields: _Fields) -> list[Row]:
    total = fields.number("Pages total", PAGE_COUNTS)
    read = fields.number("Pages read", range(total + 1), default=total)
    return fields.rows("page", PAGE_SIZE, total)[:read] + [row_of(None, PAGE_SIZE)] * (total - read)


def format_dump(dump: Dump) -> str:
    card = dump.card
    fields = {
        "Filetype": _FILETYPE,
        "Version": 4,
        "Device type": "Mifare Classic" if dump.is_classic else "NTAG/Ultralight",
        "UID": card.uid.raw.hex(" ").upper(),
        "ATQA": (card.atqa or 0).to_bytes(2).hex(" ").upper(),
        "SAK": f"{card.sak:02X}",
        **(_classic_fields(dump) if dump.is_classic else _page_fields(dump.rows)),
    }
    return "".join(f"{name}: {value}\n" for name, value in fields.items())


def _classic_fields(dump: Dump) -> dict[str, object]:
    return {
        "Mifare Classic type": next(n for n, kind in _CLASSIC.items() if kind is dump.card.type),
        "Data format version": 2,
        **{f"Block {n}": spell_row(row, " ") for n, row in enumerate(dump.rows)},
    }


def _page_fields(rows: tuple[Row, ...]) -> dict[str, object]:
    """The format requires a signature, a version and counters, which these readers cannot get."""
    fields: dict[str, object] = {
        "Data format version": 2,
        "NTAG/Ultralight type": _BY_PAGES.get(len(rows), "Mifare Ultralight"),
        "Signature": bytes(32).hex(" "),
        "Mifare version": bytes(8).hex(" "),
    }
    for n in range(3):
        fields |= {f"Counter {n}": 0, f"Tearing {n}": "00"}
    return fields | {
        "Pages total": len(rows),
        "Pages read": next((n for n, row in enumerate(rows) if None in row), len(rows)),
        **{f"Page {n}": spell_row(row, " ", "00") for n, row in enumerate(rows)},
        "Failed authentication attempts": 0,
    }
