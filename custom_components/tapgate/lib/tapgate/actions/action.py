"""Declaring an action, and running one."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from .. import schema
from ..cards.radio import Capability
from ..errors import TapgateError
from ..readers.reader import Reader
from ..schema import Check
from ..site import Site
from .fields import UID, WAIT, Field, Lookup

Result = dict[str, Any]


class Subject(Enum):
    """What an action works on, which is also its handler's first argument."""

    CARD = auto()  # A `Sitting`. The action also takes `uid` and `wait`, and returns `uid`.
    READER = auto()  # A `Reader`.
    SITE = auto()  # A `Call`.


class Channel(Enum):
    HOME_ASSISTANT = auto()  # Admins and automations.
    MQTT = auto()  # Whoever can publish, once the gateway's file allows the action.
    SHELL = auto()


@dataclass(frozen=True)
class Call:
    """Who asks, and of which site. `by` goes into the audit log."""

    site: Site
    channel: Channel
    by: str


@dataclass(frozen=True)
class Action:
    name: str
    title: str
    description: str
    subject: Subject
    # Takes the subject, then the fields by name.
    handler: Callable[..., Awaitable[Result]]
    own_fields: tuple[Field, ...] = ()
    needs: Capability | None = None
    # Refuses a harmful request from its fields alone, before any card is waited for.
    guard: Callable[[Mapping[str, Any]], None] | None = None
    # For an action that writes to a card: the fields that its audit record repeats.
    audited: tuple[str, ...] | None = None
    channels: frozenset[Channel] = frozenset(Channel)

    @property
    def fields(self) -> tuple[Field, ...]:
        return (*self.own_fields, UID, WAIT) if self.subject is Subject.CARD else self.own_fields

    @property
    def needs_reader(self) -> bool:
        return self.subject is not Subject.SITE

    def parse(self, call: Call, raw: object) -> dict[str, Any]:
        """Check a request's fields and fill in defaults. Raises a `UsageError`."""
        required = {field.name: _check(field, call) for field in self.fields if field.required}
        optional = {field.name: _check(field, call) for field in self.fields if not field.required}
        values = schema.validate(schema.section(required, optional), raw)
        for field in self.fields:
            if field.name not in values:
                default = field.default
                values[field.name] = None if default is None else optional[field.name](default)
        if self.guard:
            self.guard(values)
        return values

    async def run(self, call: Call, raw: object, reader: Reader | None = None) -> Result:
        """Carry out a request. `reader` is given exactly if the action needs one."""
        values = self.parse(call, raw)
        if reader is None:
            return await self.handler(call, **values)
        if self.needs:
            reader.driver.require(self.needs)
        if self.subject is Subject.READER:
            return await self.handler(reader, **values)
        return await self._run_on_card(call, reader, values)

    async def _run_on_card(self, call: Call, reader: Reader, values: dict[str, Any]) -> Result:
        uid = error = None
        try:
            async with reader.sitting(values.pop(UID.name), values.pop(WAIT.name)) as sitting:
                uid = str(sitting.card.uid)
                return {"uid": uid, **await self.handler(sitting, **values)}
        except TapgateError as failure:
            error = failure.code
            raise
        finally:
            if uid and self.audited is not None:
                await call.site.record(
                    "card_write",
                    action=self.name,
                    uid=uid,
                    reader=reader.id,
                    by=call.by,
                    error=error,
                    **{name: values[name] for name in self.audited},
                )


def _check(field: Field, call: Call) -> Check[Any]:
    policy = call.site.policy
    if field.kind is Lookup.KEY:
        # Home Assistant records every service call, and a broker shows every request.
        return policy.keys.named_or_hex if call.channel is Channel.SHELL else policy.keys.named
    if field.kind is Lookup.DOOR:
        return schema.member(policy.doors, "door")
    return field.kind
