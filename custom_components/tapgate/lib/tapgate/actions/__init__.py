"""Each operation, declared once. Services, MQTT requests and shell commands are made from these."""

from collections.abc import Mapping

from . import classic, commands, doors, resident_id, signals
from .action import Action

ACTIONS: Mapping[str, Action] = {
    action.name: action
    for module in (classic, resident_id, signals, commands, doors)
    for action in module.ACTIONS
}
