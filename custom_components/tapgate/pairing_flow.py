"""The steps of the config flow that pair a gateway, and that add its readers."""

import json
from contextlib import suppress
from typing import Any

import probatio
from homeassistant.components import mqtt
from homeassistant.config_entries import ConfigFlow, ConfigFlowResult
from homeassistant.const import CONF_CODE, CONF_ID
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers import selector
from homeassistant.helpers.service_info.mqtt import MqttServiceInfo

from .const import CONF_KEY, DOMAIN
from .entries import gateway_unique_id, reader_unique_id
from .forms import Feedback, FormError
from .gateway_carrier import Carrier
from .lib.tapgate.fleet import topics
from .lib.tapgate.fleet.errors import GatewayOffline
from .lib.tapgate.fleet.pairing import BadCode, Suitor

_ID = {probatio.Required(CONF_ID): selector.TextSelector()}
_CODE = {
    probatio.Required(CONF_CODE): selector.TextSelector(
        selector.TextSelectorConfig(autocomplete="off")
    )
}


class PairingSteps(ConfigFlow):
    _gateway = ""

    async def async_step_mqtt(self, discovery_info: MqttServiceInfo) -> ConfigFlowResult:
        with suppress(ValueError, LookupError, TypeError, RecursionError):
            self._gateway = topics.level(discovery_info.topic.split("/")[1])
            if json.loads(discovery_info.payload)["paired"] is False:
                await self.async_set_unique_id(gateway_unique_id(self._gateway))
                self._abort_if_unique_id_configured()
                self.context["title_placeholders"] = {"name": self._gateway}
                return await self.async_step_pair()
        return self.async_abort(reason="not_for_pairing")

    async def async_step_gateway(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        return await self._ask("gateway", {**_ID, **_CODE}, user_input)

    async def async_step_pair(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        return await self._ask("pair", _CODE, user_input)

    async def async_step_integration_discovery(
        self, discovery_info: dict[str, Any]
    ) -> ConfigFlowResult:
        """A reader of a paired gateway."""
        await self.async_set_unique_id(reader_unique_id(discovery_info[CONF_ID]))
        self._abort_if_unique_id_configured()
        title = discovery_info[CONF_ID].replace("/", " ")
        return self.async_create_entry(title=title, data=discovery_info)

    async def _ask(self, step: str, form: Any, typed: dict[str, Any] | None) -> ConfigFlowResult:
        feedback = Feedback()
        if typed is not None:
            with feedback.collect():
                return await self._pair(typed.get(CONF_ID, self._gateway), typed[CONF_CODE])
        return self.async_show_form(
            step_id=step,
            data_schema=self.add_suggested_values_to_schema(probatio.Schema(form), typed),
            errors=feedback.errors,
            description_placeholders={"name": self._gateway, **feedback.placeholders},
        )

    async def _pair(self, typed_id: str, code: str) -> ConfigFlowResult:
        try:
            name = topics.level(typed_id)
        except ValueError as error:
            raise FormError("invalid_setting", CONF_ID, error) from None
        if not await mqtt.async_wait_for_mqtt_client(self.hass):
            raise FormError("no_mqtt")
        carrier = Carrier(self.hass, name)
        try:
            suitor = Suitor(name, code, carrier.send)
        except BadCode:
            raise FormError("invalid_code", CONF_CODE) from None
        stop = await carrier.deliver_to(suitor.end)
        try:
            data = {CONF_ID: name, CONF_KEY: await suitor.pair()}
        except GatewayOffline:
            raise FormError("code_not_accepted", CONF_CODE) from None
        finally:
            stop()
        ir.async_delete_issue(self.hass, DOMAIN, f"ha_not_unpaired:{name}")
        known = await self.async_set_unique_id(gateway_unique_id(name), raise_on_progress=False)
        if known and known.source != "ignore":
            return self.async_update_reload_and_abort(known, data=data, reason="paired_again")
        return self.async_create_entry(title=f"Gateway {name}", data=data)
