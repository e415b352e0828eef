"""Writes what Home Assistant and the manual say of the library's actions, commands and errors."""

import argparse
import importlib
import json
import pkgutil
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar, assert_never

import yaml

import tapgate
from script.actions_page import actions_page
from script.commands_page import commands_page
from script.trigger_forms import add_trigger_texts, trigger_forms
from tapgate.actions import ACTIONS
from tapgate.actions.action import Channel
from tapgate.actions.fields import (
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
from tapgate.errors import TapgateError
from tapgate.problems import Problem
from tapgate.readers.models import MODELS

Json = dict[str, Any]
E = TypeVar("E", bound=TapgateError)

_ROOT = Path(__file__).resolve().parents[1]
_ACTIONS_PAGE = _ROOT / "docs" / "actions.md"
_COMMANDS_PAGE = _ROOT / "docs" / "commands.md"
_INTEGRATION = _ROOT / "custom_components" / "tapgate"
_SERVICES = _INTEGRATION / "services.yaml"
_TRIGGERS = _INTEGRATION / "triggers.yaml"
_ICONS = _INTEGRATION / "icons.json"
_TRANSLATIONS = _INTEGRATION / "translations" / "en.json"
_HAND_WRITTEN_ERROR = "ha_"
_DEFAULT_ICON = {"service": "mdi:nfc-variant"}
_WHERE_KEYS_ARE = " Add named keys with Configure on the Tapgate entry, under Devices & services."


@dataclass(frozen=True)
class ServiceField:
    name: str
    title: str
    description: str
    form: Json


@dataclass(frozen=True)
class Service:
    name: str
    title: str
    description: str
    fields: tuple[ServiceField, ...] = ()


_MAKERS = sorted({driver.manufacturer for driver in MODELS.values()})
_READERS = {"filter": [{"integration": "tapgate", "manufacturer": maker} for maker in _MAKERS]}
_DEVICE = ServiceField(
    "device_id",
    "Reader",
    "The reader to use.",
    {"required": True, "selector": {"device": _READERS}},
)
_POLICY = ServiceField(
    "policy",
    "Policy",
    "The whole policy, without keys.",
    {"required": True, "selector": {"object": {}}},
)
_POLICY_SERVICES = (
    Service("set_policy", "Set policy", "Replaces the doors, people and rules.", (_POLICY,)),
    Service("get_policy", "Get policy", "Returns the doors, people and rules, without keys."),
)


def _selector(kind: Kind) -> Json:
    match kind:
        case Number(low, high, unit, whole):
            number = {"min": low, "max": high, "step": 1 if whole else "any", "mode": "box"}
            return {"number": {**number, "unit_of_measurement": unit} if unit else number}
        case Choice(options):
            return {"select": {"options": [str(option) for option in options]}}
        case Flag():
            return {"boolean": {}}
        case Nested():
            return {"object": {}}
        case Several() | Lookup.KEYS:
            return {"text": {"multiple": True}}
        case Document():
            return {"text": {"multiline": True}}
        case Text() | Lookup():
            return {"text": {}}
        case _:
            assert_never(kind)


def _service_field(field: Field) -> ServiceField:
    form = {
        "required": field.required or None,
        "default": field.default,
        "example": field.example,
        "selector": _selector(field.kind),
    }
    given = {name: value for name, value in form.items() if value is not None}
    hint = _WHERE_KEYS_ARE if field.kind is Lookup.KEY else ""
    return ServiceField(field.name, field.title, field.description + hint, given)


def _services() -> Iterator[Service]:
    for action in ACTIONS.values():
        if Channel.ADMIN in action.channels:
            device = (_DEVICE,) if action.needs_reader else ()
            fields = (*device, *map(_service_field, action.fields))
            yield Service(action.name, action.title, action.description, fields)
    yield from _POLICY_SERVICES


def _family(error: type[E]) -> set[type[E]]:
    return {error, *(member for child in error.__subclasses__() for member in _family(child))}


def _error_messages() -> Json:
    for module in pkgutil.walk_packages(tapgate.__path__, "tapgate."):
        importlib.import_module(module.name)
    messages: Json = {}
    for error in _family(TapgateError) - _family(Problem):
        if error.translation_key() in messages:
            sys.exit(f"Two errors are named {error.__name__}. Rename one.")
        messages[error.translation_key()] = {"message": error.template}
    return messages


def _service_forms() -> Json:
    return {
        service.name: {"fields": {f.name: f.form for f in service.fields}} if service.fields else {}
        for service in _services()
    }


def _as_yaml(forms: Json) -> str:
    # Through JSON, so that enums become text and shared parts get no YAML anchors.
    plain = json.loads(json.dumps(forms))
    return "# Written by script/generate.\n" + yaml.safe_dump(plain, sort_keys=False)


def _texts(item: Service | ServiceField) -> Json:
    texts: Json = {"name": item.title, "description": item.description}
    if isinstance(item, Service) and item.fields:
        texts["fields"] = {field.name: _texts(field) for field in item.fields}
    return texts


def _issues(old: Json) -> Json:
    """A repair with a form is written by hand, and Home Assistant allows it no description."""
    issues = {
        problem.translation_key(): {"title": problem.title, "description": problem.template}
        for problem in _family(Problem)
    }
    kept = {k: v for k, v in old.items() if k.startswith(_HAND_WRITTEN_ERROR) or "fix_flow" in v}
    return dict(sorted({**issues, **kept}.items()))


def _translations() -> str:
    strings = json.loads(_TRANSLATIONS.read_text("utf-8"))
    kept = {k: v for k, v in strings["exceptions"].items() if k.startswith(_HAND_WRITTEN_ERROR)}
    strings["exceptions"] = dict(sorted({**kept, **_error_messages()}.items()))
    strings["issues"] = _issues(strings["issues"])
    strings["services"] = {service.name: _texts(service) for service in _services()}
    add_trigger_texts(strings)
    return _as_json(strings)


def _icons() -> str:
    """A new action gets a default, for somebody to improve in place."""
    icons = json.loads(_ICONS.read_text("utf-8"))
    icons["services"] = {s.name: icons["services"].get(s.name, _DEFAULT_ICON) for s in _services()}
    return _as_json(icons)


def _as_json(content: Json) -> str:
    return json.dumps(content, indent=2, ensure_ascii=False) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(prog="script/generate", description=__doc__)
    parser.add_argument("--check", action="store_true", help="only fail if a file is stale")
    check = parser.parse_args().check
    files = {
        _SERVICES: _as_yaml(_service_forms()),
        _TRIGGERS: _as_yaml(trigger_forms()),
        _ICONS: _icons(),
        _TRANSLATIONS: _translations(),
        _ACTIONS_PAGE: actions_page(),
        _COMMANDS_PAGE: commands_page(),
    }
    for path, text in files.items():
        if not check:
            path.write_text(text, "utf-8")
        elif path.read_text("utf-8") != text:
            sys.exit(f"{path.name} is stale. Run script/generate.")


if __name__ == "__main__":
    main()
