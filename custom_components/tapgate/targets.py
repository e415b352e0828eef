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
    """An empty target is everywhere. An entity stands for its device.

    It is resolved at each event, so it follows areas and labels as they change.
    """
    if not any(target.values()):
        return True
    selection = TargetSelection(dict(target))
    selected = async_extract_referenced_entity_ids(hass, selection)
    entries = map(
        er.async_get(hass).async_get, selected.referenced | selected.indirectly_referenced
    )
    wanted = selection.device_ids | {entry.device_id for entry in entries if entry}
    places = {(DOMAIN, unique_id) for unique_id in _places(hass, fields)}
    return any(d.id in wanted for d in dr.async_get(hass).async_get_devices(identifiers=places))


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
