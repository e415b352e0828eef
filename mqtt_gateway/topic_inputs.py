"""Inputs that are MQTT topics: `contact: {mqtt: {topic: ...}}`."""

import asyncio
import json
import logging
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import voluptuous as vol

from tapgate import schema
from tapgate.access.inputs import InputKind, Level, Watch
from tapgate.access.locks import topic
from tapgate.tasks import Tasks

from .connection import BrokerError, Connection

_LOGGER = logging.getLogger(__name__)

_MAX_BYTES = 16_384
_ACTIVE = ("on", "true", "1", "open", "pressed")
_INACTIVE = ("off", "false", "0", "closed", "released")
_TARGET = schema.section(
    {"topic": topic}, {"field": schema.text, "active": schema.text, "inactive": schema.text}
)


def _verify(settings: Mapping[str, Any]) -> None:
    """One word of the user's beside the usual ones could leave a level that is never reached."""
    target = settings["mqtt"]
    words = {_word(target[option]) for option in ("active", "inactive") if option in target}
    if len(words) == 1:
        raise vol.Invalid("active and inactive go together, and must differ", ["mqtt"])


class TopicInputs:
    """A topic is subscribed once to a connection: a retained message that came again could be
    older than the last live one, and pass for a press.
    """

    def __init__(self) -> None:
        self.kind = InputKind("mqtt", _TARGET, self._input, verify=_verify)
        self._connection: Connection | None = None
        self._listeners: dict[str, list[Callable[[bytes | None], None]]] = {}
        self._last: dict[str, bytes | None] = {}
        self._subscribing = Tasks()

    async def serve(self, connection: Connection) -> None:
        """Until it is cancelled. Without a connection, every input is unknown."""
        self._connection = connection
        try:
            for name in self._listeners:
                self._subscribe(name)
            await asyncio.Event().wait()
        finally:
            self._connection = None
            self._subscribing.cancel()
            for name in self._last:
                self.receive(name, None)
            self._last.clear()

    def receive(self, name: str, payload: bytes | None) -> None:
        if name in self._last:
            self._last[name] = payload
            for listener in tuple(self._listeners[name]):
                listener(payload)

    def _input(self, settings: Mapping[str, Any]) -> Watch:
        def watch(report: Callable[[Level], None]) -> Callable[[], object]:
            def listener(payload: bytes | None) -> None:
                # A device may report its battery on the same topic, and nothing else.
                with suppress(_SaysNothing):
                    report(_level(settings["mqtt"], payload))

            name = settings["mqtt"]["topic"]
            self._listeners.setdefault(name, []).append(listener)
            self._subscribe(name)
            listener(self._last.get(name))
            return partial(self._listeners[name].remove, listener)

        return watch

    def _subscribe(self, name: str) -> None:
        async def subscribe(connection: Connection) -> None:
            try:
                await connection.subscribe(name)
            except BrokerError as error:
                _LOGGER.warning("The input %s stays unknown: %s", name, error)

        if self._connection and name not in self._last:
            self._last[name] = None
            self._subscribing.start(subscribe(self._connection))


class _SaysNothing(Exception):
    """A JSON object without the input's field."""


def _word(value: object) -> str:
    return str(value).strip().lower()


def _level(target: Mapping[str, str], payload: bytes | None) -> Level:
    if payload is None or len(payload) > _MAX_BYTES:
        return None
    try:
        value = json.loads(payload)[target["field"]] if "field" in target else payload.decode()
    except KeyError:
        raise _SaysNothing from None
    except (ValueError, TypeError, RecursionError):
        return None
    for level, option, usual in ((True, "active", _ACTIVE), (False, "inactive", _INACTIVE)):
        if _word(value) in ((_word(target[option]),) if option in target else usual):
            return level
    return None
