"""A CSV file as a header and rows, each of which keeps its text and its line."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import takewhile

from .encoding import SAVE_AS_CSV, decode
from .headers import Columns, columns_of, kinds_in
from .problems import BadSpreadsheet, Problem

MAX_BYTES = 16_000_000
MAX_LINES = 200_000
MAX_COLUMNS = 200
BOM = "\ufeff"

_HEADER_WITHIN = 50
_LONGEST_HEADER = 20_000
_SEPARATORS = ",;\t|\uff0c"
_SEPARATOR_LINE = re.compile(r'"?sep=([^"\r\n])', re.IGNORECASE)
# Strict, since a quote that is left open would swallow the rows below it.
_split = partial(csv.reader, skipinitialspace=True, strict=True)
_WHO = {"id", "name", "first_name", "last_name"}


@dataclass(frozen=True, slots=True)
class Row:
    """`line` is where the row starts, and `text` ends with its line break."""

    line: int
    text: str
    cells: list[str]


@dataclass(frozen=True, slots=True)
class Table:
    """`above` is all that comes before the header. `problems` names what could not be a row."""

    codec: str
    separator: str
    above: str
    header: Row
    columns: Columns
    rows: list[Row]
    problems: list[Problem]


def read_table(content: bytes | str) -> Table:
    if len(content) > MAX_BYTES:
        raise BadSpreadsheet([(None, f"the file is larger than the limit of {MAX_BYTES:,} bytes")])
    text, codec = decode(content)
    if max(text.count("\n"), text.count("\r")) > MAX_LINES:
        raise BadSpreadsheet([(None, f"the file has more than the limit of {MAX_LINES:,} lines")])
    body = text.lstrip(BOM)
    lines = io.StringIO(body, newline="").readlines()
    start, separator = _find_header(lines[:_HEADER_WITHIN])
    problems: list[Problem] = []
    header, *rows = _rows(lines, start, separator, problems)
    try:
        if sum(map(bool, header.cells)) > MAX_COLUMNS:
            raise ValueError(f"the header has more than the limit of {MAX_COLUMNS} columns")
        columns = columns_of(header.cells)
    except ValueError as error:
        raise BadSpreadsheet([(header.line, str(error))]) from None
    above = text[: len(text) - len(body)] + "".join(lines[:start])
    return Table(codec, separator, above, header, columns, rows, problems)


def _find_header(lines: list[str]) -> tuple[int, str]:
    """The first row to name people and cards, or failing that, people and anything else."""
    stated = _SEPARATOR_LINE.match(lines[0]) if lines else None
    short = list(takewhile(lambda line: len(line) <= _LONGEST_HEADER, lines))
    candidates = []
    for start in range(len(short)):
        for separator in (stated[1] if stated else "") + _SEPARATORS:
            try:
                kinds = kinds_in(next(_split(short[start:], delimiter=separator))[:MAX_COLUMNS])
            except (csv.Error, ValueError):
                continue
            if kinds & _WHO and "cards" in kinds:
                return start, separator
            if kinds & _WHO and len(kinds) > 1:
                candidates.append((start, separator))
    if candidates:
        return candidates[0]
    if not any(line.strip() for line in lines):
        problem = "the file is empty; it needs a header with the columns name and cards"
    elif any("\0" in line for line in lines) or lines[0].startswith(("<", "{")):
        problem = f"this is not a CSV file; {SAVE_AS_CSV}"
    else:
        problem = (
            f"none of the first {_HEADER_WITHIN} lines is a header with the columns name and "
            "cards, separated by commas, semicolons or tabs"
        )
    raise BadSpreadsheet([(None, problem)])


def _rows(lines: list[str], start: int, separator: str, problems: list[Problem]) -> Iterator[Row]:
    reader = _split(lines[start:], delimiter=separator)
    while (first := start + reader.line_num) < len(lines):
        try:
            cells = next(reader)
        except csv.Error:
            problem = (
                "a cell that starts with a quote must end with one, have the quotes inside it "
                f"doubled, and like any cell hold at most {csv.field_size_limit():,} characters"
            )
            problems.append((first + 1, problem))
        else:
            yield Row(first + 1, "".join(lines[first : start + reader.line_num]), cells)
