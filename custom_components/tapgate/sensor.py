"""The last card that was tapped on a reader, and the sensors of the site and of gateways."""

from collections.abc import Callable
from dataclasses import dataclass

from homeassistant.components.sensor import SensorDeviceClass, SensorEntity, SensorEntityDescription
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import ReaderEntity
from .entries import is_gateway, is_site
from .gateway_entities import GATEWAY_SENSORS, GatewaySensor
from .lib.tapgate.cards.identity import Card, CardType
from .site_sensors import add_site_sensors

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class CardSensorDescription(SensorEntityDescription):
    value: Callable[[Card], str]


_SENSORS = (
    CardSensorDescription(
        key="last_uid", translation_key="last_uid", value=lambda card: str(card.uid)
    ),
    CardSensorDescription(
        key="card_type",
        translation_key="card_type",
        device_class=SensorDeviceClass.ENUM,
        options=[kind.value for kind in CardType],
        value=lambda card: card.type.value,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: ConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    if is_site(entry):
        add_site_sensors(hass, entry, async_add_entities)
    elif is_gateway(entry):
        async_add_entities(GatewaySensor(entry.runtime_data, sensor) for sensor in GATEWAY_SENSORS)
    else:
        async_add_entities(CardSensor(entry.runtime_data, sensor) for sensor in _SENSORS)


class CardSensor(ReaderEntity, SensorEntity):
    entity_description: CardSensorDescription

    @property
    def native_value(self) -> str | None:
        card = self.coordinator.data.last_card
        return self.entity_description.value(card) if card else None
