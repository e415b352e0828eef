"""Chromium, logged in to a Home Assistant and kept from everything else."""

import json
import shutil
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from playwright.async_api import ConsoleMessage, Page, async_playwright

from .errors import HassError
from .process import Hass

# Without the recorder, Home Assistant's own pages log an error.
FOR_BROWSER: dict[str, Any] = {"recorder": {}}

_WAIT_MS = 60_000
# Playwright tells no more of a refused command than "Object".
_SPELL_OUT_REJECTIONS = (
    "addEventListener('unhandledrejection', (e) => console.error(JSON.stringify(e.reason)))"
)


@asynccontextmanager
async def browser_page(hass: Hass, **options: Any) -> AsyncIterator[Page]:
    """Fails at its end if the page logged an error, or asked another host for anything."""
    if not (chromium := shutil.which("chromium")):
        raise HassError("Install chromium, and try again.")
    faults: list[str] = []

    def on_console(message: ConsoleMessage) -> None:
        if message.type == "error":
            faults.append(f"{message.text} ({message.location['url']})")

    async with async_playwright() as playwright:
        # No name resolves, so a request to elsewhere fails, and the console says so.
        offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        browser = await playwright.chromium.launch(executable_path=chromium, args=[offline])
        context = await browser.new_context(base_url=hass.url, **options)
        context.set_default_timeout(_WAIT_MS)
        tokens = json.dumps(hass.client.browser_tokens())
        # Home Assistant's service worker would load the page anew in the middle of a test.
        await context.add_init_script(
            f"localStorage.hassTokens = {tokens}; delete Navigator.prototype.serviceWorker;"
        )
        await context.add_init_script(_SPELL_OUT_REJECTIONS)
        page = await context.new_page()
        page.on("console", on_console)
        page.on("pageerror", lambda error: faults.append(f"{error.message} {error.stack}"))
        yield page
    if faults:
        raise HassError("\n".join(["The browser's console has errors:", *faults]))
