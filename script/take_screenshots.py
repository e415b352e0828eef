"""What script/screenshots runs, once everything is installed."""

import asyncio
from collections.abc import Mapping
from contextlib import AsyncExitStack
from itertools import product
from pathlib import Path
from typing import Annotated

import typer
from playwright.async_api import Page

from mqtt_gateway import samples
from tapgate.simulator import simulate
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.modules.module import Module

from . import demo_house
from .hass.browser import FOR_BROWSER, browser_page
from .hass.client import Client
from .hass.folder import ROOT
from .hass.process import home_assistant
from .hass.tapgate_flows import add_key, add_reader

_SIZES = {"desktop": (1280, 800), "phone": (375, 740)}
_ADA, _GRACE, _ALAN, _STRANGER = "BD-32-30-63", "5A-11-7C-02", "9E-40-23-B1", "C4-71-0D-58"
_POLICY = {
    "doors": {
        "front": {
            "name": "Front door",
            "reader": "front",
            "lock": {"entity": "lock.front"},
            "unlock_seconds": 0.2,
            "require": "issued",
        },
        "shed": {"name": "Shed", "reader": "shed", "lock": {"pulse": "shed"}},
    },
    "people": {
        "ada": {"name": "Ada Sample", "cards": [_ADA], "groups": ["family"]},
        "grace": {"name": "Grace Example", "cards": [_GRACE], "groups": ["cleaners"]},
        "alan": {"name": "Alan Madeup", "cards": [_ALAN], "valid_until": "2020-01-31"},
    },
    "schedules": {"cleaning": ["mon-fri 08:00-12:00", "sat 22:00-02:00", "2030-12-24 closed"]},
    "holidays": ["yearly 12-25"],
    "rules": [
        {"groups": ["family"], "doors": ["front", "shed"]},
        {"groups": ["cleaners"], "doors": ["front"], "schedule": "cleaning"},
    ],
}
# By picture: the view, and the buttons to press there.
_VIEWS = {
    "doors": ("doors",),
    "door": ("doors", "Settings: Front door"),
    "people": ("people",),
    "person": ("people", "Ada Sample"),
    "tap": ("people", "Ada Sample", "Add by tap"),
    "guest": ("people", "Guest pass"),
    "import": ("people", "Import"),
    "rules": ("rules",),
    "rule": ("rules", "cleaners →"),
    "schedule": ("rules", "cleaning Mon"),
    "activity": ("activity",),
    "give": ("activity", "Give to a person"),
    "card": ("card", "Read the card", "Sector 1:"),
    "block": ("card", "Read the card", "Edit: Block 1"),
    "keys": ("keys",),
    "backup": ("keys", "Make a backup"),
}


def main(
    folder: Annotated[Path | None, typer.Option("--all", help="Where to put every view.")] = None,
) -> None:
    """Take pictures of the panel, on a made-up site."""
    asyncio.run(_photograph(folder))


async def _photograph(folder: Path | None) -> None:
    async with AsyncExitStack() as stack:
        hass = await stack.enter_async_context(
            home_assistant(demo_house.CONFIGURATION | FOR_BROWSER)
        )
        modules = {}
        for name, model in demo_house.READERS.items():
            modules[name] = await stack.enter_async_context(simulate(model))
            await add_reader(hass.client, name.title(), modules[name].port, model)
        page = await stack.enter_async_context(browser_page(hass))
        await page.goto("/tapgate")
        if folder:
            await _every_look(page, folder, "guide", ("doors",))
        await _live_in(hass.client, modules)
        if folder:
            for name, steps in _VIEWS.items():
                await _every_look(page, folder, name, steps)
        else:
            await page.set_viewport_size({"width": 1280, "height": 720})
            await _open(page, "doors")
            await page.screenshot(path=ROOT / "docs" / "panel.png")


async def _live_in(client: Client, modules: Mapping[str, Module]) -> None:
    """Ends with Ada's card on the front door's reader."""

    async def hold(reader: str, card: SimClassic) -> None:
        present = f"binary_sensor.{reader}_card_present"
        modules[reader].remove()
        await client.wait_for_state(present, "off")
        modules[reader].present(card)
        await client.wait_for_state(present, "on")

    ada = SimClassic(_ADA)
    await add_key(client, "office", samples.KEYS["office"])
    await hold("front", ada)
    await client.command("tapgate/run", action="issue_card", fields={"reader": "front"})
    await client.command("tapgate/backup", passphrase="made up for a picture")
    await client.call("tapgate.set_policy", policy=_POLICY)
    await client.call("tapgate.dismiss_notice", door="shed")
    for uid in (_ADA, _GRACE, _ADA):
        await hold("shed", SimClassic(uid))
    for card in (SimClassic(_ALAN), SimClassic(_STRANGER), ada):
        await hold("front", card)
    modules["shed"].remove()


async def _open(page: Page, view: str, *buttons: str) -> None:
    while await page.locator("tapgate-panel dialog").count():
        await page.keyboard.press("Escape")
    for link in ("keys", view):
        await page.locator(f"tapgate-panel nav a[href$={link}]").click()
    for name in buttons:
        await page.get_by_role("button", name=name).first.click()
    await page.wait_for_timeout(1000)


async def _every_look(page: Page, folder: Path, name: str, steps: tuple[str, ...]) -> None:
    await _open(page, *steps)
    for (size, (width, height)), dark in product(_SIZES.items(), (False, True)):
        await page.set_viewport_size({"width": width, "height": height})
        await page.emulate_media(color_scheme="dark" if dark else "light")
        await page.wait_for_timeout(400)
        await page.screenshot(path=folder / f"{name}-{size}-{'dark' if dark else 'light'}.png")


if __name__ == "__main__":
    typer.run(main)
