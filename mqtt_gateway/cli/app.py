"""The `tapgate` command."""

import logging
import sys

import typer

from tapgate.actions import ACTIONS
from tapgate.actions.action import Channel
from tapgate.errors import TapgateError

from . import dumps, gateway, readers, simulation
from .actions import command_for
from .card_map import show_card

app = typer.Typer(
    help="Door access control on serial NFC readers.",
    no_args_is_help=True,
    add_completion=False,
    # Its tracebacks can show local variables, and so keys.
    pretty_exceptions_enable=False,
)

app.command("run", rich_help_panel="Gateway")(gateway.run_command)
app.command(rich_help_panel="Gateway")(gateway.check)
app.command("probe", rich_help_panel="Readers")(readers.probe_command)
app.command(rich_help_panel="Readers")(readers.scan)
app.command("dump", rich_help_panel="Whole cards")(dumps.dump_command)
app.command("restore", rich_help_panel="Whole cards")(dumps.restore_command)
_inspect = command_for(ACTIONS["inspect_card"], show_card)
app.command("inspect", rich_help_panel="Whole cards")(_inspect)
app.command("inspect-card", hidden=True)(_inspect)
for _action in ACTIONS.values():
    if Channel.SHELL in _action.channels and _action.name != "inspect_card":
        app.command(_action.name.replace("_", "-"), rich_help_panel="Actions")(command_for(_action))
app.command(rich_help_panel="Without hardware")(simulation.simulate)
app.command(rich_help_panel="Without hardware")(simulation.demo)


def main() -> None:
    # Commands that want a log start one. The others report through their error alone.
    logging.getLogger("tapgate").addHandler(logging.NullHandler())
    try:
        app(prog_name="tapgate")
    except TapgateError as error:
        typer.echo(f"Error ({error.code}): {error}", err=True)
        sys.exit(1)
