"""Printing a result: as JSON for programs, or as lines and tables for people."""

import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import typer

if TYPE_CHECKING:
    from rich.table import Table


def show(result: Mapping[str, Any], as_json: bool) -> None:
    if as_json:
        typer.echo(json.dumps(result))
        return
    if result.keys() == {"content"}:
        typer.echo(result["content"].encode(), nl=False)
        return
    for name, value in result.items():
        if isinstance(value, list) and value and all(isinstance(row, dict) for row in value):
            _table(value)
        elif value is not None:
            typer.echo(f"{name}: {cell(value)}")
    if all(value is None for value in result.values()):
        typer.echo("Done.")


def cell(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{name}={cell(part) or '-'}" for name, part in value.items())
    if isinstance(value, list):
        return ", ".join(map(cell, value)) or "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    # Text from a card must not reach the terminal as control sequences.
    text = "" if value is None else str(value)
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def _table(rows: list[dict[str, Any]]) -> None:
    from rich.text import Text

    names = list(dict.fromkeys(name for row in rows for name in row))
    table = plain_table(*(name.replace("_", " ") for name in names))
    for row in rows:
        table.add_row(*(Text(cell(row.get(name))) for name in names))
    print_table(table)


def plain_table(*headings: str) -> "Table":
    from rich import box
    from rich.table import Column, Table

    columns = (Column(heading, overflow="fold") for heading in headings)
    return Table(*columns, box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)


def print_table(table: "Table") -> None:
    from rich.console import Console

    console = Console()
    if not console.is_terminal:
        console.width = 1000  # One row to a line, for grep.
    console.print(table)
