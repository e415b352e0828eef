"""The text of docs/actions.md, made from the actions' declarations."""
# ruff: noqa: E501 (a Markdown table row cannot be wrapped)

import json
from collections.abc import Iterable, Sequence
from typing import assert_never

from script.markdown import table
from tapgate.actions import ACTIONS
from tapgate.actions.action import Action, Channel, Subject
from tapgate.actions.fields import (
    UID,
    WAIT,
    Choice,
    Document,
    Field,
    Flag,
    Kind,
    Lookup,
    Nested,
    Number,
    Several,
    Text,
)
from tapgate.readers.models import MODELS

_INTRODUCTION = """\
<!-- Written by script/generate from the actions' declarations. -->
# Actions

An action has one name and one set of fields wherever it is offered. [Cards](cards.md) explains
keys, guards and errors.

| Where | Call | Reader | Who may call |
|---|---|---|---|
| Home Assistant | `tapgate.read_block` | `device_id` | Admins; automations and scripts, if the action lists them |
| MQTT | A JSON object to `tapgate/<id>/request/read_block` | `reader` | Whoever may publish there, once `mqtt.allow` names the action |
| Shell | `tapgate read-block --block 4` | `--port` | Whoever may open the port |

In a shell, a field is an option with dashes for underscores, `confirm` is `--yes`, and `--json`
prints the result as JSON. An error goes to standard error, with a non-zero exit status.

An action on doors, people or the log takes the gateway's file in a shell, in place of `--port`:
`tapgate unlock gateway.yaml --door front`. It reaches the running gateway through a socket in
`state_dir`, so run it as the gateway's user. Those that only ask also work while none is running.

An action's readers are the models that can do it at best. Some variants of a model, and readers
in push mode, answer `not_supported`.

Every action on a card returns the card's `uid`, and also takes these fields:
"""
_CALLERS = {
    Channel.ADMIN: "Home Assistant admins",
    Channel.PANEL: "the panel",
    Channel.AUTOMATION: "automations",
    Channel.MQTT: "MQTT",
    Channel.SHELL: "the shell",
}


def _takes(kind: Kind) -> str:
    match kind:
        case Number(low, high, unit):
            return f"{low} to {high} {unit or ''}".rstrip()
        case Choice(options):
            return ", ".join(f"`{option}`" for option in options)
        case Flag():
            return "true or false"
        case Nested():
            return "list or mapping"
        case Several():
            return "list of text"
        case Text():
            return "text"
        case Document():
            return "text, or a mapping with `base64`; in a shell, a path"
        case Lookup.KEYS:
            return "name, or list of names"
        case Lookup():
            return "name"
        case _:
            assert_never(kind)


def _literal(value: object) -> str:
    return f"`{value if isinstance(value, str) else json.dumps(value)}`"


def _fields(fields: Iterable[Field]) -> str:
    def row(field: Field) -> Sequence[str]:
        default = "none" if field.default is None else _literal(field.default)
        example = "" if field.example is None else f" Example: {_literal(field.example)}"
        return (
            f"`{field.name}`",
            _takes(field.kind),
            "required" if field.required else default,
            field.description + example,
        )

    return table(("Field", "Takes", "Default", "Meaning"), map(row, fields))


def _readers(action: Action) -> str:
    if not action.needs_reader:
        return "none needed"
    able = sorted(name for name, d in MODELS.items() if action.needs in (None, *d.at_most))
    return "all" if len(able) == len(MODELS) else ", ".join(f"`{name}`" for name in able)


def _section(action: Action) -> str:
    result = ("`uid`" if action.subject is Subject.CARD else "", action.returns)
    facts = {
        "Result": "; ".join(filter(None, result)) or "empty",
        "Offered to": ", ".join(who for way, who in _CALLERS.items() if way in action.channels),
        "Readers": _readers(action),
    }
    parts = (
        f"## {action.name}\n",
        f"{action.description}\n",
        _fields(action.own_fields) if action.own_fields else "",
        "".join(f"- **{name}:** {fact}.\n" for name, fact in facts.items()),
    )
    return "\n".join(filter(None, parts))


def actions_page() -> str:
    return "\n".join((_INTRODUCTION, _fields((UID, WAIT)), *map(_section, ACTIONS.values())))
