"""The result of `inspect_card`, drawn for people. Colour only repeats what the words say."""

from collections.abc import Mapping
from itertools import groupby
from typing import TYPE_CHECKING, Any

import typer

from .output import plain_table, print_table, show

if TYPE_CHECKING:
    from rich.table import Table

Json = Mapping[str, Any]

_BLOCKS = {
    "manufacturer": ("U", "magenta"),
    "data": ("D", "cyan"),
    "value": ("V", "green"),
    "trailer": ("T", "yellow"),
    "empty": (".", "dim"),
    "unread": ("?", "red"),
}
_LEGEND = """\
Blocks: U UID, D data, V value, . empty, T trailer, ? unread.
Rights: the keys that may, or - for none; with /, block by block."""
_RIGHTS = {"read": "read", "write": "write", "increment": "add", "decrement": "take"}
_WHO = {"AB": "green", "A": "cyan", "B": "blue", "": "red"}
_PAGES = {"uid": "magenta", "data": "cyan"}


def show_card(result: Json, as_json: bool) -> None:
    if as_json:
        show(result, as_json)
        return
    facts = {name: result.get(name) for name in ("card_type", "atqa", "sak", "uid")}
    spellings = {f"  {name}": spelled for name, spelled in result["uid_spellings"].items()}
    changing = {name: True for name in ("random_uid", "maybe_random_uid") if result.get(name)}
    show(facts | spellings | changing, as_json)
    if "sectors" in result:
        typer.echo()
        print_table(_sector_map(result["sectors"]))
        typer.echo(f"\n{_LEGEND}")
    if "pages" in result:
        typer.echo()
        print_table(_page_map(result["pages"]))
    if "note" in result:
        typer.echo(f"\n{result['note']}")


def _sector_map(sectors: list[Json]) -> "Table":
    from rich.text import Text

    def who(blocks: list[Json], right: str) -> Text:
        """Once if the blocks agree, or else for each."""
        each = [block["rights"][right] for block in blocks]
        if len(set(each)) == 1:
            each = each[:1]
        elif len(each) > 3:  # A large sector has its rights in groups of five.
            each = each[::5]
        return Text("/").join(Text(keys or "-", _WHO[keys]) for keys in each)

    table = plain_table("sector", "blocks", *_RIGHTS.values(), "rekey", "key A", "key B", "access")
    # So that it fits 80 columns, with a large sector on two lines.
    table.padding, table.columns[1].max_width = (0, 0, 0, 0), 8
    for sector in sectors:
        blocks = sector["blocks"]
        cells = [Text(str(sector["sector"])), Text.assemble(*map(_symbol, blocks))]
        if sector["access_bits"]:
            *data, trailer = blocks
            data = [block for block in data if block["kind"] != "manufacturer"]
            cells += [who(data, right) for right in _RIGHTS] + [who([trailer], "write_keys")]
            readable = "readable" if trailer["rights"]["read_key_b"] else None
            for name in (sector["key_a"], sector["key_b"] or readable):
                cells.append(Text(name or "?", "" if name else "red"))
            access = Text(sector["access"] or sector["access_bits"])
            cells.append(access + Text(" frozen", "red") if sector["frozen"] else access)
        table.add_row(*cells)
    return table


def _symbol(block: Json) -> tuple[str, str]:
    if block["data"] is None:
        return _BLOCKS["unread"]
    return _BLOCKS["empty" if block["kind"] == "data" and _is_zeros(block) else block["kind"]]


def _is_zeros(row: Json) -> bool:
    return set(row["data"] or "?") == {"0"}


def _page_map(pages: list[Json]) -> "Table":
    from rich.text import Text

    table = plain_table("pages", "kind", "data")
    for (kind, data), alike in groupby(pages, key=lambda page: (page["kind"], page["data"])):
        first, *others = (page["page"] for page in alike)
        table.add_row(
            f"{first}-{others[-1]}" if others else str(first),
            Text(kind.replace("_", "-"), _PAGES.get(kind, "yellow")),
            Text(data or "unread", "" if data else "red"),
        )
    return table
