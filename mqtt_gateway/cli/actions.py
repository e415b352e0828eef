"""A command for each action that a shell may run."""

import base64
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from tapgate.actions.action import Action, Call, Channel, Result
from tapgate.actions.fields import (
    CONFIRM,
    Choice,
    Document,
    Field,
    Flag,
    Lookup,
    Nested,
    Number,
    Secret,
    Several,
    Text,
)
from tapgate.files import read_bytes
from tapgate.readers.config import AUTO, ReaderConfig
from tapgate.site import Site

from ..yaml_file import MAX_BYTES, parse_inline
from .gateway import File
from .options import Address, Baud, Json, Model, Port, reader_config
from .output import show
from .running import run
from .site_actions import perform_on_site
from .site_output import VIEWS

_READER = Field("reader", "Reader", "The reader's id in the file.", Text(), required=True)


def command_for(action: Action, show: Callable[[Result, bool], None] = show) -> Callable[..., None]:
    def on_port(
        *,
        port: Port,
        model: Model = AUTO,
        baud: Baud = None,
        address: Address = None,
        as_json: Json = False,
        **fields: object,
    ) -> None:
        config = reader_config(port=port, model=model, baud=baud, address=address)
        show(run(_perform(action, config, _typed(action, fields)), stopped_code=130), as_json)

    def on_site(*, file: File, as_json: Json = False, **fields: object) -> None:
        if fields.get("wait") not in (None, "0") and not as_json:
            typer.echo(f"Waiting for a card, for up to {fields['wait']} seconds.", err=True)
        result = run(perform_on_site(action, file, _typed(action, fields)), stopped_code=130)
        if result is None:
            return
        if action.name in VIEWS and not as_json:
            typer.echo("\n".join(VIEWS[action.name](result)))
        else:
            show(result, as_json)

    command: Callable[..., None] = on_site if action.needs_site else on_port
    named = (_READER,) if action.needs_site and action.needs_reader else ()
    # Typer reads its options from the signature.
    common = list(inspect.signature(command).parameters.values())[:-1]
    parameters = [*map(_option, (*named, *action.fields)), *common]
    vars(command)["__signature__"] = inspect.Signature(parameters)
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    command.__doc__ = action.description
    return command


def _typed(action: Action, fields: dict[str, object]) -> dict[str, object]:
    for field in action.fields:
        if isinstance(typed := fields[field.name], str):
            if isinstance(field.kind, Nested):
                fields[field.name] = parse_inline(typed, field.name)
            elif isinstance(field.kind, Document):
                content = read_bytes(Path(typed), MAX_BYTES)
                fields[field.name] = {"base64": base64.b64encode(content).decode()}
    return fields


def _option(field: Field) -> inspect.Parameter:
    """Every value arrives as text, and the action checks it."""
    description, shape = field.description, "TEXT"
    if field.kind in (Lookup.KEY, Lookup.KEYS):
        description, shape = f"{description} Here, also a key in hex.", "KEY"
    elif isinstance(field.kind, Number):
        description, shape = f"{description} From {field.kind.low} to {field.kind.high}.", "NUMBER"
    elif isinstance(field.kind, Nested):
        shape = "JSON"
    elif isinstance(field.kind, Document):
        shape = "PATH"
    elif isinstance(field.kind, Choice):
        shape = "|".join(field.kind.options)
    elif isinstance(field.kind, Text) and field.example:
        description += f" Example: {field.example}"
    default: Any = None if field.default is None else str(field.default)
    annotation: Any = Annotated[str | None, typer.Option(help=description, metavar=shape)]
    if isinstance(field.kind, Several) or field.kind is Lookup.KEYS:
        annotation = Annotated[
            list[str] | None,
            typer.Option(help=f"{description} Repeat the option for each.", metavar=shape),
        ]
    elif isinstance(field.kind, Flag):
        name = "--yes" if field is CONFIRM else f"--{field.name.replace('_', '-')}"
        if field.default is None:
            name += f"/--no-{name[2:]}"
        default = field.default
        annotation = Annotated[bool | None, typer.Option(name, help=description)]
    elif isinstance(field.kind, Secret):
        variable = f"TAPGATE_{field.name.upper()}"
        asked = typer.Option(
            help=description,
            prompt=True,
            hide_input=True,
            confirmation_prompt=True,
            envvar=variable,
        )
        annotation = Annotated[str, asked]
    return inspect.Parameter(
        field.name,
        inspect.Parameter.KEYWORD_ONLY,
        default=inspect.Parameter.empty if field.required else default,
        annotation=annotation,
    )


async def _perform(action: Action, config: ReaderConfig, fields: dict[str, object]) -> Result:
    site = Site()
    call = Call(site, Channel.SHELL, "shell")
    action.parse(call, fields)  # A mistake is named before the port is touched.
    await site.start()
    try:
        reader = site.add_reader("reader", config)
        await reader.first_attempt()
        return await action.run(call, fields, reader)
    finally:
        await site.stop()
