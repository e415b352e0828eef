"""How a paired gateway is doing."""

from collections.abc import Callable
from dataclasses import dataclass

from homeassistant.components.binary_sensor import (
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.components.binary_sensor.const import BinarySensorDeviceClass
from homeassistant.const import EntityCategory
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import Entity, EntityDescription

from .const import DOMAIN
from .entity import entity_unique_id
from .entries import gateway_unique_id
from .lib.tapgate.fleet.remote_gateway import RemoteGateway


class GatewayEntity(Entity):
    _attr_has_entity_name = True
    _attr_should_poll = False
    _attr_entity_category = EntityCategory.DIAGNOSTIC

    def __init__(self, gateway: RemoteGateway, description: EntityDescription) -> None:
        self.gateway = gateway
        self.entity_description = description
        self._attr_unique_id = entity_unique_id(gateway_unique_id(gateway.id), description)
        self._attr_device_info = DeviceInfo(identifiers={(DOMAIN, gateway_unique_id(gateway.id))})

    async def async_added_to_hass(self) -> None:
        self.async_on_remove(self.gateway.changed.subscribe(lambda _: self.async_write_ha_state()))


@dataclass(frozen=True, kw_only=True)
class GatewayFlagDescription(BinarySensorEntityDescription):
    value: Callable[[RemoteGateway], bool]


GATEWAY_FLAGS = (
    GatewayFlagDescription(
        key="connected",
        translation_key="connected",
        device_class=BinarySensorDeviceClass.CONNECTIVITY,
        value=lambda gateway: gateway.online,
    ),
    GatewayFlagDescription(
        key="up_to_date", translation_key="up_to_date", value=lambda gateway: gateway.is_up_to_date
    ),
)


class GatewayFlag(GatewayEntity, BinarySensorEntity):
    entity_description: GatewayFlagDescription

    @property
    def is_on(self) -> bool:
        return self.entity_description.value(self.gateway)
