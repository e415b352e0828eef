"""The action that runs any command of a reader's manual by its name."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, fields, is_dataclass
from typing import Any

from .. import schema
from ..cards.classic.layout import mask_keys
from ..cards.identity import Card, Family, Uid
from ..cards.radio import Capability
from ..cards.sitting import Sitting
from ..errors import Invalid, NeedsConfirmation, NoCard, NotSupported, Place, TapgateError
from ..protocols.command import Command, Trait
from ..readers.driver import Driver
from ..readers.models import MODELS
from .action import Action, ReaderCall, Result, Subject
from .command_risks import classic_blocks, risk
from .fields import CONFIRM, Field, Nested, Text

MAX_STEPS = 32
_ANY_MODELS = {command.name for driver in MODELS.values() for command in driver.commands}
_FURTHER = schema.many(schema.section({"command": schema.identifier}, {"fields": lambda raw: raw}))


@dataclass(frozen=True)
class _Step:
    command: Command[..., Any]
    arguments: Mapping[str, Any]

    async def run(self, driver: Driver) -> object:
        reply = await driver.send(self.command(*self.arguments.values()))
        if Trait.READS_BLOCKS in self.command.traits:
            reply = mask_keys(classic_blocks(self.arguments).start, reply)
        return _plain(reply)


def _step(call: ReaderCall, driver: Driver, given: Mapping[str, Any], place: Place) -> _Step:
    commands = {command.name: command for command in driver.commands}
    name = given["command"]
    if name not in commands:
        if name in _ANY_MODELS:
            raise NotSupported(model=driver.name, feature=f"the command {name}")
        raise Invalid((*place, "command"), f"no such command; {schema.one_of(commands, name)}")
    checks = {each.name: each.parse or call.key for each in commands[name].parameters}
    arguments = schema.validate(schema.section(checks), given.get("fields"), (*place, "fields"))
    return _Step(commands[name], {name: arguments[name] for name in checks})


def _plain(value: object) -> object:
    if isinstance(value, bytes):
        return value.hex().upper()
    if isinstance(value, Uid):
        return str(value)
    if isinstance(value, Card):
        return value.describe()
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    return value


async def _run(
    call: ReaderCall, then: tuple[Any, ...] | None, confirm: bool, **first: Any
) -> Result:
    if len(then or ()) >= MAX_STEPS:
        raise Invalid(["then"], f"one call runs {MAX_STEPS} commands at most")
    async with call.reader.hold() as driver:
        steps = [_step(call, driver, first, ())]
        steps += [_step(call, driver, given, ("then", n)) for n, given in enumerate(then or ())]
        for step in steps:
            if (danger := risk(step.command, step.arguments)) and not confirm:
                raise NeedsConfirmation(risk=danger)
        try:
            results = await _run_steps(driver, steps)
        finally:
            driver.resume_after_commands()
            names = [step.command.name for step in steps]
            await call.site.record("command", commands=names, reader=call.reader.id, by=call.by)
        if not any(Trait.CUTS_LINK in step.command.traits for step in steps):
            with suppress(TapgateError):
                await call.reader.refresh_info(driver)
    return {"result": results[0], **({"then": results[1:]} if then else {})}


async def _run_steps(driver: Driver, steps: list[_Step]) -> list[object]:
    await driver.pause()
    if Trait.FINDS_CARD not in steps[0].command.traits and not driver.pushes:
        # Most card commands work on the selected card, and one call should be enough.
        with suppress(NoCard):
            await Sitting.begin(driver, None, [Family.ISO14443A])
    return [await step.run(driver) for step in steps]


ACTIONS = (
    Action(
        "run_command",
        "Run command",
        "Runs any command of the reader's manual by its name, on whichever card is there.",
        Subject.READER,
        _run,
        (
            Field(
                "command",
                "Command",
                "The command's name.",
                Text(schema.identifier),
                required=True,
                example="read_info",
            ),
            Field("fields", "Fields", "The command's fields, by name.", Nested()),
            Field(
                "then",
                "Then",
                "More commands to run straight after it, each with command and fields.",
                Nested(_FURTHER),
            ),
            CONFIRM,
        ),
        Capability.COMMANDS,
        rekeys=True,
        returns="`result`: the command's reply; `then`: the replies of the further commands",
    ),
)
