"""The gateway's file."""

import os
import socket
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, tzinfo
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from tapgate import schema
from tapgate.access.keeper import Written
from tapgate.access.policy import Policy
from tapgate.access.policy_schema import SECTIONS, check_readers, parse_policy
from tapgate.access.wiring import Spec
from tapgate.cards.keys import Keyring
from tapgate.errors import Invalid, Place
from tapgate.files import BadLine, decode, read_bytes
from tapgate.fleet import topics
from tapgate.readers.config import ReaderConfig
from tapgate.readers.models import capabilities_of, check_ports, parse_reader

from .broker_settings import BrokerSettings, broker_settings
from .people_file import PeopleFile
from .state_dir import state_home
from .wiring import Wiring
from .yaml_file import MAX_BYTES, YamlFile, path_from


@dataclass(frozen=True)
class Config:
    path: Path
    id: str
    timezone: tzinfo
    state_dir: Path
    mqtt: BrokerSettings | None
    readers: Mapping[str, ReaderConfig]
    policy: Policy
    warnings: tuple[BadLine, ...]
    people: Written
    people_file: PeopleFile | None
    # The file's values as text, with its secrets filled in.
    written: Mapping[str, object] = field(repr=False)
    # The content of the file and of its people's file, by path.
    sources: Mapping[Path, bytes] = field(repr=False)

    @property
    def doors(self) -> dict[str, Mapping[str, Any]]:
        """As they are written."""
        written: Any = self.written.get("doors") or {}
        return {name.strip(): door or {} for name, door in written.items()}

    @property
    def fixed(self) -> object:
        """What takes a restart to change."""
        return self.id, self.state_dir, self.written.get("mqtt")


def default_id() -> str:
    return socket.gethostname().partition(".")[0]


def read_source(path: Path) -> bytes:
    return read_bytes(path, MAX_BYTES)


def load_config(path: Path, read: Callable[[Path], bytes] = read_source) -> Config:
    """Read and check the file, without touching a port. Raises `BadFile`."""
    sources = {path: read(path)}
    file = YamlFile(path, decode(sources[path], path))
    try:
        return _parse(file, sources, read)
    except Invalid as mistake:
        raise file.locate(mistake) from None


def _parse(file: YamlFile, sources: dict[Path, bytes], read: Callable[[Path], bytes]) -> Config:
    folder = file.path.parent
    top_level = schema.section(
        {"readers": schema.by_id(parse_reader)},
        {
            "id": topics.level,
            "timezone": _timezone,
            "state_dir": lambda raw: path_from(folder, raw),
            "mqtt": broker_settings(folder),
            "keys": Keyring.parse,
            **dict.fromkeys(SECTIONS, lambda raw: raw),
        },
    )
    given = schema.validate(top_level, file.data)
    readers = given["readers"]
    check_ports(readers)
    sections = {name: given.get(name) for name in SECTIONS}
    if people_file := PeopleFile.named_by(sections["people"], folder):
        sources[people_file.path] = read(people_file.path)
        sections["people"] = people_file.parse(sources[people_file.path])
    policy = parse_policy(sections, given.get("keys", Keyring()), Wiring().site().hardware)
    check_readers(policy, {name: capabilities_of(r) for name, r in readers.items()})
    for section, names in (("readers", readers), ("doors", policy.doors)):
        for name in names:
            schema.validate(topics.level, name, (section, name))
    for door in policy.doors.values():
        schema.validate(topics.level, door.area, ("doors", door.id, "area"))
    _check_wiring(policy, has_broker="mqtt" in given)
    gateway_id = given.get("id") or default_id()
    return Config(
        file.path,
        gateway_id,
        given.get("timezone") or _system_zone(),
        given.get("state_dir") or state_home() / gateway_id,
        given.get("mqtt"),
        readers,
        policy,
        tuple(map(file.locate, policy.warnings)),
        sections["people"] or {},
        people_file,
        file.data,
        sources,
    )


def _check_wiring(policy: Policy, *, has_broker: bool) -> None:
    locks = {door.lock.identity: door.id for door in policy.doors.values() if door.lock}
    for place, wired in _wiring(policy):
        if wired and wired.kind == "mqtt" and not has_broker:
            raise Invalid(place, "an MQTT lock or input needs the mqtt section")
        if wired and place[-1] != "lock" and wired.identity in locks:
            raise Invalid(place, f"this line drives the lock of door {locks[wired.identity]}")


def _wiring(policy: Policy) -> Iterator[tuple[Place, Spec | None]]:
    for door in policy.doors.values():
        for name in ("lock", "contact", "exit_button", "emergency_release"):
            yield ("doors", door.id, name), getattr(door, name)
    for index, rule in enumerate(policy.rules):
        for condition in rule.when:
            yield ("rules", index, "when"), condition


def _timezone(raw: object) -> ZoneInfo:
    try:
        return ZoneInfo(schema.identifier(raw))
    except (KeyError, ValueError, OSError):
        raise ValueError("expected the name of a time zone, such as Europe/Berlin") from None


def _system_zone() -> tzinfo:
    """With its rules, and not only today's offset."""
    name = os.environ.get("TZ", "").removeprefix(":")
    with suppress(KeyError, ValueError, OSError):
        return ZoneInfo(name)
    with suppress(ValueError, OSError), Path("/etc/localtime").open("rb") as rules:
        return ZoneInfo.from_file(rules)
    return UTC
