"""The one site of a Home Assistant, from start-up to shutdown."""

from pathlib import Path

from homeassistant.const import EVENT_CORE_CONFIG_UPDATE
from homeassistant.core import HassJob, HomeAssistant, callback
from homeassistant.util import dt as dt_util
from homeassistant.util.hass_dict import HassKey

from .const import DOMAIN, EVENT_ACCESS, EVENT_DOOR
from .entity_input import entity_input_kind
from .entity_lock import entity_kind
from .entries import site_entry
from .errors import refusal
from .issues import show_problems
from .lib.tapgate.access.door_events import DoorActivity, DoorEvent
from .lib.tapgate.access.locks import topic_kind
from .lib.tapgate.access.names import gateway_of
from .lib.tapgate.access.policy import Policy
from .lib.tapgate.fleet.fleet import Fleet
from .lib.tapgate.readers.config import ReaderConfig
from .lib.tapgate.readers.reader import Reader
from .lib.tapgate.site import Site, SiteEvent
from .stored_policy import StoredPolicy
from .tag_readers import listen_to_tag_readers

HUB: HassKey["Hub"] = HassKey(DOMAIN)


class Hub:
    def __init__(self, hass: HomeAssistant) -> None:
        from .mqtt_publisher import MqttPublisher  # Needs paho, which is installed late.

        self._hass = hass
        self._stopped = False
        self.site = Site(
            Path(hass.config.path(DOMAIN, "tapgate.db")),
            (entity_kind(hass), topic_kind(MqttPublisher(hass))),
            (entity_input_kind(hass),),
            tag_readers=True,
            zone=dt_util.get_default_time_zone,
        )
        show_problems(hass, self.site)
        self.site.events.subscribe(self._announce)
        self.stored = self.site.keeper = StoredPolicy(hass, self.site)
        # The first listener, so that the others find the site up to date.
        self.stored.changed.subscribe(lambda _: self.follow_site_entry())
        self.fleet = Fleet(self.site)
        self.stored.changed.subscribe(self._publish)

    async def start(self) -> None:
        await self.site.start()
        # By the stop event, the integrations that move the locks are stopping too.
        self._hass.async_add_shutdown_job(HassJob(self._stop))
        await self.stored.load()
        listen_to_tag_readers(self._hass, self.site)
        # Gateways go by Home Assistant's time zone.
        self._hass.bus.async_listen(EVENT_CORE_CONFIG_UPDATE, self._publish)

    def follow_site_entry(self) -> None:
        """Run the stored doors only while the site's entry is there to show them."""
        policy = self.stored.policy or Policy(keys=self.stored.keyring)
        self.site.set_policy(policy, running=self._doors_run)
        self._guard_relays()

    def require_doors(self) -> None:
        if not self._doors_run:
            raise refusal("ha_doors_off")

    def add_reader(self, reader_id: str, config: ReaderConfig) -> Reader:
        reader = (self.fleet if gateway_of(reader_id) else self.site).add_reader(reader_id, config)
        self._guard_relays()
        return reader

    async def remove_reader(self, reader_id: str) -> None:
        # A site that stops removes its readers itself.
        if not self._stopped:
            await self.site.remove_reader(reader_id)

    @property
    def _doors_run(self) -> bool:
        entry = site_entry(self._hass)
        return entry is not None and entry.disabled_by is None and not self._stopped

    @callback
    def _publish(self, _: object) -> None:
        """While the policy cannot be read, gateways keep the one that they have."""
        if self.stored.policy:
            self.fleet.publish(self.stored.written, self.stored.policy)

    def _guard_relays(self) -> None:
        """While the policy cannot be read, any reader may have a relay that a beep would close."""
        if self.stored.policy is None:
            for reader in self.site.readers.values():
                reader.drives_lock = True

    def _announce(self, event: SiteEvent) -> None:
        if isinstance(event, DoorEvent):
            self._hass.bus.async_fire(EVENT_ACCESS, dict(event.fields))
        elif isinstance(event, DoorActivity):
            self._hass.bus.async_fire(EVENT_DOOR, dict(event.fields))

    async def _stop(self) -> None:
        self._stopped = True
        await self.fleet.stop()
        await self.site.stop()
