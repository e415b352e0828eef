"""A beep, on a reader whose options allow it."""

from homeassistant.components.button import ButtonEntity, ButtonEntityDescription
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import ReaderEntry
from .entity import ReaderEntity, add_only
from .errors import translated_errors
from .lib.tapgate.readers.driver import Pulse

# The library gives each reader one command at a time.
PARALLEL_UPDATES = 0

_BEEP = ButtonEntityDescription(key="beep", translation_key="beep")
_SOUND = Pulse(1, 100, 0)


async def async_setup_entry(
    hass: HomeAssistant, entry: ReaderEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    coordinator = entry.runtime_data
    buttons = [BeepButton(coordinator, _BEEP)] if coordinator.reader.config.beep else []
    add_only(hass, entry, Platform.BUTTON, buttons, async_add_entities)


class BeepButton(ReaderEntity, ButtonEntity):
    @property
    def available(self) -> bool:
        return super().available and not self.coordinator.data.drives_lock

    async def async_press(self) -> None:
        with translated_errors():
            await self.coordinator.reader.pulse(_SOUND)
