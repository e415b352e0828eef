"""Running a gateway from its file until it is stopped. Nothing here may import typer."""

import asyncio
import logging
import signal
import sys
from pathlib import Path

from ..config import Config
from ..gateway import run_gateway
from ..last_good import load_or_recall
from ..state_dir import leave_signpost
from ..systemd import supervised
from .running import run, start_logging


def warn(config: Config) -> None:
    for warning in config.warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def serve(file: Path, *, debug: bool = False) -> None:
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    config, mistake = load_or_recall(file)
    warn(config)
    start_logging(logging.DEBUG if debug else logging.INFO)

    async def until_stopped() -> None:
        async with run_gateway(config, mistake) as gateway:
            asyncio.get_running_loop().add_signal_handler(signal.SIGHUP, gateway.file.reload_soon)
            leave_signpost(file, config.state_dir)
            await supervised(gateway.is_alive)

    run(until_stopped())
