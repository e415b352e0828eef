"""The options of a reader, and those of the site, which are its named keys."""

from typing import Any

import probatio
from homeassistant.config_entries import (
    ConfigEntryState,
    ConfigFlowResult,
    OptionsFlow,
    OptionsFlowWithReload,
)
from homeassistant.const import CONF_NAME
from homeassistant.helpers import selector

from .const import CONF_ADD_TAGS, CONF_BEEP
from .forms import Feedback, FormError
from .hub import HUB
from .lib.tapgate import schema
from .lib.tapgate.cards.keys import Key, Keyring
from .lib.tapgate.cards.radio import Capability
from .lib.tapgate.errors import Invalid, spell_place
from .stored_policy import StoredPolicy

_CONF_KEY = "key"
_NEW_KEY = probatio.Schema(
    {
        probatio.Required(CONF_NAME): selector.TextSelector(),
        probatio.Required(_CONF_KEY): selector.TextSelector(
            selector.TextSelectorConfig(type=selector.TextSelectorType.PASSWORD, autocomplete="off")
        ),
    }
)


class ReaderOptionsFlow(OptionsFlowWithReload):
    async def async_step_init(self, user_input: None = None) -> ConfigFlowResult:
        return await self.async_step_reader()

    async def async_step_reader(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        entry = self.config_entry
        if user_input is not None:
            return self.async_create_entry(data=user_input)
        if entry.state is not ConfigEntryState.LOADED:
            return self.async_abort(reason="not_loaded")
        can_beep = Capability.PULSE in entry.runtime_data.reader.capabilities
        names = [CONF_BEEP, CONF_ADD_TAGS] if can_beep else [CONF_ADD_TAGS]
        switch = selector.BooleanSelector()
        form = {probatio.Required(n, default=entry.options.get(n, False)): switch for n in names}
        return self.async_show_form(step_id="reader", data_schema=probatio.Schema(form))


class KeysFlow(OptionsFlow):
    """Keys go to a store of their own, and nothing that was typed is sent back to the form."""

    @property
    def _stored(self) -> StoredPolicy:
        return self.hass.data[HUB].stored

    async def async_step_init(self, user_input: None = None) -> ConfigFlowResult:
        if self.config_entry.state is not ConfigEntryState.LOADED:
            return self.async_abort(reason="not_loaded")
        names = self._stored.key_names
        return self.async_show_menu(
            step_id="init",
            menu_options=["add_key", "remove_key"] if names else ["add_key"],
            description_placeholders={"names": ", ".join(names) or "-"},
        )

    async def async_step_add_key(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        feedback = Feedback()
        if user_input is not None:
            with feedback.collect():
                await self._stored.set_key(*_named_key(user_input))
                return self.async_create_entry(data={})
        return self._show("add_key", _NEW_KEY, feedback)

    async def async_step_remove_key(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        feedback = Feedback()
        if user_input is not None:
            with feedback.collect():
                try:
                    await self._stored.remove_key(user_input[CONF_NAME])
                except Invalid as use:
                    raise FormError("key_in_use", CONF_NAME, spell_place(use.place)) from None
                return self.async_create_entry(data={})
        names = selector.SelectSelector(
            selector.SelectSelectorConfig(options=self._stored.key_names)
        )
        form = probatio.Schema({probatio.Required(CONF_NAME): names})
        return self._show("remove_key", form, feedback)

    def _show(self, step_id: str, form: probatio.Schema, feedback: Feedback) -> ConfigFlowResult:
        return self.async_show_form(
            step_id=step_id,
            data_schema=form,
            errors=feedback.errors,
            description_placeholders=feedback.placeholders,
        )


def _named_key(typed: dict[str, Any]) -> tuple[str, Key]:
    try:
        key = Key.parse(typed[_CONF_KEY])
    except ValueError:
        raise FormError("invalid_key", _CONF_KEY) from None
    try:
        name = schema.identifier(typed[CONF_NAME])
        Keyring.parse({name: typed[_CONF_KEY]})
    except ValueError as error:
        raise FormError("invalid_key_name", CONF_NAME, error) from None
    return name, key
