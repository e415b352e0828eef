"""A command for each action that a shell may run."""

import inspect
import json
from collections.abc import Callable
from typing import Annotated, Any

import typer

from tapgate.actions.action import Action, Call, Channel, Result
from tapgate.actions.fields import Choice, Field, Lookup, Number
from tapgate.readers.config import ReaderConfig
from tapgate.site import Site

from .options import Address, Baud, Json, Model, Port, reader_config
from .running import run


def command_for(action: Action) -> Callable[..., None]:
    def command(
        *,
        port: Port,
        model: Model,
        baud: Baud = None,
        address: Address = None,
        as_json: Json = False,
        **fields: object,
    ) -> None:
        config = reader_config(port=port, model=model, baud=baud, address=address)
        result = run(_perform(action, config, fields), stopped_code=130)
        typer.echo(json.dumps(result) if as_json else _for_people(result))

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
        description = "A key in hex, or factory, mad or ndef."
    elif isinstance(field.kind, Number):
        shape = "NUMBER"
    elif isinstance(field.kind, Choice):
        shape = "|".join(field.kind.options)
    default: Any = None if field.default is None else str(field.default)
    return inspect.Parameter(
        field.name,
        inspect.Parameter.KEYWORD_ONLY,
        default=inspect.Parameter.empty if field.required else default,
        annotation=Annotated[str | None, typer.Option(help=description, metavar=shape)],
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


def _for_people(result: Result) -> str:
    return "\n".join(f"{name}: {value}" for name, value in result.items()) or "Done."
