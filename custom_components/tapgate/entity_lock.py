"""Locks that are entities: `lock: {entity: lock.front}`."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

import probatio
from homeassistant.components.lock.const import LockState
from homeassistant.const import (
    ATTR_ENTITY_ID,
    SERVICE_LOCK,
    SERVICE_OPEN,
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
    SERVICE_UNLOCK,
    STATE_OFF,
    STATE_ON,
    STATE_UNAVAILABLE,
)
from homeassistant.core import HomeAssistant, State, callback, split_entity_id, valid_entity_id
from homeassistant.helpers.event import async_track_state_change_event

from .lib.tapgate import schema
from .lib.tapgate.access.locks import Lock, LockFailed, LockKind, LockUnreachable

_ENTITY = "entity"
# Less than the time after which the latch gives up on one attempt.
_CONFIRM_SECONDS = 10.0


@dataclass(frozen=True)
class _Moves:
    """The services that move one sort of entity, and the states that they lead to."""

    release: str
    secure: str
    released: tuple[str, ...]
    secured: str


_BOLT = _Moves(
    SERVICE_UNLOCK,
    SERVICE_LOCK,
    (LockState.UNLOCKING, LockState.UNLOCKED, LockState.OPENING, LockState.OPEN),
    LockState.LOCKED,
)
_RELAY = _Moves(SERVICE_TURN_ON, SERVICE_TURN_OFF, (STATE_ON,), STATE_OFF)
_INVERTED_RELAY = _Moves(SERVICE_TURN_OFF, SERVICE_TURN_ON, (STATE_OFF,), STATE_ON)

# By domain: the plain moves, the option that it takes, and the moves with that option.
_DOMAINS = {
    "lock": (_BOLT, "open", replace(_BOLT, release=SERVICE_OPEN)),
    "switch": (_RELAY, "invert", _INVERTED_RELAY),
    "input_boolean": (_RELAY, "invert", _INVERTED_RELAY),
}
_OPTIONS = {option: schema.flag for _, option, _ in _DOMAINS.values()}


class EntityLock(Lock):
    def __init__(self, hass: HomeAssistant, settings: Mapping[str, Any]) -> None:
        self._hass = hass
        self._entity_id: str = settings[_ENTITY]
        self._domain = split_entity_id(self._entity_id)[0]
        plain, option, optional = _DOMAINS[self._domain]
        self._moves = optional if settings.get(option) else plain
        self._changed_before_release: datetime | None = None

    def is_released(self) -> bool:
        state = self._hass.states.get(self._entity_id)
        return state is not None and state.state in self._moves.released

    def require_reachable(self) -> None:
        self._reachable_state()

    async def release(self, seconds: float) -> None:
        self._changed_before_release = self._reachable_state().last_changed
        await self._call(self._moves.release)

    async def secure(self) -> None:
        deadline = self._hass.loop.time() + _CONFIRM_SECONDS
        self._reachable_state()
        await self._call(self._moves.secure)
        with suppress(TimeoutError):
            async with asyncio.timeout_at(deadline):
                await self._until_newly_secured()
        # One that has said locked throughout has by now had its time to report otherwise.
        if (state := self._reachable_state().state) != self._moves.secured:
            raise LockFailed(cause=f"{self._entity_id} is still {state}.")

    async def _until_newly_secured(self) -> None:
        """A state from before the release proves nothing: the report of the unlock may follow."""
        changed = asyncio.Event()
        stop_tracking = async_track_state_change_event(
            self._hass, self._entity_id, callback(lambda _: changed.set())
        )
        try:
            while True:
                state = self._reachable_state()
                is_new = state.last_changed != self._changed_before_release
                if is_new and state.state == self._moves.secured:
                    return
                await changed.wait()
                changed.clear()
        finally:
            stop_tracking()

    def _reachable_state(self) -> State:
        """Home Assistant skips a missing or unavailable entity without an error."""
        state = self._hass.states.get(self._entity_id)
        if state is None or state.state == STATE_UNAVAILABLE:
            raise LockUnreachable(cause=f"{self._entity_id} is missing or unavailable.")
        return state

    async def _call(self, service: str) -> None:
        await self._hass.services.async_call(
            self._domain, service, {ATTR_ENTITY_ID: self._entity_id}, blocking=True
        )


def entity_kind(hass: HomeAssistant) -> LockKind:
    return LockKind(
        _ENTITY, _entity_id, lambda settings: EntityLock(hass, settings), _OPTIONS, _verify
    )


def _entity_id(raw: object) -> str:
    entity_id = schema.text(raw).strip().lower()
    if not valid_entity_id(entity_id) or split_entity_id(entity_id)[0] not in _DOMAINS:
        raise ValueError(f"expected an entity such as lock.front, of {', '.join(_DOMAINS)}")
    return entity_id


def _verify(settings: Mapping[str, Any]) -> None:
    domain = split_entity_id(settings[_ENTITY])[0]
    for option in _OPTIONS:
        if settings.get(option) and option != _DOMAINS[domain][1]:
            raise probatio.Invalid(f"does not apply to {domain} entities", [option])
