"""Turns a table's rows into people: all of them, or none."""

import re
from collections.abc import Callable, Iterator
from copy import copy
from functools import lru_cache
from types import MappingProxyType

from ... import schema
from ...errors import Invalid
from ..people import FIELDS, parse_people
from .card_numbers import CardFormat
from .cells import FIELD_OF, Notation
from .dates import DateOrder
from .naming import GIVE_AN_ID, Directory
from .problems import BadSpreadsheet, quote
from .records import People, Record, says_something, shared_cards, tidy
from .table import Row, Table, read_table

MAX_PEOPLE = 100_000

_NOBODY: People = MappingProxyType({})
_ROUNDED = re.compile(r"[0-9][.,][0-9]+E\+[0-9]+")
_TOTAL = re.compile(r"(?:(?:grand.|sub)?totals?|sum|[合总小]计)[\W\d_]*", re.IGNORECASE)


class Imported(dict[str, Record]):
    """Tidy records that remember where they came from, for `changes` to tell."""

    def __init__(self) -> None:
        self.lines: dict[str, int] = {}
        self.ignored_columns: list[str] = []


def read_people(
    content: bytes | str,
    *,
    card_format: CardFormat | None = None,
    date_order: DateOrder | None = None,
    known: People = _NOBODY,
) -> Imported:
    """The people in a CSV file. Raises `BadSpreadsheet` with every bad row.

    Someone who is `known` keeps the fields that the file has no column for.
    """
    return people_in(read_table(content), Notation(card_format, date_order), known)


def people_in(table: Table, notation: Notation, known: People = _NOBODY) -> Imported:
    rows = [row for row in table.rows if not _is_blank(row, table) or _misshapen(row, table)]
    if len(rows) > MAX_PEOPLE:
        raise BadSpreadsheet([(None, f"the file has more than the limit of {MAX_PEOPLE:,} people")])
    people, directory, problems = Imported(), Directory(known), list(table.problems)
    filled = {FIELD_OF.get(kind, kind) for kind in table.columns}
    # Dates and groups repeat from row to row.
    read = lru_cache(10_000)(notation.read)
    for row in rows:
        try:
            if problem := _misshapen(row, table):
                raise ValueError(problem)
            given, bad_cells = _read_row(row, table, read)
            problems += [(row.line, problem) for problem in bad_cells]
            person_id = _identify(given, directory)
            if person_id in people:
                raise ValueError(
                    f"the id {person_id} is also that of line {people.lines[person_id]}; put one "
                    f"person's cards in one row, or for someone else {GIVE_AN_ID}"
                )
            if person_id not in known and "cards" not in filled:
                raise ValueError(f"{person_id} is new, but the file has no column named cards")
            if person_id not in known and _TOTAL.fullmatch(person_id) and not given.get("cards"):
                raise ValueError("this looks like a row of totals, not a person; delete it")
            kept = {k: v for k, v in (known.get(person_id) or {}).items() if k not in filled}
            people[person_id] = {**given, **tidy(person_id, kept)} if kept else given
            people.lines[person_id] = row.line
            _check_window(people[person_id].get("valid_from"), people[person_id].get("valid_until"))
        except ValueError as error:
            problems.append((row.line, str(error)))
    if problems := [*problems, *shared_cards(people, people.lines)]:
        raise BadSpreadsheet(problems)
    people.ignored_columns = list(_ignored_columns(table))
    return people


def _misshapen(row: Row, table: Table) -> str | None:
    if len(row.cells) == 1 and row.cells[0].strip():
        return f"the row has no {table.separator!r} between cells, as the header has"
    if "".join(row.cells[len(table.header.cells) :]).strip():
        return (
            "the row has more cells than the header; "
            f"put a cell that contains {table.separator!r} in double quotes"
        )
    return None


def _is_blank(row: Row, table: Table) -> bool:
    """Also a row with only a running number or a note, in a column that is ignored."""
    cells = row.cells
    return not any(
        cells[index].strip()
        for indexes in table.columns.values()
        for index in indexes
        if index < len(cells)
    )


def _read_row(row: Row, table: Table, read: Callable[..., object]) -> tuple[Record, list[str]]:
    given: Record = {}
    problems = []
    cells = row.cells
    for kind, indexes in table.columns.items():
        try:
            value = read(kind, tuple(cells[i] for i in indexes if i < len(cells)) or ("",))
        except ValueError as error:
            problems.append(f"{kind}: {error}")
        else:
            if says_something(value):
                given["disabled" if value is True else kind] = copy(value)
    if parts := [given.pop(part) for part in ("first_name", "last_name") if part in given]:
        given["name"] = " ".join(parts)
    if "id" in given and _ROUNDED.fullmatch(typed := cells[table.columns["id"][0]]):
        problems.append(f"id: {quote(typed)} was rounded by a spreadsheet; enter it again as text")
    return given, problems


def _identify(given: Record, directory: Directory) -> str:
    """Takes the id out of a row's fields, or finds one."""
    try:
        name = schema.validate(FIELDS["name"], given.get("name", ""), ("name",))
        if "id" in given:
            return schema.validate(schema.identifier, given.pop("id"), ("id",))
    except Invalid as error:
        raise ValueError(error) from None
    if not name:
        raise ValueError("the row has neither a name nor an id")
    return directory.id_of(name)


@lru_cache(2000)
def _check_window(start: str | None, end: str | None) -> None:
    if start and end:
        try:
            schema.validate(parse_people, {"row": {"valid_from": start, "valid_until": end}})
        except Invalid as error:
            raise ValueError(f"{error.place[-1]}: {error.problem}") from None


def _ignored_columns(table: Table) -> Iterator[str]:
    used = {index for indexes in table.columns.values() for index in indexes}
    filled = {index for row in table.rows for index, cell in enumerate(row.cells) if cell.strip()}
    for index, heading in enumerate(table.header.cells):
        if index not in used and (heading.strip() or index in filled):
            yield heading.strip() or f"column {index + 1}"
