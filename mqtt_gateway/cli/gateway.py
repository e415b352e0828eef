"""`tapgate run` and `check`."""

from pathlib import Path
from typing import Annotated

import typer

from ..config import load_config
from .serving import serve, warn

File = Annotated[Path, typer.Argument(help="The gateway's YAML file.")]


def run_command(
    file: File, debug: Annotated[bool, typer.Option("--debug", help="Log in detail.")] = False
) -> None:
    """Run the gateway until it is stopped. It reloads its file when that changes, or on SIGHUP."""
    serve(file, debug=debug)


def check(file: File) -> None:
    """Check a gateway's file, without touching a reader or the broker."""
    config = load_config(file)
    warn(config)
    policy = config.policy
    typer.echo(
        f"{file} is good. Readers: {len(config.readers)}, doors: {len(policy.doors)}, "
        f"people: {len(policy.people)}, rules: {len(policy.rules)}."
    )
