"""The demo's made-up house in Home Assistant: its readers, doors and dashboard."""

from collections.abc import Mapping

from mqtt_gateway import samples
from tapgate.simulator.modules.module import Module

from .hass.client import Client, Json
from .hass.folder import template_lock
from .hass.tapgate_flows import add_key, add_reader

# Models by reader. Each reader has a door of the same name.
READERS = {"front": "jmy504a", "shed": "mut100"}
DASHBOARD = "tapgate-demo"

_LOCK = "lock.front"
CONFIGURATION = {
    **template_lock("front", "Front lock"),
    "homeassistant": {"name": "Tapgate demo", "country": "DE"},
}

_POLICY = {
    "doors": {
        "front": {
            "name": "Front door",
            "reader": "front",
            "lock": {"entity": _LOCK},
            "require": samples.REQUIRE,
        },
        "shed": {"name": "Shed door", "reader": "shed", "lock": {"pulse": "shed"}},
    },
    "people": samples.PEOPLE,
    "rules": [{"groups": ["family"], "doors": list(READERS)}],
}
ABOUT_DOORS = f"""\
  front     a JMY504A in Home Assistant; asks for the key, and opens {_LOCK}
  shed      a MUT100 in Home Assistant; trusts the UID (so a copy opens it), and pulses its relay"""


async def furnish(client: Client, modules: Mapping[str, Module]) -> None:
    for name, model in READERS.items():
        await add_reader(client, name.title(), modules[name].port, model)
    for name, secret in samples.KEYS.items():
        await add_key(client, name, secret)
    await client.call("tapgate.set_policy", policy=_POLICY)
    await _add_dashboard(client)


async def _add_dashboard(client: Client) -> None:
    view = {"type": "sections", "sections": [_section(name) for name in READERS]}
    await client.command(
        "lovelace/dashboards/create", url_path=DASHBOARD, title="Doors", icon="mdi:door"
    )
    await client.command("lovelace/config/save", url_path=DASHBOARD, config={"views": [view]})
    await client.command("frontend/set_system_data", key="core", value={"default_panel": DASHBOARD})


def _section(name: str) -> Json:
    def tile(entity: str, **options: object) -> Json:
        return {"type": "tile", "entity": entity, "grid_options": {"columns": 12}, **options}

    cards = [
        {"type": "heading", "heading": name.title()},
        *([tile(_LOCK)] if name == "front" else []),
        tile(
            f"event.{name}_door_access", state_content=["event_type", "person", "reason", "state"]
        ),
        tile(f"binary_sensor.{name}_card_present"),
        tile(f"sensor.{name}_last_uid"),
        tile(f"sensor.{name}_card_type"),
    ]
    return {"type": "grid", "cards": cards}
