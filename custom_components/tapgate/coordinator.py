"""Running one reader, and pushing what it sees to its entities."""

import asyncio
import logging
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_ID
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator

from .const import DOMAIN
from .entries import reader_config, reader_unique_id
from .hub import Hub
from .lib.tapgate.cards.identity import Card
from .lib.tapgate.errors import TapgateError
from .lib.tapgate.events import Broadcast
from .lib.tapgate.protocols.replies import ModuleInfo
from .lib.tapgate.readers.reader import ReaderChanged
from .lib.tapgate.site import Scan, SiteEvent
from .tags import report_tag

_LOGGER = logging.getLogger(__name__)

_FIRST_ATTEMPT_SECONDS = 3.0

ReaderEntry = ConfigEntry["ReaderCoordinator"]


@dataclass(frozen=True, slots=True)
class ReaderState:
    online: bool
    present: bool
    drives_lock: bool
    info: ModuleInfo | None
    last_card: Card | None


class ReaderCoordinator(DataUpdateCoordinator[ReaderState]):
    """Starts the reader, and stops it when the entry unloads."""

    config_entry: ReaderEntry

    def __init__(self, hass: HomeAssistant, entry: ReaderEntry, hub: Hub) -> None:
        super().__init__(hass, _LOGGER, config_entry=entry, name=entry.title)
        self.scans: Broadcast[Card] = Broadcast()
        self.reader = hub.add_reader(entry.data[CONF_ID], reader_config(entry))
        entry.async_on_unload(partial(hub.remove_reader, self.reader.id))
        self.unique_id = reader_unique_id(self.reader.id)
        self._device_id = (
            dr.async_get(hass)
            .async_get_or_create(
                config_entry_id=entry.entry_id,
                identifiers={(DOMAIN, self.unique_id)},
                name=entry.title,
            )
            .id
        )
        self._last_card: Card | None = None
        self.data = self._state()
        self._describe_device()
        entry.async_on_unload(hub.site.events.subscribe(self._on_site_event))
        entry.async_on_unload(hub.stored.changed.subscribe(lambda _: self._push()))

    async def wait_for_reader(self) -> None:
        """Let the entities start out right. The library logs a failure, and keeps trying."""
        with suppress(TapgateError, TimeoutError):
            async with asyncio.timeout(_FIRST_ATTEMPT_SECONDS):
                await self.reader.first_attempt()

    async def _async_update_data(self) -> ReaderState:
        return self._state()

    def _state(self) -> ReaderState:
        reader = self.reader
        return ReaderState(
            reader.online, reader.present, reader.drives_lock, reader.info, self._last_card
        )

    def _push(self) -> None:
        if (state := self._state()) != self.data:
            self.async_set_updated_data(state)

    def _on_site_event(self, event: SiteEvent) -> None:
        if isinstance(event, ReaderChanged) and event.reader == self.reader.id:
            if self.reader.online and not self.data.online:
                self._describe_device()
            self._push()
        elif isinstance(event, Scan) and event.reader == self.reader.id:
            self._on_scan(event.card)

    def _on_scan(self, card: Card) -> None:
        # The sensors go first, so that an automation that the tap triggers can read them.
        self._last_card = card
        self._push()
        self.scans.send(card)
        entry = self.config_entry
        report = report_tag(self.hass, entry.options, self.reader, card, self._device_id)
        entry.async_create_task(self.hass, report)

    def _describe_device(self) -> None:
        registry, driver = dr.async_get(self.hass), self.reader.driver_class
        if driver:
            registry.async_update_device(
                self._device_id, manufacturer=driver.manufacturer, model=driver.name
            )
        if info := self.reader.info:
            registry.async_update_device(self._device_id, sw_version=info.firmware or None)
