"""Adding a reader, changing its connection, and making the site's entry."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import probatio
from homeassistant.config_entries import (
    SOURCE_SYSTEM,
    ConfigEntry,
    ConfigEntryState,
    ConfigFlowResult,
    OptionsFlow,
)
from homeassistant.const import CONF_ADDRESS, CONF_ID, CONF_MODEL, CONF_NAME, CONF_PORT
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import selector
from homeassistant.util import slugify

from .const import CONF_BAUD, DOMAIN
from .entries import (
    SITE_ID,
    fitting_options,
    is_gateway,
    is_site,
    reader_configs,
    reader_unique_id,
    site_entry,
)
from .extras import InstallFailed, install
from .forms import Feedback, FormError
from .hub import HUB
from .lib.tapgate import schema
from .lib.tapgate.access.names import gateway_of
from .lib.tapgate.errors import Invalid, NoAnswer, TapgateError
from .lib.tapgate.links import requirement_of
from .lib.tapgate.links.link import PortBusy, PortDenied, PortMissing
from .lib.tapgate.links.ports import stable_path
from .lib.tapgate.readers.config import AUTO, ReaderConfig
from .lib.tapgate.readers.models import MODEL_NAMES, check_ports, parse_reader
from .lib.tapgate.readers.reader import connected
from .options_flow import KeysFlow, ReaderOptionsFlow
from .pairing_flow import PairingSteps

_NUMBER = selector.NumberSelector(
    selector.NumberSelectorConfig(mode=selector.NumberSelectorMode.BOX)
)
_MODEL = selector.SelectSelector(
    selector.SelectSelectorConfig(
        options=list(MODEL_NAMES),
        translation_key=CONF_MODEL,
        mode=selector.SelectSelectorMode.DROPDOWN,
    )
)
_CONNECTION = probatio.Schema(
    {
        probatio.Required(CONF_PORT): selector.SerialPortSelector(),
        probatio.Required(CONF_MODEL, default=AUTO): _MODEL,
        probatio.Optional(CONF_ADDRESS): _NUMBER,
        probatio.Optional(CONF_BAUD): _NUMBER,
    }
)
_NEW_READER = probatio.Schema(
    {probatio.Required(CONF_NAME): selector.TextSelector(), **_CONNECTION.schema}
)
# hassfest allows no URL in a translated string.
_BRIDGE_EXAMPLE = "socket://bridge.local:4001"
_CONNECTION_ERRORS: Mapping[type[TapgateError], str] = {
    NoAnswer: "no_answer",
    PortBusy: "port_busy",
    PortDenied: "port_denied",
    PortMissing: "port_missing",
}


class TapgateConfigFlow(PairingSteps, domain=DOMAIN):
    VERSION = 1

    @staticmethod
    @callback
    def async_get_options_flow(config_entry: ConfigEntry) -> OptionsFlow:
        return KeysFlow() if is_site(config_entry) else ReaderOptionsFlow()

    @classmethod
    @callback
    def async_supports_options_flow(cls, config_entry: ConfigEntry) -> bool:
        return not is_gateway(config_entry)

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        site_was_deleted = self._async_current_entries() and not site_entry(self.hass)
        options = ["reader", "gateway", *["site"] * bool(site_was_deleted)]
        return self.async_show_menu(step_id="user", menu_options=options)

    async def async_step_reader(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        feedback = Feedback()
        if user_input is not None:
            with feedback.collect():
                return await self._add_reader(**user_input)
        return self._show("reader", _NEW_READER, user_input, feedback)

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        entry = self._get_reconfigure_entry()
        if is_site(entry):
            return self.async_abort(reason="site_has_no_connection")
        if is_gateway(entry):
            self._gateway = entry.data[CONF_ID]
            return await self.async_step_pair()
        if gateway_of(entry.data[CONF_ID]):
            return self.async_abort(reason="set_at_gateway")
        feedback = Feedback()
        if user_input is not None:
            with feedback.collect():
                await self._reconnect(entry, user_input)
                return self.async_abort(reason="reconfigure_successful")
        return self._show("reconfigure", _CONNECTION, user_input or entry.data, feedback)

    async def async_step_site(self, user_input: None = None) -> ConfigFlowResult:
        await self.async_set_unique_id(SITE_ID)
        self._abort_if_unique_id_configured()
        return self.async_create_entry(title="Tapgate", data={})

    async def async_step_system(self, user_input: None = None) -> ConfigFlowResult:
        return await self.async_step_site()

    async def async_on_create_entry(self, result: ConfigFlowResult) -> ConfigFlowResult:
        if not site_entry(self.hass):
            await self.hass.config_entries.flow.async_init(
                DOMAIN, context={"source": SOURCE_SYSTEM}
            )
        return result

    async def _add_reader(self, name: str, **typed: Any) -> ConfigFlowResult:
        reader_id = slugify(name)
        if not any(map(str.isalnum, name)) or len(reader_id) > schema.MAX_ID_LENGTH:
            raise FormError("invalid_name", CONF_NAME)
        if reader_id in reader_configs(self.hass):
            raise FormError("name_taken", CONF_NAME)
        config = await _try_out(self.hass, await self._parse(reader_id, typed))
        # Only now, since a form that was left open would otherwise hold the name.
        await self.async_set_unique_id(reader_unique_id(reader_id))
        self._abort_if_unique_id_configured()
        return self.async_create_entry(title=name.strip(), data=_entry_data(reader_id, config))

    async def _reconnect(self, entry: ConfigEntry, typed: Mapping[str, Any]) -> None:
        entries, reader_id = self.hass.config_entries, entry.data[CONF_ID]
        config = await self._parse(reader_id, typed)
        # The running reader may hold the very port, if only under another of its names.
        if entry.state is ConfigEntryState.LOADED:
            await entries.async_unload(entry.entry_id)
        try:
            data = _entry_data(reader_id, await _try_out(self.hass, config))
            options = fitting_options(data, entry.options)
            entries.async_update_entry(entry, data=data, options=options)
        finally:
            await entries.async_reload(entry.entry_id)

    async def _parse(self, reader_id: str, typed: Mapping[str, Any]) -> ReaderConfig:
        try:
            config = schema.validate(parse_reader, typed)
        except Invalid as error:
            raise FormError("invalid_setting", str(error.place[0]), error.problem) from None
        others = {name: c for name, c in reader_configs(self.hass).items() if name != reader_id}
        in_use = [other.port for other in others.values()]
        port = await self.hass.async_add_executor_job(stable_path, config.port, in_use)
        config = replace(config, port=port)
        try:
            check_ports({**others, reader_id: config})
        except Invalid as error:
            raise FormError("port_taken", CONF_PORT, error.problem) from None
        return config

    def _show(
        self,
        step_id: str,
        form: probatio.Schema,
        values: Mapping[str, Any] | None,
        feedback: Feedback,
    ) -> ConfigFlowResult:
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(form, values),
            errors=feedback.errors,
            description_placeholders={"bridge": _BRIDGE_EXAMPLE, **feedback.placeholders},
        )


async def _try_out(hass: HomeAssistant, config: ReaderConfig) -> ReaderConfig:
    """Return the settings with the model that answered, so that entities can be made without it."""
    # A reader that joins an RS485 bus must use the line that the others have open.
    lines = hass.data[HUB].site.lines if HUB in hass.data else None
    try:
        await install(hass, requirement_of(config.port))
        async with connected(config, lines) as reader:
            assert reader.driver_class
            return replace(config, model=reader.driver_class.model)
    except InstallFailed as error:
        raise FormError("install_failed", problem=error.requirement) from error
    except TapgateError as error:
        keys = (key for kind, key in _CONNECTION_ERRORS.items() if isinstance(error, kind))
        raise FormError(next(keys, "cannot_connect"), problem=error) from error


def _entry_data(reader_id: str, config: ReaderConfig) -> dict[str, Any]:
    settings = {str(field): getattr(config, str(field)) for field in _CONNECTION.schema}
    return {CONF_ID: reader_id, **{name: v for name, v in settings.items() if v is not None}}
