"""MifareClassicTool's .mct: a heading and its blocks for each sector. Any may be left out."""

import re

from ...cards.classic.layout import BLOCK_SIZE, MAX_SECTOR, SECTOR_COUNTS, blocks_of, trailer_of
from ...cards.identity import CardType
from ..dump import BLOCK_COUNTS, Dump, Row, classic_type, filled, row_of, type_in_block_0
from .text import Malformed, lines_of, parse_row, spell_row

_HEADING = re.compile(r"\+\s*Sector\s*:\s*([0-9]{1,3})", re.IGNORECASE)
_UNREAD = row_of(None, BLOCK_SIZE)


def parse(text: str) -> Dump:
    rows: dict[int, Row] = {}
    sectors = _sectors(text)
    for sector, (line, found) in sectors.items():
        blocks = blocks_of(sector)
        if len(found) != len(blocks):
            raise Malformed(f"sector {sector} needs {len(blocks)} blocks, got {len(found)}", line)
        rows.update(zip(blocks, found, strict=True))
    if not sectors:
        raise Malformed("there is no sector in the file")
    # The file does not name the card's size, and its last sectors may be among those left out.
    stated = type_in_block_0(filled(rows.get(0, _UNREAD)))
    if stated is None and max(sectors) + 1 != SECTOR_COUNTS[CardType.MIFARE_MINI]:
        stated = CardType.MIFARE_CLASSIC_1K
    kind = classic_type(trailer_of(max(sectors)) + 1, stated)
    return Dump.of(kind, [rows.get(n, _UNREAD) for n in range(BLOCK_COUNTS[kind])])


def _sectors(text: str) -> dict[int, tuple[int, list[Row]]]:
    """For each sector, the line of its heading and its rows."""
    sectors: dict[int, tuple[int, list[Row]]] = {}
    sector = None
    for number, line in lines_of(text):
        if heading := _HEADING.fullmatch(line):
            sector = int(heading[1])
            if sector > MAX_SECTOR or sector in sectors:
                raise Malformed(f"expected a sector from 0 to {MAX_SECTOR}, each once", number)
            sectors[sector] = number, []
        elif sector is None or line.startswith("+"):
            raise Malformed("expected a heading such as `+Sector: 0`", number)
        elif line.startswith("*"):  # The app's remark that no key was found.
            sectors[sector][1].extend([_UNREAD] * len(blocks_of(sector)))
        else:
            sectors[sector][1].append(parse_row(line, BLOCK_SIZE, number))
    return sectors


def format_dump(dump: Dump) -> str:
    if not dump.is_classic:
        raise Malformed("this format holds MIFARE Classic cards only; use .nfc or .json")
    lines = []
    for sector in range(SECTOR_COUNTS[dump.card.type]):
        lines.append(f"+Sector: {sector}")
        lines += [spell_row(dump.rows[n], unknown="--") for n in blocks_of(sector)]
    return "\n".join(lines) + "\n"
