"""What a bug report needs, and no more.

Values are picked, never redacted: any text that a user chose may be a name or a secret, be it an
id, a port, a topic or a message that repeats one of them. Doors and readers go by number.
"""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_ID
from homeassistant.core import HomeAssistant

from .entries import is_gateway, is_site
from .hub import HUB
from .lib.tapgate.access.audit import Query
from .lib.tapgate.access.database import Record, StorageFailed
from .lib.tapgate.access.policy import DoorPolicy
from .lib.tapgate.access.wiring import Spec
from .lib.tapgate.fleet.remote_gateway import RemoteGateway
from .lib.tapgate.readers.reader import Reader
from .lib.tapgate.site import Site

_RECORDS = 50
_RECORD_FIELDS = ("time", "event_type", "reason", "card_type", "direction", "mode", "error")

Json = dict[str, Any]


async def async_get_config_entry_diagnostics(hass: HomeAssistant, entry: ConfigEntry) -> Json:
    if HUB not in hass.data:
        return {}
    hub = hass.data[HUB]
    site, policy = hub.site, hub.site.policy
    if is_gateway(entry):
        gateway = hub.fleet.gateways.get(entry.data[CONF_ID])
        return {"gateway": gateway and _gateway(gateway)}
    if not is_site(entry):
        reader = site.readers.get(entry.data[CONF_ID])
        return {"options": dict(entry.options), "reader": reader and _reader(reader)}
    readers = {name: number for number, name in enumerate(site.readers, 1)}
    return {
        "policy_readable": hub.stored.policy is not None,
        "counts": {
            "people": len(policy.people),
            "cards": len(policy.holders),
            "rules": len(policy.rules),
            "schedules": len(policy.schedules),
            "keys": len(hub.stored.key_names),
            "warnings": len(policy.warnings),
        },
        "problems": sorted(problem.code for problem in site.problems.current.values()),
        "readers": {readers[name]: _reader(reader) for name, reader in site.readers.items()},
        "doors": {n: _door(site, door, readers) for n, door in enumerate(policy.doors.values(), 1)},
        "log": await _log(site, readers),
    }


def _gateway(gateway: RemoteGateway) -> Json:
    return {
        "online": gateway.online,
        "up_to_date": gateway.is_up_to_date,
        "refused_frames": gateway.end.refused,
        "readers": len(gateway.part("reader")),
        "doors": len(gateway.part("door")),
        "problems": len(gateway.state.get("problems", ())),
        "health": gateway.state.get("health"),
    }


def _reader(reader: Reader) -> Json:
    config = reader.config
    return {
        "link": config.scheme or "serial",
        "model": config.model,
        "address": config.address,
        "baud": reader.found.baud if reader.found else config.baud,
        "scan_mode": config.scan_mode,
        "scan_interval": config.scan_interval,
        "module": reader.info and asdict(reader.info),
        "capabilities": sorted(reader.capabilities),
        "online": reader.online,
        "why_offline": reader.why_offline and reader.why_offline.translation_key(),
        "card_present": reader.present,
        "drives_lock": reader.drives_lock,
    }


def _door(site: Site, door: DoorPolicy, readers: Mapping[str, int]) -> Json:
    running = site.all_doors.get(door.id)
    return {
        "status": running and running.status.describe(),
        "readers": [readers.get(name) for name in door.readers],
        "exit_readers": [readers.get(name) for name in door.exit_readers],
        "tag_readers": len(door.tag_readers),
        "proof": door.proof and type(door.proof).__name__,
        "lock": _wiring(door.lock),
        "contact": _wiring(door.contact),
        "exit_button": _wiring(door.exit_button),
        "emergency_release": _wiring(door.emergency_release),
        "unlock_seconds": door.unlock_seconds,
        "held_open_seconds": door.held_open_seconds,
        "passback_minutes": door.passback_minutes,
        "unlock_schedule": door.unlock_schedule is not None,
    }


def _wiring(spec: Spec | None) -> Json | None:
    if spec is None:
        return None
    flags = {name: value for name, value in spec.settings.items() if isinstance(value, bool)}
    domain = {"domain": spec.target.partition(".")[0]} if spec.kind == "entity" else {}
    return {"kind": spec.kind, **domain, **flags}


async def _log(site: Site, readers: Mapping[str, int]) -> list[Json] | None:
    doors = {name: number for number, name in enumerate(site.policy.doors, 1)}

    def pick(record: Record) -> Json:
        picked = {
            **{name: record.get(name) for name in _RECORD_FIELDS},
            "door": doors.get(record.get("door", "")),
            "reader": readers.get(record.get("reader", "")),
            # The first byte tells the maker, or that the UID is random.
            "uid": record.get("uid") and _masked(record["uid"]),
        }
        return {name: value for name, value in picked.items() if value is not None}

    try:
        return [pick(record) for record in (await site.audit.page(Query(), _RECORDS)).records]
    except StorageFailed:
        return None


def _masked(uid: str) -> str:
    first, *rest = uid.split("-")
    return "-".join((first, *["**"] * len(rest)))
