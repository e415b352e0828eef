"""The gateway's file."""

import os
import socket
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import tzinfo
from pathlib import Path
from zoneinfo import ZoneInfo

from tapgate import schema
from tapgate.access.locks import LockKind, pulse_kind, topic_kind
from tapgate.access.policy import Policy
from tapgate.access.policy_schema import SECTIONS, check_readers, parse_policy
from tapgate.cards.keys import Keyring
from tapgate.errors import Invalid
from tapgate.files import BadLine
from tapgate.readers.config import ReaderConfig
from tapgate.readers.models import capabilities_of, check_ports, parse_reader

from .broker import Broker
from .broker_settings import BrokerSettings, broker_settings
from .yaml_file import YamlFile


@dataclass(frozen=True)
class Config:
    id: str
    timezone: tzinfo | None
    state_dir: Path
    mqtt: BrokerSettings | None
    readers: Mapping[str, ReaderConfig]
    policy: Policy
    warnings: tuple[BadLine, ...]


def lock_kinds(broker: Broker) -> tuple[LockKind, ...]:
    """The kinds of lock that the gateway adds to the library's own."""
    return (topic_kind(broker),)


def load_config(path: Path) -> Config:
    """Read and check the file, without touching a port. Raises `BadFile`."""
    file = YamlFile(path)
    try:
        return _parse(file)
    except Invalid as mistake:
        raise file.locate(mistake) from None


def _parse(file: YamlFile) -> Config:
    folder = file.path.parent
    top_level = schema.section(
        {"readers": schema.by_id(parse_reader)},
        {
            "id": _topic_level,
            "timezone": _timezone,
            "state_dir": lambda raw: folder / Path(schema.identifier(raw, 1000)).expanduser(),
            "mqtt": broker_settings(folder),
            "keys": Keyring.parse,
            **dict.fromkeys(SECTIONS, lambda raw: raw),
        },
    )
    given = schema.validate(top_level, file.data)
    readers = given["readers"]
    check_ports(readers)
    # Checking a lock needs neither a broker nor the readers.
    kinds = {kind.name: kind for kind in (*lock_kinds(Broker()), pulse_kind({}))}
    sections = {name: given.get(name) for name in SECTIONS}
    policy = parse_policy(sections, given.get("keys", Keyring()), kinds)
    check_readers(policy, {name: capabilities_of(r) for name, r in readers.items()})
    for section, names in (("readers", readers), ("doors", policy.doors)):
        for name in names:
            schema.validate(_topic_level, name, (section, name))
    for door in policy.doors.values():
        if door.lock and door.lock.kind == "mqtt" and "mqtt" not in given:
            raise Invalid(("doors", door.id, "lock"), "an MQTT lock needs the mqtt section")
    gateway_id = given.get("id") or socket.gethostname().partition(".")[0]
    return Config(
        gateway_id,
        given.get("timezone"),
        given.get("state_dir") or _default_state_dir(gateway_id),
        given.get("mqtt"),
        readers,
        policy,
        tuple(map(file.locate, policy.warnings)),
    )


def _topic_level(raw: object) -> str:
    name = schema.identifier(raw)
    if any(character in name for character in "/+#") or not name.isprintable():
        raise ValueError("this id becomes part of MQTT topics, so it cannot contain /, + or #")
    return name


def _timezone(raw: object) -> ZoneInfo:
    try:
        return ZoneInfo(schema.identifier(raw))
    except (KeyError, ValueError, OSError):
        raise ValueError("expected the name of a time zone, such as Europe/Berlin") from None


def _default_state_dir(gateway_id: str) -> Path:
    home = os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state"
    return Path(home, "tapgate", gateway_id)
