"""Each operation, declared once. Services, MQTT requests and shell commands are made from these."""

from collections.abc import Mapping

from . import (
    apdus,
    classic,
    commands,
    doors,
    inspection,
    issuing,
    log,
    ndef,
    people,
    questions,
    resident_id,
    signals,
    site_key,
    tags,
    values,
)
from .action import Action

ACTIONS: Mapping[str, Action] = {
    action.name: action
    for module in (
        inspection,
        classic,
        values,
        tags,
        ndef,
        apdus,
        resident_id,
        signals,
        commands,
        doors,
        people,
        issuing,
        site_key,
        questions,
        log,
    )
    for action in module.ACTIONS
}
