"""What the entities of readers share, and those of doors."""

from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import Entity, EntityDescription
from homeassistant.helpers.update_coordinator import CoordinatorEntity

from .const import DOMAIN
from .coordinator import ReaderCoordinator
from .doors import door_unique_id
from .hub import Hub


def entity_unique_id(device_unique_id: str, description: EntityDescription) -> str:
    return f"{device_unique_id}:{description.key}"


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


class DoorEntity(Entity):
    _attr_has_entity_name = True
    _attr_should_poll = False

    def __init__(self, hub: Hub, door_id: str, description: EntityDescription) -> None:
        self.hub = hub
        self.door_id = door_id
        self.entity_description = description
        self._attr_unique_id = entity_unique_id(door_unique_id(door_id), description)
        self._attr_device_info = DeviceInfo(identifiers={(DOMAIN, door_unique_id(door_id))})
