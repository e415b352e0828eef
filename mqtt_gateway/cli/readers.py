"""`tapgate probe` and `scan`."""

import asyncio
import json
from contextlib import suppress
from datetime import datetime
from typing import Annotated

import typer

from tapgate.cards.identity import Family
from tapgate.errors import CardError
from tapgate.links.link import shown
from tapgate.links.ports import stable_path
from tapgate.readers.config import AUTO, ReaderConfig, ScanMode
from tapgate.readers.line import Line
from tapgate.readers.probe import Found, probe
from tapgate.readers.reader import CardArrived, connected
from tapgate.site import Scan

from .options import Address, Baud, Json, Model, Port, reader_config
from .output import show
from .running import run, start_logging


def probe_command(
    port: Annotated[str, typer.Argument(help="A serial device, or an address.")],
    address: Address = None,
    as_json: Json = False,
) -> None:
    """Find out which reader is on a port, and at which baud rate. Changes nothing in it."""
    found = run(probe_port(reader_config(port=port, address=address)), stopped_code=130)
    info = found.info
    result = {
        "model": found.driver.model,
        "baud": found.baud,
        "name": info.name,
        "firmware": info.firmware,
        "port": shown(stable_path(port)),
    }
    show(result, as_json)


async def probe_port(config: ReaderConfig) -> Found:
    line = Line(config.port)
    try:
        return await probe(line, config)
    finally:
        await line.close()


def scan(
    port: Port,
    model: Model = AUTO,
    baud: Baud = None,
    address: Address = None,
    family: Annotated[
        list[str] | None,
        typer.Option(help=f"Scan for these in place of type A: {', '.join(Family)}."),
    ] = None,
    scan_mode: Annotated[str | None, typer.Option(help=f"One of {', '.join(ScanMode)}.")] = None,
    count: Annotated[int | None, typer.Option(min=1, help="Stop after so many cards.")] = None,
    as_json: Json = False,
) -> None:
    """Print each card that is presented, starting with one that already lies there."""
    config = reader_config(
        port=port, model=model, baud=baud, address=address, families=family, scan_mode=scan_mode
    )
    run(_scan(config, count, as_json))


async def _scan(config: ReaderConfig, count: int | None, as_json: bool) -> None:
    async with connected(config) as reader:
        start_logging()
        taps: asyncio.Queue[CardArrived] = asyncio.Queue()
        reader.events.subscribe(
            lambda e: taps.put_nowait(e) if isinstance(e, CardArrived) else None
        )
        typer.echo(f"Scanning on {shown(config.port)}. Ctrl-C stops.", err=True)
        if reader.present:
            with suppress(CardError):
                async with reader.sitting(families=config.families) as sitting:
                    taps.put_nowait(CardArrived(reader.id, sitting.card))
        while count != 0:
            card = (await taps.get()).card
            fields = Scan(reader.id, card, datetime.now().astimezone()).describe()
            note = "  (this UID may change at each tap)" if card.uid_may_change else ""
            line = f"{fields['time'][11:19]}  {fields['uid']}  {fields['card_type']}{note}"
            typer.echo(json.dumps(fields) if as_json else line)
            count = count and count - 1
