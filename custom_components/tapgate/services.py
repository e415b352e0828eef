"""A service for each of the library's actions, and two for the policy."""

from collections.abc import Awaitable, Callable, Mapping
from functools import partial
from typing import Any

import probatio
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import ATTR_DEVICE_ID
from homeassistant.core import HomeAssistant, ServiceCall, ServiceResponse, SupportsResponse
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.service import async_register_admin_service

from .const import DOMAIN
from .coordinator import ReaderEntry
from .entries import is_reader
from .errors import refusal, translated_errors
from .hub import HUB
from .lib.tapgate import schema
from .lib.tapgate.actions import ACTIONS
from .lib.tapgate.actions.action import Action, Call, Channel, Result
from .lib.tapgate.readers.reader import Reader

# The library checks the fields. Home Assistant would log a call that fails its schema, values
# and all, and one of them could be a key.
_UNCHECKED = probatio.Schema({}, extra=probatio.ALLOW_EXTRA)
_SET_POLICY = schema.section({"policy": lambda policy: policy})
_NO_FIELDS = schema.section({})


def register_services(hass: HomeAssistant) -> None:
    for action in ACTIONS.values():
        if Channel.ADMIN in action.channels:
            _register(hass, action.name, partial(_run_action, action))
    _register(hass, "set_policy", _set_policy)
    _register(hass, "get_policy", _get_policy, SupportsResponse.ONLY)


def _register(
    hass: HomeAssistant,
    name: str,
    handler: Callable[[ServiceCall], Awaitable[Result]],
    responds: SupportsResponse = SupportsResponse.OPTIONAL,
) -> None:
    async def serve(call: ServiceCall) -> ServiceResponse:
        with translated_errors():
            return await handler(call)

    async_register_admin_service(hass, DOMAIN, name, serve, _UNCHECKED, responds)


async def _run_action(action: Action, call: ServiceCall) -> Result:
    hub = call.hass.data[HUB]
    fields = dict(call.data)
    reader = None
    if action.needs_reader:
        reader = _reader_of(call.hass, fields.pop(ATTR_DEVICE_ID, None))
    if action.needs_site and not action.only_asks:
        hub.require_doors()
    channel = Channel.ADMIN if call.context.user_id else Channel.AUTOMATION
    return await action.run(Call(hub.site, channel, _by(call)), fields, reader)


async def _set_policy(call: ServiceCall) -> Result:
    hub = call.hass.data[HUB]
    typed = schema.validate(_SET_POLICY, call.data)["policy"]
    if isinstance(typed, Mapping) and "keys" in typed:
        raise refusal("ha_keys_in_policy")
    hub.require_doors()
    policy = await hub.stored.replace(typed, _by(call))
    return {"warnings": [str(warning) for warning in policy.warnings]}


async def _get_policy(call: ServiceCall) -> Result:
    schema.validate(_NO_FIELDS, call.data)
    return {"policy": await call.hass.data[HUB].stored.as_written()}


def _by(call: ServiceCall) -> str:
    return f"user:{call.context.user_id}" if call.context.user_id else "automation"


def _reader_of(hass: HomeAssistant, device_id: Any) -> Reader:
    # A device given as the call's target arrives as a list.
    if isinstance(device_id, list) and len(device_id) == 1:
        device_id = device_id[0]
    entry: ReaderEntry | None = None
    if isinstance(device_id, str):
        _, entry = dr.async_get_device_and_config_entry_for_domain(hass, device_id, domain=DOMAIN)
    if entry is None or not is_reader(entry):
        raise refusal("ha_not_a_reader")
    if entry.state is not ConfigEntryState.LOADED:
        raise refusal("ha_reader_not_loaded")
    return entry.runtime_data.reader
