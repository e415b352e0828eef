"""Numbers that are stored in a reader's module."""

from homeassistant.components.number import (
    NumberDeviceClass,
    NumberEntity,
    NumberEntityDescription,
)
from homeassistant.const import EntityCategory, Platform, UnitOfTime
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import ReaderEntry
from .entity import SettingEntity, add_only

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: ReaderEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    coordinator = entry.runtime_data
    numbers = [
        SettingNumber(coordinator, _description(setting.name, setting.limits), setting)
        for setting in coordinator.reader.settings
        if setting.limits
    ]
    add_only(hass, entry, Platform.NUMBER, numbers, async_add_entities)


def _description(name: str, limits: range) -> NumberEntityDescription:
    return NumberEntityDescription(
        key=name,
        translation_key=name,
        entity_category=EntityCategory.CONFIG,
        device_class=NumberDeviceClass.DURATION,
        native_unit_of_measurement=UnitOfTime.MILLISECONDS,
        native_min_value=limits[0],
        native_max_value=limits[-1],
        native_step=limits.step,
    )


class SettingNumber(SettingEntity, NumberEntity):
    @property
    def native_value(self) -> int | None:
        return self.stored_value

    async def async_set_native_value(self, value: float) -> None:
        step = self.native_step or 1
        await self.store(int(round(value / step) * step))
