"""Each door's mode, and how many people are in each area."""

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .doors import follow_doors
from .entity import DoorEntity
from .hub import HUB
from .lib.tapgate.access.door_events import DoorStatus, Mode
from .lib.tapgate.site import Site, SiteChanged, SiteEvent

# A sensor and not a select, since anybody who is logged in may operate an entity.
_MODE = SensorEntityDescription(
    key="mode",
    translation_key="mode",
    device_class=SensorDeviceClass.ENUM,
    options=[mode.value for mode in Mode],
)
_AREA = "area:"


def add_site_sensors(
    hass: HomeAssistant, entry: ConfigEntry, add_entities: AddConfigEntryEntitiesCallback
) -> None:
    hub, registry = hass.data[HUB], er.async_get(hass)
    shown: set[str] = set()

    def follow_areas(_: None) -> None:
        if hub.stored.policy is None:
            return
        areas = hub.stored.policy.counted_areas
        for known in er.async_entries_for_config_entry(registry, entry.entry_id):
            if known.unique_id.startswith(_AREA) and known.unique_id[len(_AREA) :] not in areas:
                registry.async_remove(known.entity_id)
        add_entities([PeopleIn(hub.site, area) for area in areas - shown])
        shown.clear()
        shown.update(areas)

    follow_doors(hass, entry, lambda door: add_entities([DoorMode(hub, door, _MODE)]))
    follow_areas(None)
    entry.async_on_unload(hub.stored.changed.subscribe(follow_areas))


class DoorMode(DoorEntity, SensorEntity):
    async def async_added_to_hass(self) -> None:
        self.async_on_remove(self.hub.site.events.subscribe(self._on_site_event))

    @property
    def native_value(self) -> str | None:
        door = self.hub.site.all_doors.get(self.door_id)
        return door.status.mode.value if door and door.status.mode else None

    def _on_site_event(self, event: SiteEvent) -> None:
        if isinstance(event, DoorStatus) and event.door == self.door_id:
            self.async_write_ha_state()


class PeopleIn(SensorEntity):
    _attr_has_entity_name = True
    _attr_should_poll = False
    _attr_state_class = SensorStateClass.MEASUREMENT
    _attr_translation_key = "people_in"

    def __init__(self, site: Site, area: str) -> None:
        self._site = site
        self._area = area
        self._attr_unique_id = _AREA + area
        self._attr_translation_placeholders = {"area": area}

    async def async_added_to_hass(self) -> None:
        self.async_on_remove(self._site.events.subscribe(self._on_site_event))

    @property
    def native_value(self) -> int:
        return self._site.usage.count_inside(self._area)

    def _on_site_event(self, event: SiteEvent) -> None:
        if isinstance(event, SiteChanged):
            self.async_write_ha_state()
