"""`tapgate init`."""

import asyncio
import os
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import serialx
import typer

from tapgate import schema
from tapgate.errors import TapgateError
from tapgate.files import BadFile, FileExists, check_writable
from tapgate.fleet import topics
from tapgate.links.link import shown
from tapgate.links.ports import stable_path
from tapgate.readers.config import ReaderConfig

from ..broker_settings import host
from ..config import default_id
from ..first_file import first_file
from ..state_dir import state_home
from .options import reader_config
from .readers import probe_port
from .running import run


class AlreadyThere(BadFile):
    template = "{path} exists, and init never replaces a file. Edit it, or name another."


def init(
    file: Annotated[Path, typer.Argument(help="The file to write.")] = Path("gateway.yaml"),
    port: Annotated[
        list[str] | None,
        typer.Option(help="Probe this port or address, in place of every serial port. Repeatable."),
    ] = None,
    gateway_id: Annotated[
        str | None, typer.Option("--id", help="The gateway's id. By default, the host's name.")
    ] = None,
    broker: Annotated[str | None, typer.Option(help="The MQTT broker's host.")] = None,
) -> None:
    """Probe the ports, and write a first file for a gateway. It never replaces one."""
    name = schema.validate(
        topics.level, default_id() if gateway_id is None else gateway_id, ("id",)
    )
    broker = broker and schema.validate(host, broker, ("broker",))
    try:
        check_writable(file)
    except FileExists:
        raise AlreadyThere(path=file) from None
    ports: list[str] = []
    for given in port or sorted(info.device for info in serialx.list_serial_ports()):
        ports.append(stable_path(reader_config(port=given).port, ports))
    readers = run(_find(list(dict.fromkeys(ports))), stopped_code=130)
    _create(file, first_file(name, (state_home() / name).absolute(), broker, readers))
    todo = "a door" if readers else "a reader, since none answered, and a door"
    typer.echo(f"Wrote {file}. Add {todo}, and then start it with `tapgate run {file}`.")


async def _find(ports: list[str]) -> list[ReaderConfig]:
    async def find(config: ReaderConfig) -> ReaderConfig | None:
        try:
            found = await probe_port(config)
        except TapgateError as cause:
            typer.echo(f"Skipped: {cause}", err=True)
            return None
        typer.echo(f"Found a {found.info.name} on {shown(config.port)}.")
        return replace(config, model=found.driver.model)

    return list(filter(None, await asyncio.gather(*(find(ReaderConfig(at)) for at in ports))))


def _create(path: Path, text: str) -> None:
    """Private, since keys and passwords will be added. Exclusive, since probing took a while."""
    try:
        handle = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
        try:
            with os.fdopen(handle, "w", encoding="utf-8") as file:
                file.write(text)
        except BaseException:
            path.unlink()
            raise
    except FileExistsError:
        raise AlreadyThere(path=path) from None
    except OSError as error:
        raise BadFile(path=path, problem=f"cannot be written: {error.strerror}") from None
