"""Running a paired gateway's entry: its link, its readers' entries and its doors."""

import logging
from contextlib import ExitStack
from functools import partial
from typing import Any

from homeassistant.components import mqtt
from homeassistant.config_entries import SOURCE_INTEGRATION_DISCOVERY, ConfigEntry
from homeassistant.const import CONF_ID, CONF_MODEL, CONF_PORT
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ConfigEntryNotReady
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.debounce import Debouncer
from homeassistant.setup import async_setup_component

from .const import CONF_KEY, DOMAIN
from .entries import gateway_unique_id, reader_entries
from .gateway_carrier import Carrier
from .hub import HUB
from .lib.tapgate.access.names import at_hub, gateway_of
from .lib.tapgate.errors import TapgateError
from .lib.tapgate.fleet.remote_doors import DoorsMisfit, with_doors
from .lib.tapgate.fleet.remote_gateway import RemoteGateway
from .lib.tapgate.readers.config import AUTO

_LOGGER = logging.getLogger(__name__)

GatewayEntry = ConfigEntry[RemoteGateway]


async def set_up_gateway(hass: HomeAssistant, entry: GatewayEntry) -> None:
    if not await mqtt.async_wait_for_mqtt_client(hass):
        raise ConfigEntryNotReady(translation_domain=DOMAIN, translation_key="ha_no_mqtt")
    hub, name = hass.data[HUB], entry.data[CONF_ID]
    dr.async_get(hass).async_get_or_create(
        config_entry_id=entry.entry_id,
        identifiers={(DOMAIN, gateway_unique_id(name))},
        name=entry.title,
        manufacturer="Tapgate",
        model="Gateway",
    )
    carrier = Carrier(hass, name)
    gateway = entry.runtime_data = hub.fleet.add(name, entry.data[CONF_KEY], carrier.send)
    entry.async_on_unload(partial(hub.fleet.remove, name))
    entry.async_on_unload(await carrier.deliver_to(gateway.end))
    follow = Debouncer(
        hass, _LOGGER, cooldown=0.2, immediate=False, function=partial(_follow, hass, gateway)
    )
    entry.async_on_unload(follow.async_shutdown)
    entry.async_on_unload(partial(hub.site.problems.clear, DoorsMisfit, name))
    seen: object = None

    def on_change(_: None) -> None:
        """Not for a change of people, or a revocation would compete with this at each gateway."""
        nonlocal seen
        doors = hub.stored.policy and hub.stored.policy.doors
        if seen != (seen := gateway.online and (gateway.layout, doors)):
            follow.async_schedule_call()

    entry.async_on_unload(gateway.changed.subscribe(on_change))
    entry.async_on_unload(hub.stored.changed.subscribe(on_change))


async def remove_gateway(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Its doors stay in the policy, so that a replacement under the same id finds them."""
    name = entry.data[CONF_ID]
    await _set_readers(hass, name, {})
    # With every entry disabled, the integration has not been set up.
    if not (await async_setup_component(hass, DOMAIN, {}) and await _unpair(hass, entry)):
        ir.async_create_issue(
            hass,
            DOMAIN,
            f"ha_not_unpaired:{name}",
            is_fixable=False,
            is_persistent=True,
            severity=ir.IssueSeverity.ERROR,
            translation_key="ha_not_unpaired",
            translation_placeholders={"gateway": name},
        )


async def _unpair(hass: HomeAssistant, entry: ConfigEntry) -> bool:
    fleet, name = hass.data[HUB].fleet, entry.data[CONF_ID]
    carrier = Carrier(hass, name)
    gateway = fleet.add(name, entry.data[CONF_KEY], carrier.send)
    with ExitStack() as stack:
        if await mqtt.async_wait_for_mqtt_client(hass):
            stack.callback(await carrier.deliver_to(gateway.end))
        return await fleet.unpair(name)


async def _follow(hass: HomeAssistant, gateway: RemoteGateway) -> None:
    """Give each of its readers an entry, and each of its doors a place in the policy."""
    if not gateway.online:
        return
    hub, name, readers = hass.data[HUB], gateway.id, {}
    for reader, state in gateway.part("reader").items():
        reader_id = at_hub(name, reader)
        readers[reader_id] = {**state["config"], CONF_ID: reader_id, CONF_PORT: reader_id}
    await _set_readers(hass, name, readers)
    try:
        await hub.stored.edit(partial(with_doors, name, gateway.part("door")), f"gateway:{name}")
    except TapgateError as cause:
        hub.site.problems.report(DoorsMisfit(gateway=name, cause=cause), name)
    else:
        hub.site.problems.clear(DoorsMisfit, name)


async def _set_readers(
    hass: HomeAssistant, gateway: str, wanted: dict[str, dict[str, Any]]
) -> None:
    entries = hass.config_entries
    known = {name: e for name, e in reader_entries(hass).items() if gateway_of(name) == gateway}
    for name, entry in known.items():
        if name not in wanted:
            await entries.async_remove(entry.entry_id)
        elif wanted[name][CONF_MODEL] == AUTO:
            continue  # It has not answered since the gateway started, and keeps its entities.
        elif entries.async_update_entry(entry, data=wanted[name]):
            entries.async_schedule_reload(entry.entry_id)
    for name in wanted.keys() - known.keys():
        context: Any = {"source": SOURCE_INTEGRATION_DISCOVERY}
        await entries.flow.async_init(DOMAIN, context=context, data=wanted[name])
