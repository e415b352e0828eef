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

from .. import control
from ..config import Config
from ..gateway import Gateway
from ..last_good import load_or_recall


async def perform_on_site(action: Action, file: Path, fields: dict[str, Any]) -> Result | None:
    """None if the result has been printed already."""
    config, mistake = load_or_recall(file)
    if mistake:
        print(f"Warning: going by the last good policy. {mistake}", file=sys.stderr)
    if action is EXPORT:
        await _print_log(config, fields)
        return None
    try:
        return await control.ask(config.state_dir, file, _who(), action.name, fields)
    except control.NotRunning:
        if not action.only_asks:
            raise
    async with _looking_at(config) as call:
        return await action.run(call, fields)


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
    await site.look(config.policy)
    try:
        yield Call(site, Channel.SHELL, _who())
    finally:
        await site.journal.close()


def _who() -> str:
    with suppress(KeyError, OSError):
        return f"shell:{getpass.getuser()}"
    return "shell"
