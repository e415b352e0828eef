"""Running an action on a gateway's site: in the gateway if it runs, or else from its files."""

import getpass
import sys
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from typing import Any

from tapgate.access import log_export
from tapgate.actions.action import Action, Call, Channel, Result
from tapgate.actions.log import EXPORT, query_of
from tapgate.errors import TapgateError

from .. import control
from ..config import Config
from ..file_keeper import BadEdit
from ..gateway import Gateway
from ..last_good import load_or_recall
from ..state_dir import left_as_it_is, likely_state_dirs


class NotRunning(TapgateError):
    code = "not_running"
    template = (
        "This command needs the gateway, and none is running from {path}. Start it with "
        "`tapgate run {path}`. If it runs as another user, run this command as that user."
    )


class Relayed(TapgateError):
    """An error that the gateway answered with."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(problem=message)
        vars(self)["code"] = code


async def perform_on_site(action: Action, file: Path, fields: dict[str, Any]) -> Result | None:
    """None if the result has been printed already."""
    if (
        action is not EXPORT
        and (result := await ask_gateway(file, action.name, fields)) is not None
    ):
        return result
    config, mistake = load_or_recall(file)
    if not action.only_asks:
        raise NotRunning(path=file)
    _warn(mistake and BadEdit(mistake=mistake))
    if action is EXPORT:
        await _print_log(config, fields)
        return None
    async with _looking_at(config) as call:
        return await action.run(call, fields)


async def ask_gateway(file: Path, command: str, fields: dict[str, Any]) -> Result | None:
    """None if no gateway is running from this file."""

    def folders() -> Iterator[Path]:
        # Before the file is read, since this shell may not have the secrets that it names.
        yield from likely_state_dirs(file)
        yield load_or_recall(file)[0].state_dir

    for folder in folders():
        if response := await control.ask(folder, file, _who(), command, fields):
            return _result_of(response)
    return None


def _result_of(response: Result) -> Result:
    _warn(response["warning"])
    if not response["ok"]:
        raise Relayed(**response["error"])
    result: Result = response["result"]
    return result


def _warn(warning: object) -> None:
    if warning:
        print(f"Warning: {warning}", file=sys.stderr)


async def _print_log(config: Config, fields: dict[str, Any]) -> None:
    """Piece by piece, since a log may be larger than the memory."""
    async with _looking_at(config) as call:
        values = EXPORT.parse(call, fields)
        form = values.pop("format")
        async for piece in log_export.export(call.site.audit, query_of(call.site, **values), form):
            sys.stdout.buffer.write(piece.encode())


@asynccontextmanager
async def _looking_at(config: Config) -> AsyncIterator[Call]:
    gateway = Gateway(config)
    with left_as_it_is(config.state_dir):
        try:
            await gateway.look()
            yield Call(gateway.site, Channel.SHELL, _who())
        finally:
            await gateway.site.journal.close()


def _who() -> str:
    with suppress(KeyError, OSError):
        return f"shell:{getpass.getuser()}"
    return "shell"
