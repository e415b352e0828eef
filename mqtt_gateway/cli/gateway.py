"""`tapgate run` and `check`."""

import asyncio
import logging
import signal
from pathlib import Path
from typing import Annotated

import typer

from ..config import Config, load_config
from ..gateway import run_gateway
from ..last_good import load_or_recall
from ..state_dir import leave_signpost
from .running import forever, run, start_logging

File = Annotated[Path, typer.Argument(help="The gateway's YAML file.")]


def _warn(config: Config) -> None:
    for warning in config.warnings:
        typer.echo(f"Warning: {warning}", err=True)


def run_command(
    file: File, debug: Annotated[bool, typer.Option("--debug", help="Log in detail.")] = False
) -> None:
    """Run the gateway until it is stopped. It reloads its file when that changes, or on SIGHUP."""
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    config, mistake = load_or_recall(file)
    _warn(config)
    start_logging(logging.DEBUG if debug else logging.INFO)

    async def serve() -> None:
        async with run_gateway(config, mistake) as gateway:
            asyncio.get_running_loop().add_signal_handler(signal.SIGHUP, gateway.file.reload_soon)
            leave_signpost(file, config.state_dir)
            await forever()

    run(serve())


def check(file: File) -> None:
    """Check a gateway's file, without touching a reader or the broker."""
    config = load_config(file)
    _warn(config)
    policy = config.policy
    typer.echo(
        f"{file} is good. Readers: {len(config.readers)}, doors: {len(policy.doors)}, "
        f"people: {len(policy.people)}, rules: {len(policy.rules)}."
    )
