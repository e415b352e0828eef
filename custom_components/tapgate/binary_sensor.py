"""Whether a card lies on a reader."""

from homeassistant.components.binary_sensor import BinarySensorEntity, BinarySensorEntityDescription
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import ReaderEntry
from .entity import ReaderEntity, add_only
from .lib.tapgate.cards.radio import Capability

PARALLEL_UPDATES = 0

_CARD_PRESENT = BinarySensorEntityDescription(key="card_present", translation_key="card_present")


async def async_setup_entry(
    hass: HomeAssistant, entry: ReaderEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    coordinator = entry.runtime_data
    can_tell = Capability.PRESENCE in coordinator.reader.capabilities
    sensors = [CardPresent(coordinator, _CARD_PRESENT)] if can_tell else []
    add_only(hass, entry, Platform.BINARY_SENSOR, sensors, async_add_entities)


class CardPresent(ReaderEntity, BinarySensorEntity):
    @property
    def is_on(self) -> bool:
        return self.coordinator.data.present
