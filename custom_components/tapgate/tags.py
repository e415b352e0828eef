"""Taps as Home Assistant's tags."""

import logging
from collections.abc import Mapping
from typing import Any

from homeassistant.components import tag
from homeassistant.components.tag.const import DEVICE_ID, DOMAIN, EVENT_TAG_SCANNED, TAG_ID
from homeassistant.const import CONF_NAME
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from .const import CONF_ADD_TAGS, CONF_NDEF_TAGS, EVENT_TAG_ERROR
from .lib.tapgate.cards.identity import Card
from .lib.tapgate.errors import TapgateError
from .lib.tapgate.readers.reader import Reader
from .lib.tapgate.tag_ids import read_tag_id

_LOGGER = logging.getLogger(__name__)


async def report_tag(
    hass: HomeAssistant, options: Mapping[str, Any], reader: Reader, card: Card, device_id: str
) -> None:
    if card.uid.is_random:
        return
    uid = tag_id = str(card.uid)
    if options.get(CONF_NDEF_TAGS):
        try:
            tag_id = await read_tag_id(reader, card) or uid
        except TapgateError as error:
            _LOGGER.error("Reader %s could not read the tag on card %s: %s", reader.id, uid, error)
            failure = {"code": error.code, "message": str(error)}
            hass.bus.async_fire(EVENT_TAG_ERROR, {"uid": uid, DEVICE_ID: device_id, **failure})
            return
    if options.get(CONF_ADD_TAGS) or er.async_get(hass).async_get_entity_id(DOMAIN, DOMAIN, tag_id):
        await tag.async_scan_tag(hass, tag_id, device_id)
    else:
        # `async_scan_tag` would make a lasting entity for the card of every passer-by.
        hass.bus.async_fire(
            EVENT_TAG_SCANNED, {TAG_ID: tag_id, CONF_NAME: None, DEVICE_ID: device_id}
        )
