"""Named keys. They go in, and never come out again but in a backup."""

from ..lib.tapgate import schema
from ..lib.tapgate.actions.action import Result
from ..lib.tapgate.cards.keys import Key, Keyring
from .command import Command, Request


def _key_name(raw: object) -> str:
    name = schema.identifier(raw)
    Keyring.parse({name: "00" * 6})
    return name


async def _add(request: Request, name: str, key: Key) -> Result:
    await request.hub.stored.add_key(name, key)
    return {}


async def _remove(request: Request, name: str) -> Result:
    await request.hub.stored.remove_key(name)
    return {}


COMMANDS = (
    Command("add_key", _add, {"name": _key_name, "key": Key.parse}),
    Command("remove_key", _remove, {"name": _key_name}),
)
