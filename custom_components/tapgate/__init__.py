"""Tapgate in Home Assistant: a thin adapter over the library in `lib`."""

import logging

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_PORT, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.importlib import async_import_module
from homeassistant.helpers.typing import ConfigType

from .const import CONF_KEY, DOMAIN
from .coordinator import ReaderCoordinator
from .entries import is_gateway, is_site
from .extras import install
from .hub import HUB, Hub
from .issues import forget_ended_problems
from .lib.tapgate.access.database import StorageFailed
from .lib.tapgate.links import requirement_of
from .panel import register_panel
from .services import register_services
from .trigger import feed_triggers

_LOGGER = logging.getLogger(__name__)

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)

# Home Assistant loads this package to validate triggers before it installs any requirement, so
# what needs one is imported where it is used. Set-up does it first, off the event loop.
_IMPORTED_LATE = ("ndef", "serialx", f"{__name__}.gateways", f"{__name__}.mqtt_publisher")

_READER_PLATFORMS = (
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.EVENT,
    Platform.NUMBER,
    Platform.SENSOR,
    Platform.SWITCH,
)
_SITE_PLATFORMS = (Platform.EVENT, Platform.SENSOR)
_GATEWAY_PLATFORMS = (Platform.BINARY_SENSOR, Platform.SENSOR)


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Start the site here, so that doors and relocking outlive the reload of any entry."""
    for module in _IMPORTED_LATE:
        await async_import_module(hass, module)
    hub = Hub(hass)
    try:
        await hub.start()
    except StorageFailed as failure:
        _LOGGER.error("%s", failure)
        return False
    hass.data[HUB] = hub
    register_services(hass)
    feed_triggers(hass, hub.site)
    forget_ended_problems(hass)
    await register_panel(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: ConfigEntry) -> bool:
    hub = hass.data[HUB]
    if is_site(entry):
        hub.follow_site_entry()
    elif is_gateway(entry):
        from .gateways import set_up_gateway

        await set_up_gateway(hass, entry)
    else:
        await install(hass, requirement_of(entry.data[CONF_PORT]))
        entry.runtime_data = coordinator = ReaderCoordinator(hass, entry, hub)
        await coordinator.wait_for_reader()
    await hass.config_entries.async_forward_entry_setups(entry, _platforms(entry))
    return True


async def async_unload_entry(hass: HomeAssistant, entry: ConfigEntry) -> bool:
    if is_site(entry):
        hass.data[HUB].follow_site_entry()
    return await hass.config_entries.async_unload_platforms(entry, _platforms(entry))


async def async_remove_entry(hass: HomeAssistant, entry: ConfigEntry) -> None:
    if is_site(entry) and HUB in hass.data:
        hass.data[HUB].follow_site_entry()
    elif is_gateway(entry) and CONF_KEY in entry.data:
        from .gateways import remove_gateway

        await remove_gateway(hass, entry)


def _platforms(entry: ConfigEntry) -> tuple[Platform, ...]:
    if is_gateway(entry):
        return _GATEWAY_PLATFORMS
    return _SITE_PLATFORMS if is_site(entry) else _READER_PLATFORMS
