"""The options of a reader, and those of the site, which are its named keys."""

from typing import Any

import probatio
from homeassistant.config_entries import (
    ConfigEntryState,
    ConfigFlowResult,
    OptionsFlow,
    OptionsFlowWithReload,
)
from homeassistant.const import CONF_NAME, CONF_SCAN_INTERVAL, UnitOfTime
from homeassistant.helpers import selector

from .const import CONF_ADD_TAGS, CONF_BEEP, CONF_FAMILIES, CONF_KEY, CONF_NDEF_TAGS, CONF_SCAN_MODE
from .entries import config_with, fitting_options
from .forms import Feedback, FormError
from .hub import HUB
from .lib.tapgate import schema
from .lib.tapgate.access.policy_schema import reader_uses
from .lib.tapgate.cards.identity import Family
from .lib.tapgate.cards.keys import Key, Keyring
from .lib.tapgate.cards.radio import Capability
from .lib.tapgate.errors import Invalid, spell_place
from .lib.tapgate.readers.config import DEFAULT_SCAN_INTERVAL, SCAN_INTERVALS, ScanMode
from .lib.tapgate.readers.models import capabilities_of
from .stored_policy import StoredPolicy

_NEW_KEY = probatio.Schema(
    {
        probatio.Required(CONF_NAME): selector.TextSelector(),
        probatio.Required(CONF_KEY): selector.TextSelector(
            selector.TextSelectorConfig(type=selector.TextSelectorType.PASSWORD, autocomplete="off")
        ),
    }
)
_INTERVAL = selector.NumberSelector(
    selector.NumberSelectorConfig(
        min=SCAN_INTERVALS[0],
        max=SCAN_INTERVALS[-1],
        mode=selector.NumberSelectorMode.BOX,
        unit_of_measurement=UnitOfTime.MILLISECONDS,
    )
)


class ReaderOptionsFlow(OptionsFlowWithReload):
    async def async_step_init(self, user_input: None = None) -> ConfigFlowResult:
        return await self.async_step_reader()

    async def async_step_reader(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        entry = self.config_entry
        if entry.state is not ConfigEntryState.LOADED:
            return self.async_abort(reason="not_loaded")
        feedback = Feedback()
        if user_input is not None:
            with feedback.collect():
                self._check(user_input)
                return self.async_create_entry(data=user_input)
        return self.async_show_form(
            step_id="reader",
            data_schema=self._form({**entry.options, **(user_input or {})}),
            errors=feedback.errors,
            description_placeholders=feedback.placeholders,
        )

    def _check(self, options: dict[str, Any]) -> None:
        reader = self.config_entry.runtime_data.reader
        try:
            config = config_with(self.config_entry.data, options)
        except Invalid as error:
            raise FormError("invalid_setting", str(error.place[0]), error.problem) from None
        if options.get(CONF_NDEF_TAGS) and Capability.CLASSIC not in capabilities_of(config):
            raise FormError("cannot_read_tags", CONF_NDEF_TAGS)
        lost = reader.capabilities - capabilities_of(config)
        for place, name, needs in reader_uses(self.hass.data[HUB].site.policy):
            if name == reader.id and needs in lost:
                raise FormError("needed_by_door", CONF_SCAN_MODE, spell_place(place))

    def _form(self, values: dict[str, Any]) -> probatio.Schema:
        """Offer only what this reader can do."""

        def fits(name: str, value: object) -> bool:
            return name in fitting_options(self.config_entry.data, {name: value})

        def pick(name: str, options: list[str], *, multiple: bool) -> selector.SelectSelector:
            return selector.SelectSelector(
                selector.SelectSelectorConfig(
                    options=options, translation_key=name, multiple=multiple
                )
            )

        scans_here = self.config_entry.runtime_data.reader.forward is None
        switch = selector.BooleanSelector()
        modes = [mode.value for mode in ScanMode if fits(CONF_SCAN_MODE, mode)]
        families = [family.value for family in Family if fits(CONF_FAMILIES, family)]
        fields: list[tuple[str, bool, object, object]] = [
            (CONF_BEEP, fits(CONF_BEEP, True), False, switch),
            (CONF_ADD_TAGS, True, False, switch),
            (CONF_NDEF_TAGS, True, False, switch),
            (CONF_SCAN_MODE, True, modes[0], pick(CONF_SCAN_MODE, modes, multiple=False)),
            (CONF_SCAN_INTERVAL, scans_here, DEFAULT_SCAN_INTERVAL, _INTERVAL),
            (
                CONF_FAMILIES,
                len(families) > 1,
                families[:1],
                pick(CONF_FAMILIES, families, multiple=True),
            ),
        ]
        return probatio.Schema(
            {
                probatio.Required(name, default=values.get(name, default)): field
                for name, offered, default, field in fields
                if offered and name not in self.config_entry.data  # A gateway's file sets those.
            }
        )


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
        key = Key.parse(typed[CONF_KEY])
    except ValueError:
        raise FormError("invalid_key", CONF_KEY) from None
    try:
        name = schema.identifier(typed[CONF_NAME])
        Keyring.parse({name: typed[CONF_KEY]})
    except ValueError as error:
        raise FormError("invalid_key_name", CONF_NAME, error) from None
    return name, key
