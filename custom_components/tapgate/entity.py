"""What the entities of readers share, and those of doors."""

from collections.abc import Sequence

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import Entity, EntityDescription
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.update_coordinator import CoordinatorEntity

from .const import DOMAIN
from .coordinator import ReaderCoordinator
from .doors import door_unique_id
from .errors import translated_errors
from .hub import Hub
from .lib.tapgate.readers.driver import Setting


def entity_unique_id(device_unique_id: str, description: EntityDescription) -> str:
    return f"{device_unique_id}:{description.key}"


def add_only(
    hass: HomeAssistant,
    entry: ConfigEntry,
    platform: Platform,
    entities: Sequence[Entity],
    add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add a reader's entities, and drop those that its model or options no longer allow."""
    registry = er.async_get(hass)
    wanted = {entity.unique_id for entity in entities}
    for known in er.async_entries_for_config_entry(registry, entry.entry_id):
        if known.domain == platform and known.unique_id not in wanted:
            registry.async_remove(known.entity_id)
    add_entities(entities)


class ReaderEntity(CoordinatorEntity[ReaderCoordinator]):
    _attr_has_entity_name = True

    def __init__(self, coordinator: ReaderCoordinator, description: EntityDescription) -> None:
        super().__init__(coordinator)
        self.entity_description = description
        self._attr_unique_id = entity_unique_id(coordinator.unique_id, description)
        self._attr_device_info = DeviceInfo(identifiers={(DOMAIN, coordinator.unique_id)})

    @property
    def available(self) -> bool:
        return self.coordinator.data.online


class SettingEntity(ReaderEntity):
    def __init__(
        self, coordinator: ReaderCoordinator, description: EntityDescription, setting: Setting
    ) -> None:
        super().__init__(coordinator, description)
        self._setting = setting

    @property
    def stored_value(self) -> int | None:
        info = self.coordinator.data.info
        return self._setting.read(info) if info else None

    async def store(self, value: int) -> None:
        with translated_errors():
            await self.coordinator.reader.change_setting(self._setting, value)


class DoorEntity(Entity):
    _attr_has_entity_name = True
    _attr_should_poll = False

    def __init__(self, hub: Hub, door_id: str, description: EntityDescription) -> None:
        self.hub = hub
        self.door_id = door_id
        self.entity_description = description
        self._attr_unique_id = entity_unique_id(door_unique_id(door_id), description)
        self._attr_device_info = DeviceInfo(identifiers={(DOMAIN, door_unique_id(door_id))})
