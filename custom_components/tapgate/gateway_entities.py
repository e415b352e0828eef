"""How a paired gateway is doing."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from homeassistant.components.binary_sensor import (
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.components.binary_sensor.const import BinarySensorDeviceClass
from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.const import EntityCategory, UnitOfTime
from homeassistant.core import callback
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import Entity, EntityDescription
from homeassistant.helpers.event import async_track_time_interval

from .const import DOMAIN
from .entity import entity_unique_id
from .entries import gateway_unique_id
from .lib.tapgate.fleet.remote_gateway import RemoteGateway

# For what is counted here. A stranger may send frames at any rate, so they cause no write.
_LOOK_INTERVAL = timedelta(seconds=5)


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
        self._shown = self.available, self.state
        self.async_on_remove(self.gateway.changed.subscribe(self._show))

    @callback
    def _show(self, _: object) -> None:
        if self._shown != (shown := (self.available, self.state)):
            self._shown = shown
            self.async_write_ha_state()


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


@dataclass(frozen=True, kw_only=True)
class GatewaySensorDescription(SensorEntityDescription):
    """Without `counted_here`, the value is the one of this key in the gateway's health."""

    counted_here: Callable[[RemoteGateway], int] | None = None


def _told(gateway: RemoteGateway, key: str) -> Any:
    return gateway.state.get("health", {}).get(key)


GATEWAY_SENSORS = (
    *(
        GatewaySensorDescription(
            key=key, translation_key=key, state_class=SensorStateClass.TOTAL_INCREASING
        )
        for key in ("link_errors", "reader_reconnects", "broker_reconnects")
    ),
    *(
        GatewaySensorDescription(
            key=key,
            translation_key=key,
            device_class=SensorDeviceClass.DURATION,
            native_unit_of_measurement=UnitOfTime.MILLISECONDS,
        )
        for key in ("latency_ms", "max_latency_ms")
    ),
    GatewaySensorDescription(
        key="audit_backlog",
        translation_key="audit_backlog",
        state_class=SensorStateClass.MEASUREMENT,
    ),
    GatewaySensorDescription(
        key="log_backlog",
        translation_key="log_backlog",
        state_class=SensorStateClass.MEASUREMENT,
        counted_here=lambda gateway: gateway.collector.backlog,
    ),
    GatewaySensorDescription(
        key="refused_frames",
        translation_key="refused_frames",
        counted_here=lambda gateway: gateway.end.refused + (_told(gateway, "refused_frames") or 0),
    ),
)


class GatewaySensor(GatewayEntity, SensorEntity):
    entity_description: GatewaySensorDescription

    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        if self.entity_description.counted_here:
            self.async_on_remove(
                async_track_time_interval(
                    self.hass, self._show, _LOOK_INTERVAL, cancel_on_shutdown=True
                )
            )

    @property
    def available(self) -> bool:
        """Refused frames may be the very reason why the gateway is not connected."""
        return self.gateway.online or self.entity_description.key == "refused_frames"

    @property
    def native_value(self) -> float | None:
        count = self.entity_description.counted_here
        return count(self.gateway) if count else _told(self.gateway, self.entity_description.key)
