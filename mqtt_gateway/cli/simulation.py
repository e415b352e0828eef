"""`tapgate simulate` and `demo`. They import the simulator late, to keep a gateway small."""

from pathlib import Path
from typing import Annotated

import typer

from tapgate import schema
from tapgate.readers.models import MODELS, parse_model

from .running import forever, run, start_logging


def simulate(
    model: Annotated[str, typer.Argument(help=f"One of {', '.join(MODELS)}.")],
    tcp: Annotated[
        int | None,
        typer.Option(min=0, max=65535, help="Listen on this loopback port, in place of a pty."),
    ] = None,
    push: Annotated[bool, typer.Option("--push", help="A MUT100's -ID-ZD variant.")] = False,
    card: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            readable=False,
            help="A dump. It lies on the reader as the card `dump`; the file is never changed.",
        ),
    ] = None,
) -> None:
    """Pretend to be a reader, and present cards to it by hand."""
    from tapgate import simulator
    from tapgate.dumps.files import load_dump
    from tapgate.simulator.cards.from_dump import card_from
    from tapgate.simulator.modules.mut100 import Mut100

    from .. import samples
    from ..console import run_console

    name = schema.validate(lambda raw: schema.choice(MODELS)(parse_model(raw)), model, ("model",))
    dumped = card_from(load_dump(card)) if card else None

    async def serve() -> None:
        async with simulator.simulate(name, pty=tcp is None, tcp_port=tcp or 0) as module:
            typer.echo(f"A simulated {name} is on {module.port}")
            if isinstance(module, Mut100):
                module.pushes = push
                module.io1.subscribe(
                    lambda p: typer.echo("  IO1: {} x {} ms on, {} off".format(*p))
                )
            cards = samples.sample_cards() | samples.other_kinds_of_card()
            if dumped:
                cards["dump"] = dumped
                module.present(dumped)
                typer.echo(f"The card `dump`, {dumped.uid}, lies on it")
            if not await run_console({name: module}, cards):
                await _after_input()

    run(serve())


def demo() -> None:
    """Run a gateway with a simulated reader and its own broker, and show its topics."""
    from .. import samples
    from ..console import run_console
    from ..demo import gateway_demo

    async def serve() -> None:
        async with gateway_demo() as readers:
            typer.echo(f"\nTry `tap ada`. The made-up cards:\n{samples.ABOUT_CARDS}\n")
            if not await run_console(readers, samples.sample_cards()):
                await _after_input()

    start_logging()
    run(serve())


async def _after_input() -> None:
    typer.echo("The input has ended. Still running; Ctrl-C stops.")
    await forever()
