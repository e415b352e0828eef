"""Locks, and the kinds of them that a policy may name.

A new kind is a `Lock` and a `LockKind`, which a front end hands to its `Site`.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, Protocol

import voluptuous as vol

from .. import schema
from ..errors import NoAnswer, TapgateError
from ..readers.driver import Pulse
from ..readers.reader import Reader
from ..schema import Check
from .wiring import Kind, Spec, spec

PULSE = "pulse"


class LockFailed(TapgateError):
    """The lock was told, and it may or may not have moved."""

    code = "lock_failed"
    template = "The lock did not act: {cause}"


class LockUnreachable(LockFailed):
    """Nothing was sent, so the lock has not moved."""

    template = "The lock cannot be reached: {cause}"


class Lock(ABC):
    """Both moves raise `LockFailed`, and neither queues anything for later."""

    def is_released(self) -> bool:
        """Whether it is known to be unlocked."""
        return False

    @abstractmethod
    def require_reachable(self) -> None:
        """Raise `LockUnreachable` if that is known beforehand, so that no opening is recorded."""

    @abstractmethod
    async def release(self, seconds: float) -> None: ...

    @abstractmethod
    async def secure(self) -> None: ...


LockKind = Kind[Lock]


def lock_spec(kinds: Mapping[str, LockKind]) -> Check[Spec]:
    return spec(kinds, "relocks_itself", "bolt")


def relocks_itself(lock: Spec) -> bool:
    return lock.kind == PULSE or bool(lock.settings.get("relocks_itself"))


class PulseLock(Lock):
    """A relay on a reader's IO pin. The module ends the pulse by itself, whatever happens here."""

    def __init__(self, readers: Mapping[str, Reader], reader_id: str) -> None:
        self._readers = readers
        self._reader_id = reader_id

    def require_reachable(self) -> None:
        if self._reader_id not in self._readers:
            raise LockUnreachable(cause=f"Reader {self._reader_id} is not set up.")
        if not self._readers[self._reader_id].online:
            raise LockUnreachable(cause=f"Reader {self._reader_id} is offline.")

    async def release(self, seconds: float) -> None:
        self.require_reachable()
        try:
            pulse = Pulse(1, round(seconds * 1000), 0)
            await self._readers[self._reader_id].pulse(pulse, unlock=True)
        except NoAnswer as cause:
            raise LockFailed(cause=cause) from cause
        except TapgateError as cause:
            raise LockUnreachable(cause=cause) from cause

    async def secure(self) -> None:
        """There is nothing to send."""


def pulse_kind(readers: Mapping[str, Reader]) -> LockKind:
    return LockKind(PULSE, schema.identifier, lambda settings: PulseLock(readers, settings[PULSE]))


class Publisher(Protocol):
    """A front end's MQTT client. Neither message is retained; both raise `LockFailed`."""

    def require_connection(self) -> None:
        """Raise `LockUnreachable` without one."""

    async def publish_now(self, topic: str, payload: str) -> None:
        """At QoS 0, and only over a live connection."""

    async def publish_acknowledged(self, topic: str, payload: str) -> None:
        """At QoS 1, returning once the broker has it."""


class TopicLock(Lock):
    def __init__(self, publisher: Publisher, settings: Mapping[str, str]) -> None:
        self._publisher = publisher
        self._settings = settings

    def require_reachable(self) -> None:
        self._publisher.require_connection()

    async def release(self, seconds: float) -> None:
        await self._publisher.publish_now(self._settings["topic"], self._settings["unlock"])

    async def secure(self) -> None:
        await self._publisher.publish_acknowledged(self._settings["topic"], self._settings["lock"])


def topic(raw: object) -> str:
    name = schema.text(raw)
    if not 0 < len(name) <= 1000 or not name.isprintable() or "+" in name or "#" in name:
        raise ValueError("expected an MQTT topic without + or #")
    return name


def topic_kind(publisher: Publisher) -> LockKind:
    def verify(settings: Mapping[str, Any]) -> None:
        if "lock" not in settings["mqtt"] and not settings.get("relocks_itself"):
            raise vol.Invalid("required, unless the lock has relocks_itself", ["mqtt", "lock"])

    return LockKind(
        "mqtt",
        schema.section({"topic": topic, "unlock": schema.text}, {"lock": schema.text}),
        lambda settings: TopicLock(publisher, settings["mqtt"]),
        verify=verify,
    )
