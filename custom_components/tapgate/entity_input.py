"""Inputs that are entities: `contact: {entity: binary_sensor.front_door}`."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from homeassistant.const import ATTR_RESTORED, STATE_OFF, STATE_ON
from homeassistant.core import (
    CoreState,
    Event,
    EventStateChangedData,
    HomeAssistant,
    State,
    callback,
    split_entity_id,
    valid_entity_id,
)
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.helpers.start import async_at_started

from .const import DOMAIN
from .lib.tapgate import schema
from .lib.tapgate.access.inputs import InputKind, Level, Watch

_ENTITY = "entity"
_ISSUE = "ha_missing_inputs"
# Tempting as a button, a contact or a condition, but an input that named one would never be read.
_NEVER_ON_OR_OFF = frozenset(
    ("alarm_control_panel", "button", "cover", "event", "input_button", "lock", "person", "timer")
)


def entity_input_kind(hass: HomeAssistant) -> InputKind:
    watcher = _Watcher(hass)

    def build(settings: Mapping[str, Any]) -> Watch:
        return partial(watcher.watch, settings[_ENTITY])

    return InputKind(_ENTITY, _entity_id, build)


class _Watcher:
    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._watched: set[str] = set()
        async_at_started(hass, self._point_out_missing)

    def watch(self, entity_id: str, report: Callable[[Level], None]) -> Callable[[], None]:
        hass, has_moved = self._hass, False

        @callback
        def changed(event: Event[EventStateChangedData]) -> None:
            nonlocal has_moved
            before, level = _level(event.data["old_state"]), _level(event.data["new_state"])
            if before is None or level is None:
                self._point_out_missing(hass)
            elif before != level and not has_moved:
                has_moved = True
                if hass.state is not CoreState.running:
                    # Many entities start from a restored state. The true one is a baseline too.
                    report(None)
            report(level)

        def stop() -> None:
            stop_tracking()
            self._watched.discard(entity_id)
            self._point_out_missing(hass)

        stop_tracking = async_track_state_change_event(hass, entity_id, changed)
        self._watched.add(entity_id)
        self._point_out_missing(hass)
        report(_level(hass.states.get(entity_id)))
        return stop

    @callback
    def _point_out_missing(self, hass: HomeAssistant) -> None:
        """A misspelt or renamed emergency release must not wait for the emergency to be noticed."""
        if hass.state is not CoreState.running:
            return
        if missing := sorted(name for name in self._watched if _is_gone(hass.states.get(name))):
            ir.async_create_issue(
                hass,
                DOMAIN,
                _ISSUE,
                is_fixable=False,
                severity=ir.IssueSeverity.ERROR,
                translation_key=_ISSUE,
                translation_placeholders={"entities": ", ".join(missing)},
            )
        else:
            ir.async_delete_issue(hass, DOMAIN, _ISSUE)


def _level(state: State | None) -> Level:
    return {STATE_ON: True, STATE_OFF: False}.get(state.state) if state else None


def _is_gone(state: State | None) -> bool:
    """The registry keeps a placeholder for an entity that its integration no longer provides."""
    return state is None or ATTR_RESTORED in state.attributes


def _entity_id(raw: object) -> str:
    if not valid_entity_id(entity_id := schema.text(raw).strip().lower()):
        raise ValueError("expected an entity that is on or off, such as binary_sensor.front_door")
    if (domain := split_entity_id(entity_id)[0]) in _NEVER_ON_OR_OFF:
        raise ValueError(f"{domain} entities are never on or off; use a template binary sensor")
    return entity_id
