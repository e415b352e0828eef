"""Whether a card lies on a reader."""

from homeassistant.components.binary_sensor import BinarySensorEntity, BinarySensorEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import ReaderEntry
from .entity import ReaderEntity

PARALLEL_UPDATES = 0

_CARD_PRESENT = BinarySensorEntityDescription(key="card_present", translation_key="card_present")


async def async_setup_entry(
    hass: HomeAssistant, entry: ReaderEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    async_add_entities([CardPresent(entry.runtime_data, _CARD_PRESENT)])


class CardPresent(ReaderEntity, BinarySensorEntity):
    @property
    def is_on(self) -> bool:
        return self.coordinator.data.present
