"""Triggers for automations. They follow the site's events and no state, so nothing replays."""

from collections.abc import Mapping
from typing import Any, ClassVar

import probatio
from homeassistant.const import CONF_OPTIONS
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect, async_dispatcher_send
from homeassistant.helpers.trigger import Trigger, TriggerActionRunner, TriggerConfig
from homeassistant.helpers.typing import ConfigType
from homeassistant.util.signal_type import SignalType

from .lib.tapgate import schema
from .lib.tapgate.access.database import Record
from .lib.tapgate.access.decision import Denial
from .lib.tapgate.access.door_events import DENIED, GRANTED, DoorActivity, DoorEvent, Happening
from .lib.tapgate.cards.identity import CardType, Uid
from .lib.tapgate.errors import Invalid
from .lib.tapgate.site import Scan, Site, SiteEvent
from .targets import is_targeted
from .wording import describe

# An automation may attach before the site has started.
_HAPPENED: SignalType[Record] = SignalType("tapgate_happened")
_SCANNED = "card_scanned"

# Each is named for the field that it compares. `script/generate` writes their forms.
_OF_CARD: Mapping[str, schema.Check[Any]] = {
    "person": schema.identifier,
    "card_type": schema.choice(list(CardType)),
    "uid": lambda raw: str(Uid.parse(raw)),
}
_OF_ACCESS = {**_OF_CARD, "direction": schema.choice(["in", "out"])}
_OF_DENIAL = {**_OF_ACCESS, "reason": schema.choice(list(Denial))}


def feed_triggers(hass: HomeAssistant, site: Site) -> None:
    def on_event(event: SiteEvent) -> None:
        if isinstance(event, Scan):
            holder = site.policy.holders.get(event.card.uid)
            fields = {"event_type": _SCANNED, **event.describe(), "person": holder and holder.id}
        elif isinstance(event, DoorEvent):
            fields = {"direction": event.fields.get("reader") and "in", **event.fields}
        elif isinstance(event, DoorActivity):
            fields = event.fields
        else:
            return
        # Later, so that the door goes first, and an automation finds the entities up to date.
        hass.loop.call_soon(async_dispatcher_send, hass, _HAPPENED, fields)

    site.events.subscribe(on_event)


class _SiteTrigger(Trigger):
    filters: ClassVar[Mapping[str, schema.Check[Any]]] = {}

    @classmethod
    async def async_validate_config(cls, hass: HomeAssistant, config: ConfigType) -> ConfigType:
        check = schema.section({}, {name: schema.many(one) for name, one in cls.filters.items()})
        typed = config.get(CONF_OPTIONS)
        try:
            options = schema.validate(check, typed, (CONF_OPTIONS,))
            for name in (typed or {}).keys() - options.keys():
                raise Invalid((CONF_OPTIONS, name), "fill it in, or remove it to mean any")
        except Invalid as error:
            raise probatio.Invalid(str(error)) from None
        return {**config, CONF_OPTIONS: {name: list(one) for name, one in options.items() if one}}

    def __init__(self, hass: HomeAssistant, config: TriggerConfig) -> None:
        super().__init__(hass, config)
        self._target = config.target or {}
        self._wanted = {"event_type": [config.key.partition(".")[2]], **(config.options or {})}

    async def async_attach_runner(
        self, run_action: TriggerActionRunner, did_not_trigger: object = None
    ) -> CALLBACK_TYPE:
        @callback
        def consider(fields: Record) -> None:
            fits = all(fields.get(name) in values for name, values in self._wanted.items())
            if fits and is_targeted(self._hass, self._target, fields):
                words = describe(self._hass, fields)
                run_action({**fields, **words}, words["message"])

        return async_dispatcher_connect(self._hass, _HAPPENED, consider)


class _CardTrigger(_SiteTrigger):
    filters = _OF_CARD


class _GrantTrigger(_SiteTrigger):
    filters = _OF_ACCESS


class _DenialTrigger(_SiteTrigger):
    filters = _OF_DENIAL


async def async_get_triggers(hass: HomeAssistant) -> dict[str, type[Trigger]]:
    """Each is named for its `event_type`."""
    return {
        _SCANNED: _CardTrigger,
        GRANTED: _GrantTrigger,
        DENIED: _DenialTrigger,
        Happening.FORCED.value: _SiteTrigger,
        Happening.HELD_OPEN.value: _SiteTrigger,
    }
