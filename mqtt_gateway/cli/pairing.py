"""`tapgate pair` and `unpair`."""

from pathlib import Path

import typer

from tapgate.actions.action import Result

from ..last_good import load_or_recall
from ..pairing import while_stopped
from .gateway import File
from .options import Json
from .output import show
from .running import run
from .site_actions import ask_gateway


async def _perform(command: str, file: Path) -> Result:
    if (result := await ask_gateway(file, command, {})) is not None:
        return result
    config, _ = load_or_recall(file)
    return await while_stopped(command, config)


def pair(file: File, as_json: Json = False) -> None:
    """Print a code that pairs this gateway with Home Assistant, once."""
    result = run(_perform("pair", file), stopped_code=130)
    if as_json:
        show(result, as_json)
        return
    typer.echo(result["code"])
    typer.echo(
        "Enter this code in Home Assistant, where Tapgate has discovered the gateway. From then "
        "on its doors go by Home Assistant's people and rules, and no longer by this file's.",
        err=True,
    )


def unpair(file: File) -> None:
    """Forget Home Assistant's key and policy, and go by this file's people and rules again."""
    show(run(_perform("unpair", file), stopped_code=130), False)
