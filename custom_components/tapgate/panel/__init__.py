"""The sidebar panel: its bundle, its websocket commands and its download."""

import hashlib
from pathlib import Path

from homeassistant.components import panel_custom
from homeassistant.components.http.server import StaticPathConfig
from homeassistant.core import HomeAssistant

from ..const import DOMAIN
from . import backups, edits, keys, live, log, people, running

COMMANDS = tuple(
    command
    for module in (backups, edits, keys, live, log, people, running)
    for command in module.COMMANDS
)

_BUNDLE = Path(__file__).parents[1] / "frontend" / "panel.js"
_BUNDLE_URL = f"/{DOMAIN}_static/panel.js"


async def register_panel(hass: HomeAssistant) -> None:
    for command in COMMANDS:
        command.register(hass)
    hass.http.register_view(log.LogDownload)
    await hass.http.async_register_static_paths([StaticPathConfig(_BUNDLE_URL, str(_BUNDLE))])
    # Browsers keep the bundle for a month, so each one has an address of its own.
    digest = hashlib.sha256(await hass.async_add_executor_job(_BUNDLE.read_bytes)).hexdigest()
    await panel_custom.async_register_panel(
        hass,
        DOMAIN,
        "tapgate-panel",
        sidebar_title="Tapgate",
        sidebar_icon="mdi:door-closed-lock",
        module_url=f"{_BUNDLE_URL}?{digest[:12]}",
        require_admin=True,
    )
