"""Writes people as a new CSV file, or into the user's own."""

import csv
import io
from collections.abc import Iterable
from contextlib import suppress

from ..people import FIELDS
from .card_numbers import CardFormat
from .cells import FIELD_OF, Notation
from .dates import DateOrder
from .encoding import decode
from .naming import id_from
from .problems import BadSpreadsheet
from .reading import people_in
from .records import People, Record, differences, tidy
from .table import BOM, Table, read_table

_CRLF = "\r\n"
_COLUMNS = ("id", *FIELDS)


def write_people(people: People) -> str:
    """To be saved as UTF-8. It starts with a byte-order mark, without which Excel guesses."""
    notation = Notation()
    lines = [_join(_COLUMNS, ",")]
    for person_id, raw in people.items():
        record = {"id": person_id, **tidy(person_id, raw)}
        lines.append(_join((notation.write(kind, record.get(kind))[0] for kind in _COLUMNS), ","))
    return BOM + _CRLF.join(lines) + _CRLF


def rewrite(
    content: bytes,
    people: People,
    *,
    card_format: CardFormat | None = None,
    date_order: DateOrder | None = None,
) -> bytes:
    """Edit a file as little as it takes for `read_people`, with these options, to give `people`.

    Raises `BadSpreadsheet` if the file cannot be read, before the edit or after it.
    """
    table, notation = read_table(content), Notation(card_format, date_order)
    before = people_in(table, notation)
    after = {
        person_id: before[person_id] if before.get(person_id, ()) == raw else tidy(person_id, raw)
        for person_id, raw in people.items()
    }
    ids = {line: person_id for person_id, line in before.lines.items()}
    editor = _Editor(table, notation)
    lines = []
    for row in table.rows:
        if (person_id := ids.get(row.line)) is None:
            lines.append(row.text)
        elif person_id in after:
            fields = differences(person_id, before[person_id], after[person_id])
            edited = fields and editor.row(row.cells, person_id, after[person_id], fields)
            lines.append(edited + _line_end(row.text) if edited else row.text)
    newline = _line_end(table.header.text) or _CRLF
    for person_id, record in after.items():
        if person_id not in before:
            lines.append(editor.row([], person_id, record, [*record, "disabled"]) + newline)
    *upper, last = editor.header(), *lines
    ended = (line if _line_end(line) else line + newline for line in upper)
    result = _encode(table.above + "".join(ended) + last, table.codec)
    people_in(read_table(result), notation)
    return result


class _Editor:
    """Writes fields into a table's rows, and adds the columns that this takes."""

    def __init__(self, table: Table, notation: Notation) -> None:
        self._table = table
        self._notation = notation
        self._columns = dict(table.columns)
        self._headings = list(table.header.cells)

    def header(self) -> str:
        text, added = self._table.header.text, self._headings[len(self._table.header.cells) :]
        return self._table.separator.join([text.rstrip(_CRLF), *added]) + _line_end(text)

    def row(self, old: list[str], person_id: str, record: Record, fields: list[str]) -> str:
        cells = dict(enumerate(old))
        values = {field: record.get(field) for field in fields}
        is_new = not old and "id" in self._columns
        if is_new or id_from(record.get("name", "")) != person_id:
            values["id"] = person_id
        for field, value in values.items():
            for kind, part in self._spread(field, value).items():
                indexes = self._columns[kind]
                written = self._notation.write(kind, part, len(indexes))
                cells.update(zip(indexes, written, strict=True))
        return _join((cells.get(i, "") for i in range(len(self._headings))), self._table.separator)

    def _spread(self, field: str, value: object) -> dict[str, object]:
        """What goes into each kind of column that holds this field."""
        kinds = [kind for kind in self._columns if FIELD_OF.get(kind, kind) == field]
        if len(kinds) > 1:
            first, _, last = str(value or "").rpartition(" ")
            first, last = (first, last) if first and last else (str(value or ""), "")
            return {"first_name": first, "last_name": last}
        if not kinds and value is not None:
            self._columns[field] = [len(self._headings)]
            self._headings.append(field)
            kinds = [field]
        return dict.fromkeys(kinds, value)


def _join(cells: Iterable[str], separator: str) -> str:
    out = io.StringIO()
    # The writer quotes a line break only if it is part of its own line end.
    csv.writer(out, delimiter=separator, lineterminator=_CRLF).writerow(cells)
    return out.getvalue().removesuffix(_CRLF)


def _line_end(text: str) -> str:
    return text[len(text.rstrip(_CRLF)) :]


def _encode(text: str, codec: str) -> bytes:
    """A code page that lacks a character, or would no longer be recognised, gives way to UTF-8."""
    with suppress(UnicodeEncodeError, BadSpreadsheet):
        if decode(content := text.encode(codec))[0] == text:
            return content
    return (BOM + text.lstrip(BOM)).encode()
