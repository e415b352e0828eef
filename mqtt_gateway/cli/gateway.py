"""`tapgate run` and `check`."""

import logging
from pathlib import Path
from typing import Annotated

import typer

from ..config import Config, load_config
from ..gateway import run_gateway
from .running import forever, run, start_logging

File = Annotated[Path, typer.Argument(help="The gateway's YAML file.")]


def load(file: Path) -> Config:
    config = load_config(file)
    for warning in config.warnings:
        typer.echo(f"Warning: {warning}", err=True)
    return config


def run_command(
    file: File, debug: Annotated[bool, typer.Option("--debug", help="Log in detail.")] = False
) -> None:
    """Run the gateway until it is stopped."""
    config = load(file)
    start_logging(logging.DEBUG if debug else logging.INFO)

    async def serve() -> None:
        async with run_gateway(config):
            await forever()

    run(serve())


def check(file: File) -> None:
    """Check a gateway's file, without touching a reader or the broker."""
    config = load(file)
    policy = config.policy
    typer.echo(
        f"{file} is good. Readers: {len(config.readers)}, doors: {len(policy.doors)}, "
        f"people: {len(policy.people)}, rules: {len(policy.rules)}."
    )
