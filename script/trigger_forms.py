"""The triggers' forms, whose choices follow the library's card types and reasons."""

from typing import Any

from tapgate.access.decision import Denial
from tapgate.cards.identity import CardType

Json = dict[str, Any]

_CHOICES = {"card_type": list(CardType), "direction": ["in", "out"], "reason": list(Denial)}
_EXAMPLES = {"person": "ada", "uid": "BD-32-30-63"}
_TEXTS = {
    "person": ("People", "Only cards of these people, each by their id in the policy."),
    "card_type": ("Card types", "Only cards of these types."),
    "uid": ("Cards", "Only these cards, each by its UID or the ten digits printed on it."),
    "direction": ("Direction", "Only taps, and so neither the exit button nor an action."),
    "reason": ("Reasons", "Only denials for these reasons."),
}
_OF_CARD = ("person", "card_type", "uid")
_TRIGGERS = {
    "card_scanned": (
        "Card scanned",
        "Triggers when a card is tapped on a reader. Nothing is proved, and a UID can be copied.",
        _OF_CARD,
    ),
    "access_granted": (
        "Access granted",
        "Triggers when a door opens for a card, the exit button or the unlock action.",
        (*_OF_CARD, "direction"),
    ),
    "access_denied": (
        "Access denied",
        "Triggers when a door refuses to open, or its lock fails to.",
        (*_OF_CARD, "direction", "reason"),
    ),
    "door_forced": (
        "Door forced open",
        "Triggers when a door's contact opens while the door is locked.",
        (),
    ),
    "door_held_open": (
        "Door held open",
        "Triggers when a door has stood open for longer than it may.",
        (),
    ),
}


def trigger_forms() -> Json:
    target = {"entity": {"integration": "tapgate", "domain": "event"}}
    return {
        name: {"target": target, **({"fields": {f: _form(f) for f in fields}} if fields else {})}
        for name, (_, _, fields) in _TRIGGERS.items()
    }


def add_trigger_texts(strings: Json) -> None:
    """A reason that has no label yet gets one from its name, for somebody to improve in place."""
    strings["triggers"] = {}
    for name, (title, description, fields) in _TRIGGERS.items():
        texts = {f: {"name": _TEXTS[f][0], "description": _TEXTS[f][1]} for f in fields}
        form = {"fields": texts} if texts else {}
        strings["triggers"][name] = {"name": title, "description": description, **form}
    selectors = strings["selector"]
    selectors["card_type"] = {"options": strings["entity"]["sensor"]["card_type"]["state"]}
    labels = selectors["reason"]["options"]
    selectors["reason"]["options"] = {
        reason: labels.get(reason, reason.replace("_", " ").capitalize()) for reason in Denial
    }


def _form(field: str) -> Json:
    if field in _EXAMPLES:
        return {"example": _EXAMPLES[field], "selector": {"text": {"multiple": True}}}
    select = {"options": _CHOICES[field], "translation_key": field, "multiple": True}
    return {"selector": {"select": select}}
