"""Locks, and the kinds of them that a policy may name.

A new kind is a `Lock` and a `LockKind`, which a front end hands to its `Site`.
"""

import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

import voluptuous as vol

from .. import schema
from ..errors import NoAnswer, TapgateError
from ..readers.driver import Pulse
from ..readers.reader import Reader
from ..schema import Check

PULSE = "pulse"


class LockFailed(TapgateError):
    """The lock was told, and it may or may not have moved."""

    code = "lock_failed"
    template = "The lock did not act: {cause}"


class LockUnreachable(LockFailed):
    """Nothing was sent, so the lock has not moved."""

    template = "The lock cannot be reached: {cause}"


class Lock(ABC):
    """Both methods raise `LockFailed`, and neither queues anything for later."""

    def is_released(self) -> bool:
        """Whether it is known to be unlocked."""
        return False

    @abstractmethod
    async def release(self, seconds: float) -> None: ...

    @abstractmethod
    async def secure(self) -> None: ...


@dataclass(frozen=True)
class LockKind:
    """`name` is the key that selects this kind; `target` checks its value."""

    name: str
    target: Check[Any]
    build: Callable[[Mapping[str, Any]], Lock]
    options: Mapping[str, Check[Any]] = field(default_factory=dict)
    # Checks the settings against each other.
    verify: Callable[[Mapping[str, Any]], None] = lambda settings: None


@dataclass(frozen=True)
class LockSpec:
    """A lock as the policy gives it. The settings are plain JSON, so that they can be stored."""

    kind: str
    settings: Mapping[str, Any]

    @property
    def target(self) -> Any:
        return self.settings[self.kind]

    @property
    def identity(self) -> str:
        """The same for two doors that share one lock."""
        return json.dumps([self.kind, self.target], sort_keys=True)

    @property
    def relocks_itself(self) -> bool:
        return self.kind == PULSE or bool(self.settings.get("relocks_itself"))


def lock_spec(kinds: Mapping[str, LockKind]) -> Check[LockSpec]:
    def check(raw: object) -> LockSpec:
        named = [name for name in kinds if isinstance(raw, Mapping) and name in raw]
        if len(named) != 1:
            raise ValueError(f"expected a mapping with exactly one of {', '.join(kinds)}")
        kind = kinds[named[0]]
        options = {"relocks_itself": schema.flag, **kind.options}
        settings = schema.section({kind.name: kind.target}, options)(raw)
        kind.verify(settings)
        return LockSpec(kind.name, settings)

    return check


class PulseLock(Lock):
    """A relay on a reader's IO pin. The module ends the pulse by itself, whatever happens here."""

    def __init__(self, readers: Mapping[str, Reader], reader_id: str) -> None:
        self._readers = readers
        self._reader_id = reader_id

    async def release(self, seconds: float) -> None:
        if self._reader_id not in self._readers:
            raise LockUnreachable(cause=f"Reader {self._reader_id} is not set up.")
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

    async def publish_now(self, topic: str, payload: str) -> None:
        """At QoS 0, and only over a live connection."""

    async def publish_acknowledged(self, topic: str, payload: str) -> None:
        """At QoS 1, returning once the broker has it."""


class TopicLock(Lock):
    def __init__(self, publisher: Publisher, settings: Mapping[str, str]) -> None:
        self._publisher = publisher
        self._settings = settings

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
