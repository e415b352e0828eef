"""Proxmark's .json. It holds zeros for what is unknown; a member of Tapgate's own says where."""

import json
import re
from typing import Any

from ...cards.classic.layout import BLOCK_SIZE, SECTOR_COUNTS, trailer_of
from ...cards.identity import CardType
from ...cards.keys import KeyType
from ...cards.ultralight import PAGE_SIZE
from ..dump import (
    ACCESS_BYTES,
    BLOCK_COUNTS,
    KEY_BYTES,
    PAGE_COUNTS,
    Dump,
    Row,
    classic_type,
)
from .plain import classic_from_zeros
from .text import Malformed, in_order, parse_hex, parse_row, parse_uid, spell_row

_ROW_SIZES = {"mfcard": BLOCK_SIZE, "mfc v2": BLOCK_SIZE, "mfc v3": BLOCK_SIZE, "mfu": PAGE_SIZE}
_OURS, _VERSION = "Tapgate", 1
_TRAILER_PARTS = {
    "KeyA": KEY_BYTES[KeyType.A],
    "KeyB": KEY_BYTES[KeyType.B],
    "AccessConditions": ACCESS_BYTES,
}


def parse(text: str) -> Dump:
    document = _load(text)
    size = _ROW_SIZES.get(str(document.get("FileType")).lower())
    if size is None:
        raise Malformed(
            "expected a Proxmark dump whose FileType is mfcard, mfc v2 or mfu",
            _line_of(text, "FileType"),
        )
    rows = _rows(text, _member(document, "blocks"), size)
    if _OURS in document:
        rows = _mark_unknown(rows, _member(document, _OURS))
    if size == PAGE_SIZE:
        if len(rows) not in PAGE_COUNTS:
            raise Malformed(f"an Ultralight or NTAG has 16 to 256 pages, not {len(rows)}")
        kind = CardType.MIFARE_ULTRALIGHT
    elif _OURS in document and len(rows) in BLOCK_COUNTS.values():
        kind = classic_type(len(rows))
    else:
        guessed = classic_from_zeros(rows)
        kind, rows = guessed.card.type, list(guessed.rows)
    card = _member(document, "Card") if "Card" in document else {}

    def number(name: str, size: int) -> int | None:
        if name not in card:
            return None
        return int.from_bytes(parse_hex(name, card[name], size, _line_of(text, name)), "little")

    uid = parse_uid(card["UID"], _line_of(text, "UID")) if "UID" in card else None
    return Dump.of(kind, rows, uid, number("ATQA", 2), number("SAK", 1))


def format_dump(dump: Dump) -> str:
    card = dump.card
    document: dict[str, Any] = {
        "Created": "tapgate",
        "FileType": "mfcard" if dump.is_classic else "mfu",
        "Card": {
            "UID": card.uid.raw.hex().upper(),
            "ATQA": (card.atqa or 0).to_bytes(2, "little").hex().upper(),
            "SAK": f"{card.sak:02X}",
        },
        "blocks": {n: spell_row(row, unknown="00") for n, row in enumerate(dump.rows)},
    }
    if dump.is_classic:
        document["SectorKeys"] = {
            sector: {
                name: spell_row(dump.rows[trailer_of(sector)][part], unknown="00")
                for name, part in _TRAILER_PARTS.items()
            }
            for sector in range(SECTOR_COUNTS[card.type])
        }
    unknown = {
        n: "".join("?" if byte is None else "." for byte in row)
        for n, row in enumerate(dump.rows)
        if None in row
    }
    document[_OURS] = {"version": _VERSION, "unknown": unknown}
    return json.dumps(document, indent=2) + "\n"


def _load(text: str) -> dict[str, Any]:
    def once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(members := dict(pairs)) < len(pairs):
            raise Malformed("a block's number or another name appears twice in one object")
        return members

    try:
        document = json.loads(text.rstrip("\x1a"), object_pairs_hook=once_each, parse_int=float)
    except json.JSONDecodeError as error:
        raise Malformed(f"not JSON: {error.msg}", error.lineno) from None
    except RecursionError:
        raise Malformed("nested too deeply to be a dump") from None
    return document if isinstance(document, dict) else {}


def _member(document: dict[str, Any], name: str) -> dict[str, Any]:
    if not isinstance(member := document.get(name), dict):
        raise Malformed(f"expected an object named {name}")
    return member


def _line_of(text: str, name: str, after: str = "") -> int | None:
    """The parser keeps no positions, so the name is looked for."""
    start = text.find(f'"{name}"', max(text.find(f'"{after}"'), 0))
    return None if start < 0 else text.count("\n", 0, start) + 1


def _rows(text: str, blocks: dict[str, Any], size: int) -> list[Row]:
    rows = {}
    for name, typed in blocks.items():
        try:
            if not re.fullmatch("0|[1-9][0-9]{0,2}", name):
                raise Malformed("expected a block's number")
            rows[int(name)] = parse_row(typed, size, None)
        except Malformed as error:
            raise Malformed(str(error), _line_of(text, name, after="blocks")) from None
    return in_order(rows, len(rows), "block")


def _mark_unknown(rows: list[Row], ours: dict[str, Any]) -> list[Row]:
    if ours.get("version") != _VERSION:
        raise Malformed(f"{_OURS}.version is not {_VERSION}; another version may have written it")
    masks = _member(ours, "unknown")
    marked = []
    for n, row in enumerate(rows):
        mask = masks.get(str(n), "." * len(row))
        if not (isinstance(mask, str) and re.fullmatch(f"[.?]{{{len(row)}}}", mask)):
            raise Malformed(f"{_OURS}.unknown.{n}: expected a dot or a question mark for each byte")
        marked.append(tuple(None if m == "?" else b for m, b in zip(mask, row, strict=True)))
    return marked
