"""The options by which a command finds its reader."""

from typing import Annotated

import typer

from tapgate import schema
from tapgate.readers.config import ReaderConfig
from tapgate.readers.models import MODEL_NAMES, parse_reader

_PANEL = "Reader"

Port = Annotated[
    str,
    typer.Option(
        help="A serial device, or an address like socket://HOST:PORT.", rich_help_panel=_PANEL
    ),
]
Model = Annotated[
    str, typer.Option(help=f"One of {', '.join(MODEL_NAMES)}.", rich_help_panel=_PANEL)
]
Baud = Annotated[
    int | None,
    typer.Option(help="By default, each of the model's rates is tried.", rich_help_panel=_PANEL),
]
Address = Annotated[
    int | None, typer.Option(help="A MUT100's address, if it is not 1.", rich_help_panel=_PANEL)
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, for programs.")]


def reader_config(**options: object) -> ReaderConfig:
    return schema.validate(parse_reader, options)
