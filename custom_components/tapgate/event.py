"""An event for each tap on a reader, and for what happens at a door."""

from homeassistant.components.event import EventEntity, EventEntityDescription
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .doors import follow_doors
from .entity import DoorEntity, ReaderEntity
from .entries import is_site
from .hub import HUB
from .lib.tapgate.access.door_events import DOOR_EVENT_TYPES, DoorActivity, DoorEvent, Happening
from .lib.tapgate.cards.identity import Card, CardType
from .lib.tapgate.site import SiteEvent

PARALLEL_UPDATES = 0

_CARD = EventEntityDescription(
    key="card", translation_key="card", event_types=[kind.value for kind in CardType]
)
_ACCESS = EventEntityDescription(
    key="access", translation_key="access", event_types=list(DOOR_EVENT_TYPES)
)
_ACTIVITY = EventEntityDescription(
    key="activity", translation_key="activity", event_types=[kind.value for kind in Happening]
)


async def async_setup_entry(
    hass: HomeAssistant, entry: ConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    if is_site(entry):
        hub = hass.data[HUB]
        follow_doors(
            hass,
            entry,
            lambda door: async_add_entities(AtDoor(hub, door, d) for d in (_ACCESS, _ACTIVITY)),
        )
    else:
        async_add_entities([CardEvent(entry.runtime_data, _CARD)])


class CardEvent(ReaderEntity, EventEntity):
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(self.coordinator.scans.subscribe(self._on_scan))

    def _on_scan(self, card: Card) -> None:
        fields = card.describe()
        self._trigger_event(fields.pop("card_type"), fields)
        self.async_write_ha_state()


class AtDoor(DoorEntity, EventEntity):
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(self.hub.site.events.subscribe(self._on_site_event))

    def _on_site_event(self, event: SiteEvent) -> None:
        if (
            isinstance(event, DoorEvent | DoorActivity)
            and event.door == self.door_id
            and event.fields["event_type"] in self.event_types
        ):
            fields = dict(event.fields)
            self._trigger_event(fields.pop("event_type"), fields)
            self.async_write_ha_state()
