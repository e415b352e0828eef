"""Whether a card lies on a reader, and a gateway's flags."""

from homeassistant.components.binary_sensor import BinarySensorEntity, BinarySensorEntityDescription
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import ReaderEntity, add_only
from .entries import is_gateway
from .gateway_entities import GATEWAY_FLAGS, GatewayFlag
from .lib.tapgate.cards.radio import Capability

PARALLEL_UPDATES = 0

_CARD_PRESENT = BinarySensorEntityDescription(key="card_present", translation_key="card_present")


async def async_setup_entry(
    hass: HomeAssistant, entry: ConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    if is_gateway(entry):
        async_add_entities(GatewayFlag(entry.runtime_data, flag) for flag in GATEWAY_FLAGS)
        return
    coordinator = entry.runtime_data
    can_tell = Capability.PRESENCE in coordinator.reader.capabilities
    sensors = [CardPresent(coordinator, _CARD_PRESENT)] if can_tell else []
    add_only(hass, entry, Platform.BINARY_SENSOR, sensors, async_add_entities)


class CardPresent(ReaderEntity, BinarySensorEntity):
    @property
    def is_on(self) -> bool:
        return self.coordinator.data.present
