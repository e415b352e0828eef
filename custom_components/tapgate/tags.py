"""Taps as Home Assistant's tags."""

from homeassistant.components import tag
from homeassistant.components.tag.const import DEVICE_ID, DOMAIN, EVENT_TAG_SCANNED, TAG_ID
from homeassistant.const import CONF_NAME
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from .lib.tapgate.cards.identity import Uid


async def report_tag(hass: HomeAssistant, uid: Uid, device_id: str, add: bool) -> None:
    if uid.is_random:
        return
    tag_id = str(uid)
    if add or er.async_get(hass).async_get_entity_id(DOMAIN, DOMAIN, tag_id):
        await tag.async_scan_tag(hass, tag_id, device_id)
    else:
        # `async_scan_tag` would make a lasting entity for the card of every passer-by.
        hass.bus.async_fire(
            EVENT_TAG_SCANNED, {TAG_ID: tag_id, CONF_NAME: None, DEVICE_ID: device_id}
        )
