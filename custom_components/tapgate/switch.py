"""Switches that are stored in a reader's module."""

from typing import Any

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import ReaderEntry
from .entity import SettingEntity, add_only

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: ReaderEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    coordinator = entry.runtime_data
    switches = [
        SettingSwitch(coordinator, _description(setting.name), setting)
        for setting in coordinator.reader.settings
        if not setting.limits
    ]
    add_only(hass, entry, Platform.SWITCH, switches, async_add_entities)


def _description(name: str) -> SwitchEntityDescription:
    return SwitchEntityDescription(
        key=name, translation_key=name, entity_category=EntityCategory.CONFIG
    )


class SettingSwitch(SettingEntity, SwitchEntity):
    @property
    def is_on(self) -> bool:
        return bool(self.stored_value)

    async def async_turn_on(self, **kwargs: Any) -> None:
        await self.store(True)

    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.store(False)
