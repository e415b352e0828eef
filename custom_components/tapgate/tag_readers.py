"""Taps from other integrations' tag readers, for the doors that ask for them."""

from contextlib import suppress
from typing import Any

from homeassistant.components.tag.const import DEVICE_ID, EVENT_TAG_SCANNED, TAG_ID
from homeassistant.core import CoreState, Event, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr

from .const import DOMAIN
from .lib.tapgate.access.policy import Policy
from .lib.tapgate.cards.identity import Uid
from .lib.tapgate.errors import Invalid
from .lib.tapgate.site import Site


def listen_to_tag_readers(hass: HomeAssistant, site: Site) -> None:
    @callback
    def scanned(event: Event[dict[str, Any]]) -> None:
        # A retained MQTT message, or a reader's last state, arrives as a scan during start-up.
        if hass.state is not CoreState.running:
            return
        device, uid = event.data.get(DEVICE_ID), None
        # Tapgate's own event may carry a tag's content, and has been through no proof.
        if isinstance(device, str) and not _is_ours(hass, device):
            with suppress(ValueError):
                uid = Uid.parse(event.data.get(TAG_ID))
            site.doors.tag_scanned(device, uid)

    hass.bus.async_listen(EVENT_TAG_SCANNED, scanned)


def check_tag_readers(hass: HomeAssistant, policy: Policy) -> None:
    for door in policy.doors.values():
        if any(_is_ours(hass, device) for device in door.tag_readers):
            problem = "this device is Tapgate's own; name it under reader"
            raise Invalid(("doors", door.id, "tag_reader"), problem)


def _is_ours(hass: HomeAssistant, device_id: str) -> bool:
    _, entry = dr.async_get_device_and_config_entry_for_domain(hass, device_id, domain=DOMAIN)
    return entry is not None
