"""`tapgate dump` and `restore`. They are not actions, since keys pass through their files."""

from collections.abc import AsyncIterator, Iterable, Iterator
from contextlib import asynccontextmanager, contextmanager
from itertools import groupby
from pathlib import Path
from typing import Annotated

import typer

from tapgate import schema
from tapgate.actions.fields import MAX_KEYS, UID, WAIT, Several
from tapgate.cards.classic.layout import SECTOR_COUNTS, is_trailer, sector_of, trailer_of
from tapgate.cards.identity import Uid
from tapgate.cards.keys import Key, Keyring, KeyType
from tapgate.cards.sitting import Sitting
from tapgate.dumps.dump import Dump, is_blank
from tapgate.dumps.files import SUFFIXES, check_name, load_dump, marks_unknown, save_dump
from tapgate.dumps.reading import Progress, read_card
from tapgate.dumps.report import Report, Skip
from tapgate.dumps.restoring import check_dump, restore
from tapgate.errors import TapgateError, WriteUnconfirmed
from tapgate.files import check_writable
from tapgate.readers.config import AUTO, ReaderConfig
from tapgate.readers.reader import connected

from .options import Address, Baud, Json, Model, Port, reader_config
from .output import show
from .running import run

File = Annotated[
    Path, typer.Argument(help=f"Its name tells the format: {', '.join(SUFFIXES)}.", readable=False)
]
Keys = Annotated[
    list[str] | None,
    typer.Option(
        "--key",
        metavar="KEY",
        help="A key in hex, to try besides factory, mad and ndef. Repeat it.",
    ),
]
OnlyUid = Annotated[str | None, typer.Option("--uid", help=UID.description)]
Wait = Annotated[str, typer.Option(help=WAIT.description, metavar="NUMBER")]

_CARD_OPTIONS = schema.section(
    {"wait": schema.number(0, 300)},
    {"key": Several(Keyring().named_or_hex, MAX_KEYS), "uid": Uid.parse},
)


def dump_command(
    file: File,
    port: Port,
    key: Keys = None,
    uid: OnlyUid = None,
    wait: Wait = "0",
    yes: Annotated[bool, typer.Option("--yes", help="Replace the file if it exists.")] = False,
    model: Model = AUTO,
    baud: Baud = None,
    address: Address = None,
    as_json: Json = False,
) -> None:
    """Save a MIFARE Classic, Ultralight or NTAG card to a file that only you can read."""
    config = reader_config(port=port, model=model, baud=baud, address=address)
    card = _CardOptions(config, key, uid, wait)
    check_name(file)
    check_writable(file, replace=yes)

    async def read() -> Dump:
        async with card.sitting() as sitting:
            with _bar("Reading") as progress:
                return await read_card(sitting, card.keys, progress)

    dump = run(read(), stopped_code=130)
    save_dump(dump, file, replace=yes)
    gaps = _gaps(dump)
    result = {"uid": str(dump.card.uid), "card_type": dump.card.type.value, "file": str(file)}
    if as_json:
        show({**result, "complete": dump.is_complete, **gaps}, as_json)
    else:
        show(result | {name: _spans(found) for name, found in gaps.items() if found}, as_json)
    if dump.is_classic and not dump.is_complete:
        typer.echo("Not all of the card could be read. Add its other keys with --key.", err=True)
    if not (dump.is_complete or marks_unknown(file)):
        typer.echo("This format has zeros for what is unknown; .nfc and .json mark it.", err=True)


def restore_command(
    file: File,
    port: Port,
    key: Keys = None,
    uid: OnlyUid = None,
    wait: Wait = "0",
    yes: Annotated[
        bool, typer.Option("--yes", help="Also write access bits that freeze a sector for good.")
    ] = False,
    model: Model = AUTO,
    baud: Baud = None,
    address: Address = None,
    as_json: Json = False,
) -> None:
    """Write a dump to a card: data first, keys last, and never the UID."""
    config = reader_config(port=port, model=model, baud=baud, address=address)
    card = _CardOptions(config, key, uid, wait)
    dump = load_dump(file)
    check_dump(dump)
    report = Report()

    async def write() -> Uid:
        async with card.sitting() as sitting:
            with _bar("Restoring") as progress:
                await restore(sitting, dump, card.keys, report, confirm=yes, progress=progress)
            return sitting.card.uid

    unit = "blocks" if dump.is_classic else "pages"
    try:
        written_to = run(write(), stopped_code=130)
    except (TapgateError, typer.Exit) as stop:
        if report.written or isinstance(stop, WriteUnconfirmed | typer.Exit):
            typer.echo(
                f"Stopped with {len(report.written)} {unit} written. "
                "The same command finishes the restore.",
                err=True,
            )
        raise
    _show_report(written_to, report, unit, as_json)
    if not report.is_complete:
        typer.echo("Error (incomplete): The card lacks part of the dump.", err=True)
        raise typer.Exit(1)


class _CardOptions:
    """Checked before the port is touched."""

    def __init__(
        self, config: ReaderConfig, keys: list[str] | None, uid: str | None, wait: str
    ) -> None:
        self._config = config
        self._given = schema.validate(
            _CARD_OPTIONS, {"key": keys or None, "uid": uid, "wait": wait}
        )
        self.keys: tuple[Key, ...] = self._given.get("key", ())

    @asynccontextmanager
    async def sitting(self) -> AsyncIterator[Sitting]:
        async with (
            connected(self._config) as reader,
            reader.sitting(self._given.get("uid"), self._given["wait"]) as sitting,
        ):
            yield sitting


@contextmanager
def _bar(title: str) -> Iterator[Progress]:
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True)
    columns = (title, progress.BarColumn(), progress.MofNCompleteColumn())
    with progress.Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _gaps(dump: Dump) -> dict[str, list[int]]:
    unknown = [n for n, row in enumerate(dump.rows) if None in row]
    if not dump.is_classic:
        return {"unknown_pages": unknown}
    sectors = range(SECTOR_COUNTS[dump.card.type])
    shut = [n for n in sectors if is_blank(dump.rows[trailer_of(n)])]
    return {
        "unknown_sectors": shut,
        "unknown_blocks": [n for n in unknown if sector_of(n) not in shut and not is_trailer(n)],
        **{
            f"sectors_without_key_{key_type.lower()}": [
                n for n in sectors if n not in shut and dump.key(n, key_type) is None
            ]
            for key_type in KeyType
        },
    }


def _show_report(uid: Uid, report: Report, unit: str, as_json: bool) -> None:
    def numbers(found: Iterable[int]) -> object:
        return sorted(found) if as_json else _spans(found) or "none"

    skipped = [
        {unit: numbers(found), "code": skip.name.lower(), "reason": skip.value}
        if as_json
        else {f"skipped {unit}": numbers(found), "reason": skip.value}
        for skip in Skip
        if (found := [n for n, why in report.skipped.items() if why is skip])
    ]
    result = {
        "uid": str(uid),
        "complete": report.is_complete,
        "written": numbers(report.written),
        "unchanged": numbers(report.unchanged),
        "skipped": skipped,
    }
    show(result, as_json)


def _spans(numbers: Iterable[int]) -> str:
    """As in `1-3, 7`."""
    runs = groupby(enumerate(sorted(numbers)), key=lambda pair: pair[1] - pair[0])
    spans = ([number for _, number in run] for _, run in runs)
    return ", ".join(f"{span[0]}-{span[-1]}" if span[1:] else str(span[0]) for span in spans)
