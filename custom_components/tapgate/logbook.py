"""A line in the logbook for each event of a door."""

from collections.abc import Callable
from typing import Any

from homeassistant.components.logbook.const import (
    LOGBOOK_ENTRY_ICON,
    LOGBOOK_ENTRY_MESSAGE,
    LOGBOOK_ENTRY_NAME,
)
from homeassistant.core import Event, HomeAssistant, callback

from .const import DOMAIN, EVENT_ACCESS, EVENT_DOOR
from .wording import describe


@callback
def async_describe_events(
    hass: HomeAssistant,
    async_describe_event: Callable[[str, str, Callable[[Event], dict[str, Any]]], None],
) -> None:
    def line(event: Event) -> dict[str, Any]:
        words = describe(hass, dict(event.data))
        return {
            LOGBOOK_ENTRY_ICON: "mdi:door",
            LOGBOOK_ENTRY_NAME: words["door_name"],
            LOGBOOK_ENTRY_MESSAGE: words["message"],
        }

    for event_type in (EVENT_ACCESS, EVENT_DOOR):
        async_describe_event(DOMAIN, event_type, line)
