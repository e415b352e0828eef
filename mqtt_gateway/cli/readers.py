"""`tapgate scan`."""

import asyncio
import json
from contextlib import suppress
from typing import Annotated

import typer

from tapgate.errors import CardError
from tapgate.readers.config import ReaderConfig
from tapgate.readers.reader import CardArrived, connected
from tapgate.site import Scan, local_now

from .options import Address, Baud, Json, Model, Port, reader_config
from .running import run, start_logging


def scan(
    port: Port,
    model: Model,
    baud: Baud = None,
    address: Address = None,
    count: Annotated[int | None, typer.Option(min=1, help="Stop after so many cards.")] = None,
    as_json: Json = False,
) -> None:
    """Print each card that is presented, starting with one that already lies there."""
    run(_scan(reader_config(port=port, model=model, baud=baud, address=address), count, as_json))


async def _scan(config: ReaderConfig, count: int | None, as_json: bool) -> None:
    async with connected(config) as reader:
        start_logging()
        taps: asyncio.Queue[CardArrived] = asyncio.Queue()
        reader.events.subscribe(
            lambda e: taps.put_nowait(e) if isinstance(e, CardArrived) else None
        )
        typer.echo(f"Scanning on the {reader.driver.name}. Ctrl-C stops.", err=True)
        if reader.present:
            with suppress(CardError):
                async with reader.sitting() as sitting:
                    taps.put_nowait(CardArrived(reader.id, sitting.card))
        while count != 0:
            fields = Scan(reader.id, (await taps.get()).card, local_now()).describe()
            note = "  (random: it changes at each tap)" if fields.get("random_uid") else ""
            line = f"{fields['time'][11:19]}  {fields['uid']}  {fields['card_type']}{note}"
            typer.echo(json.dumps(fields) if as_json else line)
            count = count and count - 1
