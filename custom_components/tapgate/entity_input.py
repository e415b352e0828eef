"""Inputs that are entities: `contact: {entity: binary_sensor.front_door}`."""

from collections.abc import Callable, Mapping
from typing import Any

from homeassistant.const import STATE_OFF, STATE_ON
from homeassistant.core import (
    Event,
    EventStateChangedData,
    HomeAssistant,
    State,
    callback,
    valid_entity_id,
)
from homeassistant.helpers.event import async_track_state_change_event

from .lib.tapgate import schema
from .lib.tapgate.access.inputs import InputKind, Level, Watch

_ENTITY = "entity"


def entity_input_kind(hass: HomeAssistant) -> InputKind:
    def build(settings: Mapping[str, Any]) -> Watch:
        def watch(report: Callable[[Level], None]) -> Callable[[], None]:
            @callback
            def changed(event: Event[EventStateChangedData]) -> None:
                report(_level(event.data["new_state"]))

            report(_level(hass.states.get(settings[_ENTITY])))
            return async_track_state_change_event(hass, settings[_ENTITY], changed)

        return watch

    return InputKind(_ENTITY, _entity_id, build)


def _level(state: State | None) -> Level:
    return {STATE_ON: True, STATE_OFF: False}.get(state.state) if state else None


def _entity_id(raw: object) -> str:
    if not valid_entity_id(entity_id := schema.text(raw).strip().lower()):
        raise ValueError("expected an entity that is on or off, such as binary_sensor.front_door")
    return entity_id
