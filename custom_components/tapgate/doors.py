"""A device for each door of the policy."""

from collections.abc import Callable

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr

from .const import DOMAIN
from .hub import HUB


def door_unique_id(door_id: str) -> str:
    return f"door:{door_id}"


def follow_doors(
    hass: HomeAssistant, entry: ConfigEntry, add_entities: Callable[[str], None]
) -> None:
    """Call back with the id of each door, now and as it appears. Entities go with their device."""
    stored = hass.data[HUB].stored
    registry = dr.async_get(hass)
    shown: set[str] = set()

    def update(_: None) -> None:
        # A policy that cannot be read says nothing about which doors are gone.
        if stored.policy is None:
            return
        doors = stored.policy.doors
        wanted = {
            registry.async_get_or_create(
                config_entry_id=entry.entry_id,
                identifiers={(DOMAIN, door_unique_id(door.id))},
                name=door.name,
                manufacturer="Tapgate",
                model="Door",
            ).id
            for door in doors.values()
        }
        for device in dr.async_entries_for_config_entry(registry, entry.entry_id):
            if device.id not in wanted:
                registry.async_remove_device(device.id)
        shown.intersection_update(doors)
        for door_id in doors:
            if door_id not in shown:
                shown.add(door_id)
                add_entities(door_id)

    update(None)
    entry.async_on_unload(stored.changed.subscribe(update))
