"""Which doors and readers a trigger's target stands for."""

from collections.abc import Iterator, Mapping
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.target import TargetSelection, async_extract_referenced_entity_ids

from .const import DOMAIN
from .doors import door_unique_id
from .entries import reader_unique_id
from .hub import HUB
from .lib.tapgate.access.database import Record


def is_targeted(hass: HomeAssistant, target: Mapping[str, Any], fields: Record) -> bool:
    """An empty target is everywhere. Resolved at each event, so it follows areas and labels."""
    if not any(target.values()):
        return True
    places = {(DOMAIN, unique_id) for unique_id in _places(hass, fields)}
    devices = {device.id for device in dr.async_get(hass).async_get_devices(identifiers=places)}
    # Apart, or a door that is excluded from an area would still be reached through its reader.
    excluded = _devices(hass, target.get("exclude") or {})
    return devices.isdisjoint(excluded) and not devices.isdisjoint(_devices(hass, target))


def _devices(hass: HomeAssistant, target: Mapping[str, Any]) -> set[str | None]:
    """An entity stands for its device, and a device counts even if its entities are hidden."""
    selection, registry = TargetSelection(dict(target)), er.async_get(hass)
    selected = async_extract_referenced_entity_ids(hass, selection)
    entries = map(registry.async_get, selected.referenced | selected.indirectly_referenced)
    return selection.device_ids | {entry.device_id for entry in entries if entry}


def _places(hass: HomeAssistant, fields: Record) -> Iterator[str]:
    """The editor offers doors and readers alike, so each stands for the other where it must."""
    door, reader = fields.get("door"), fields.get("reader")
    if door:
        yield door_unique_id(door)
    if reader:
        yield reader_unique_id(reader)
    for known in hass.data[HUB].site.policy.doors.values():
        readers = (*known.readers, *known.exit_readers)
        if door is None and reader in readers:
            yield door_unique_id(known.id)
        if door == known.id and "reader" not in fields:
            yield from map(reader_unique_id, readers)
