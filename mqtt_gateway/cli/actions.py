"""A command for each action that a shell may run."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from tapgate.actions.action import Action, Call, Channel, Result
from tapgate.actions.fields import (
    CONFIRM,
    Choice,
    Field,
    Flag,
    Lookup,
    Nested,
    Number,
    Several,
    Text,
)
from tapgate.readers.config import AUTO, ReaderConfig
from tapgate.site import Site

from ..yaml_file import parse_inline
from .options import Address, Baud, Json, Model, Port, reader_config
from .output import show
from .running import run


def command_for(action: Action) -> Callable[..., None]:
    def command(
        *,
        port: Port,
        model: Model = AUTO,
        baud: Baud = None,
        address: Address = None,
        as_json: Json = False,
        **fields: object,
    ) -> None:
        config = reader_config(port=port, model=model, baud=baud, address=address)
        for field in action.fields:
            if isinstance(field.kind, Nested) and isinstance(typed := fields[field.name], str):
                fields[field.name] = parse_inline(typed, field.name)
        result = run(_perform(action, config, fields), stopped_code=130)
        show(result, as_json)

    # Typer reads its options from the signature.
    common = list(inspect.signature(command).parameters.values())[:-1]
    parameters = [*map(_option, action.fields), *common]
    vars(command)["__signature__"] = inspect.Signature(parameters)
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    command.__doc__ = action.description
    return command


def _option(field: Field) -> inspect.Parameter:
    """Every value arrives as text, and the action checks it."""
    description, shape = field.description, "TEXT"
    if field.kind is Lookup.KEY:
        description, shape = f"{description} Here, also a key in hex.", "KEY"
    elif isinstance(field.kind, Number):
        description, shape = f"{description} From {field.kind.low} to {field.kind.high}.", "NUMBER"
    elif isinstance(field.kind, Nested):
        shape = "JSON"
    elif isinstance(field.kind, Choice):
        shape = "|".join(field.kind.options)
    elif isinstance(field.kind, Text) and field.example:
        description += f" Example: {field.example}"
    default: Any = None if field.default is None else str(field.default)
    annotation: Any = Annotated[str | None, typer.Option(help=description, metavar=shape)]
    if isinstance(field.kind, Several):
        annotation = Annotated[
            list[str] | None,
            typer.Option(help=f"{description} Repeat the option for each.", metavar=shape),
        ]
    elif isinstance(field.kind, Flag):
        name = "--yes" if field is CONFIRM else f"--{field.name.replace('_', '-')}"
        default, annotation = False, Annotated[bool, typer.Option(name, help=description)]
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
