"""Every subcommand of `tapgate`, and its help."""

import inspect
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Annotated

import typer

from tapgate import actions
from tapgate.actions import ACTIONS
from tapgate.actions.action import Channel

from . import dumps, gateway, init, pairing, readers, simulation
from .actions import command_for
from .card_map import show_card
from .running import start_trace

app = typer.Typer(
    help="Door access control on serial NFC readers. Commands on doors, people, the log and "
    "issued cards take the gateway's file; those on readers and other cards take --port.",
    no_args_is_help=True,
    add_completion=False,
    # Its tracebacks can show local variables, and so keys.
    pretty_exceptions_enable=False,
)

# The groups of `tapgate --help`, in order, each with its own commands and its modules of actions.
_inspect = command_for(ACTIONS["inspect_card"], show_card)
_GROUPS: dict[str, tuple[dict[str, Callable[..., None]], tuple[ModuleType, ...]]] = {
    "Gateway": (
        {"init": init.init, "run": gateway.run_command, "check": gateway.check},
        (actions.questions,),
    ),
    "Home Assistant": ({"pair": pairing.pair, "unpair": pairing.unpair}, ()),
    "Without hardware": ({"demo": simulation.demo, "simulate": simulation.simulate}, ()),
    "Doors": ({}, (actions.doors,)),
    "People": ({}, (actions.people,)),
    "Audit log": ({}, (actions.log,)),
    "Issued cards": ({}, (actions.issuing, actions.site_key)),
    "Readers": (
        {"probe": readers.probe_command, "scan": readers.scan},
        (actions.signals, actions.commands),
    ),
    "Whole cards": (
        {"inspect": _inspect, "dump": dumps.dump_command, "restore": dumps.restore_command},
        (),
    ),
    "MIFARE Classic": ({}, (actions.classic, actions.values)),
    "NDEF and other cards": ({}, (actions.ndef, actions.tags, actions.apdus, actions.resident_id)),
}


def _add(name: str, command: Callable[..., None], group: str) -> None:
    first_sentence = (inspect.getdoc(command) or "").replace("\n", " ").partition(". ")[0]
    app.command(name, rich_help_panel=group, short_help=first_sentence.rstrip("."))(command)


def _add_all() -> None:
    left = {name: action for name, action in ACTIONS.items() if Channel.SHELL in action.channels}
    app.command(left.pop("inspect_card").name.replace("_", "-"), hidden=True)(_inspect)
    for group, (commands, modules) in _GROUPS.items():
        for name, command in commands.items():
            _add(name, command, group)
        for name in [a.name for module in modules for a in module.ACTIONS if a.name in left]:
            _add(name.replace("_", "-"), command_for(left.pop(name)), group)
    for name, action in left.items():
        _add(name.replace("_", "-"), command_for(action), "More")


_add_all()


@app.callback()
def _options(
    trace: Annotated[
        Path | None,
        typer.Option(help="Write the readers' bytes to this new file, with keys and data masked."),
    ] = None,
) -> None:
    if trace:
        start_trace(trace)
