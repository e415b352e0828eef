"""Keeps the audit log's files consistent while a backup copies them."""

from contextlib import suppress

from homeassistant.core import HomeAssistant

from .hub import HUB
from .lib.tapgate.access.database import StorageFailed


async def async_pre_backup(hass: HomeAssistant) -> None:
    await _freeze(hass, True)


async def async_post_backup(hass: HomeAssistant) -> None:
    await _freeze(hass, False)


async def _freeze(hass: HomeAssistant, frozen: bool) -> None:
    # A file that cannot be written stands still anyway, and must not stop the whole backup.
    with suppress(StorageFailed):
        if HUB in hass.data:
            await hass.data[HUB].site.journal.freeze(frozen)
