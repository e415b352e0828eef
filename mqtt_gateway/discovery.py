"""A gateway's file, as messages for Home Assistant's MQTT discovery.

Anybody who is logged in to Home Assistant may operate an entity, so none has a command topic.
"""

import hashlib
import json
import re
from collections.abc import Iterator
from typing import Any

from tapgate.access.door_events import DOOR_EVENT_TYPES, Happening, Mode
from tapgate.cards.identity import CardType
from tapgate.cards.radio import Capability
from tapgate.fleet import topics
from tapgate.readers.config import ReaderConfig
from tapgate.readers.models import capabilities_of

from .config import Config

# Home Assistant's platform, the name, and the other options.
_Entity = tuple[str, str, dict[str, Any]]

_COUNT = {"state_class": "total_increasing"}
_MILLISECONDS = {"device_class": "duration", "unit_of_measurement": "ms"}
_HEALTH = {
    "link_errors": ("Link errors", _COUNT),
    "reader_reconnects": ("Reader reconnects", _COUNT),
    "broker_reconnects": ("Broker reconnects", _COUNT),
    "audit_backlog": ("Audit backlog", {"state_class": "measurement"}),
    "latency_ms": ("Latency", _MILLISECONDS),
    "max_latency_ms": ("Maximum latency", _MILLISECONDS),
}


def announcements(config: Config, gateway: str, prefix: str) -> dict[str, str]:
    """By topic. Each entity has its own, so that each can be withdrawn by an empty message."""
    base, messages = topics.base(gateway), {}

    def add(at: str, name: str, model: str, entities: Iterator[_Entity], *needs: str) -> None:
        device = {"identifiers": [at], "name": name, "manufacturer": "Tapgate", "model": model}
        shared = {
            "device": device | ({"via_device": base} if at != base else {}),
            "origin": {"name": "Tapgate"},
            "availability": [{"topic": topic} for topic in (topics.status(gateway), *needs)],
            "availability_mode": "all",
        }
        subject = [_plain(level) for level in at.split("/")[2:]]
        for platform, label, options in entities:
            key = label.lower().replace(" ", "_")
            topic = f"{prefix}/{platform}/tapgate-{_plain(gateway)}/{'-'.join([*subject, key])}"
            entity = {"name": label, "unique_id": f"{at}/{key}", **options, **shared}
            messages[f"{topic}/config"] = json.dumps(entity)

    # The integration's devices are named without the last word, so entity ids never collide.
    add(base, f"{gateway} gateway", "Gateway", _health(base))
    for name, reader in config.readers.items():
        at = f"{base}/reader/{name}"
        add(at, f"{gateway} {name} reader", "Reader", _reader(at, reader), f"{at}/status")
    for name, door in config.policy.doors.items():
        at = f"{base}/door/{name}"
        add(at, f"{gateway} {door.name} door", "Door", _door(at))
    return messages


def _plain(name: str) -> str:
    """Home Assistant takes only these characters in a discovery topic."""
    if re.fullmatch(r"[A-Za-z0-9_-]+", name):
        return name
    return hashlib.sha256(name.encode()).hexdigest()[:16]


def _field(topic: str, expression: str) -> dict[str, Any]:
    return {"state_topic": topic, "value_template": f"{{{{ {expression} }}}}"}


def _health(base: str) -> Iterator[_Entity]:
    for key, (label, options) in _HEALTH.items():
        value = _field(f"{base}/health", f"value_json.{key}")
        yield "sensor", label, {**value, **options, "entity_category": "diagnostic"}


def _reader(at: str, reader: ReaderConfig) -> Iterator[_Entity]:
    scan, kinds = f"{at}/scan", list(CardType)
    as_event = _field(scan, "dict(value_json, event_type=value_json.card_type) | to_json")
    yield "event", "Card", {**as_event, "event_types": kinds}
    yield "sensor", "Last UID", _field(scan, "value_json.uid")
    card_type = _field(scan, "value_json.card_type")
    yield "sensor", "Card type", {**card_type, "device_class": "enum", "options": kinds}
    if Capability.PRESENCE in capabilities_of(reader):
        yield "binary_sensor", "Card present", {"state_topic": f"{at}/present"}
    # An empty result is no scan. Each tap of a phone would otherwise make a lasting tag.
    lasting_uid = "{{ '' if value_json.get('random_uid') else value_json.uid }}"
    yield "tag", "Tag", {"topic": scan, "value_template": lasting_uid}


def _door(at: str) -> Iterator[_Entity]:
    yield "event", "Access", {"state_topic": f"{at}/event", "event_types": DOOR_EVENT_TYPES}
    yield "event", "Activity", {"state_topic": f"{at}/activity", "event_types": list(Happening)}
    mode = _field(f"{at}/state", "value_json.mode")
    yield "sensor", "Mode", {**mode, "device_class": "enum", "options": list(Mode)}
