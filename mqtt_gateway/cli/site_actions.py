"""Running an action on a gateway's site: in the gateway if it runs, or else from its files."""

import getpass
import sys
from collections.abc import AsyncIterator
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

    async def ask(folders: list[Path]) -> Result | None:
        for folder in folders if action is not EXPORT else ():
            if response := await control.ask(folder, file, _who(), action.name, fields):
                return response
        return None

    # Before the file is read, since this shell may not have the secrets that it names.
    if response := await ask(likely_state_dirs(file)):
        return _result_of(response)
    config, mistake = load_or_recall(file)
    if response := await ask([config.state_dir]):
        return _result_of(response)
    if not action.only_asks:
        raise NotRunning(path=file)
    _warn(mistake and BadEdit(mistake=mistake))
    if action is EXPORT:
        await _print_log(config, fields)
        return None
    async with _looking_at(config) as call:
        return await action.run(call, fields)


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
    site = Gateway(config).site
    with left_as_it_is(config.state_dir):
        try:
            await site.look(config.policy)
            yield Call(site, Channel.SHELL, _who())
        finally:
            await site.journal.close()


def _who() -> str:
    with suppress(KeyError, OSError):
        return f"shell:{getpass.getuser()}"
    return "shell"
