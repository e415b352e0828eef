"""Declaring an action, and running one."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from .. import schema
from ..cards.identity import Family, Uid
from ..cards.keys import Key, Keyring
from ..cards.radio import Capability
from ..cards.sitting import Sitting
from ..errors import Refused, TapgateError
from ..readers.reader import Reader
from ..schema import Check
from ..site import Site
from .fields import GATEWAY, MAX_KEYS, UID, WAIT, Field, Lookup, Several

Result = dict[str, Any]


class Subject(Enum):
    """What an action works on, and so which kind of call its handler gets."""

    CARD = auto()  # The action also takes `uid` and `wait`, and returns `uid`.
    READER = auto()
    SITE = auto()


class Channel(Enum):
    ADMIN = auto()  # A person in Home Assistant, which records the call.
    PANEL = auto()
    AUTOMATION = auto()
    MQTT = auto()  # Whoever can publish, once the gateway's file allows the action.
    SHELL = auto()


class WrongChannel(Refused):
    template = "{action} answers only a person who asks directly, not an automation."


class ReaderServesDoor(Refused):
    code = "not_allowed"
    template = (
        "Reader {reader} serves a door, where anybody can hold up a card, so {action} is not "
        "served over MQTT there. Use a reader at a desk, or a shell."
    )


@dataclass(frozen=True)
class Call:
    """Who asks, and of which site. `by` goes into the audit log."""

    site: Site
    channel: Channel
    by: str
    # In place of the site's own, when a hub lends them for one request.
    keys: Keyring | None = None

    @property
    def keyring(self) -> Keyring:
        return self.keys or self.site.policy.keys

    def key(self, raw: object) -> Key:
        """Home Assistant records every service call, and a broker shows every request."""
        keys = self.keyring
        return keys.named_or_hex(raw) if self.channel is Channel.SHELL else keys.named(raw)


@dataclass(frozen=True, kw_only=True)
class ReaderCall(Call):
    reader: Reader


@dataclass(frozen=True, kw_only=True)
class CardCall(ReaderCall):
    sitting: Sitting


@dataclass(frozen=True)
class Action:
    name: str
    title: str
    description: str
    subject: Subject
    # Takes the call, then the fields by name.
    handler: Callable[..., Awaitable[Result]]
    own_fields: tuple[Field, ...] = ()
    needs: Capability | None = None
    # Refuses a harmful request from its fields alone, before any card is waited for.
    guard: Callable[[Mapping[str, Any]], None] | None = None
    # For an action that writes to a card: the fields that its audit record repeats.
    audited: tuple[str, ...] | None = None
    channels: frozenset[Channel] = frozenset(Channel)
    families: tuple[Family, ...] = (Family.ISO14443A,)
    # For the manual: what the handler returns, with each name in backticks.
    returns: str = ""
    # Whether it works with the site's policy or state as well as with a reader.
    uses_site: bool = False
    # Whether it only asks about the site, so that a shell can run it with no gateway running.
    only_asks: bool = False
    # Whether it can change a card's keys.
    rekeys: bool = False
    # Chooses the card, from the fields, where `uid` and `wait` alone do not.
    pick: Callable[[ReaderCall, Mapping[str, Any]], Awaitable[Uid | None]] | None = None

    @property
    def fields(self) -> tuple[Field, ...]:
        return (*self.own_fields, UID, WAIT) if self.subject is Subject.CARD else self.own_fields

    @property
    def needs_reader(self) -> bool:
        return self.subject is not Subject.SITE

    @property
    def needs_site(self) -> bool:
        return self.uses_site or self.subject is Subject.SITE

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
        if call.channel not in self.channels:
            raise WrongChannel(action=self.name)
        values = self.parse(call, raw)
        if GATEWAY in self.own_fields and (gateway := values.pop(GATEWAY.name)):
            paired = schema.member(call.site.remote_actions, "paired gateway")
            await schema.validate(paired, gateway, (GATEWAY.name,))(self.name, {}, call.by)
            return {}
        if reader is None:
            return await self.handler(call, **values)
        if self.rekeys and call.channel is Channel.MQTT and _serves_door(call, reader):
            raise ReaderServesDoor(reader=reader.id, action=self.name)
        if self.needs:
            reader.require(self.needs)
        if reader.forward and not self.uses_site:
            return await reader.forward(self.name, raw, call.site.policy.keys, call.by)
        if self.subject is Subject.READER:
            return await self.handler(ReaderCall(**vars(call), reader=reader), **values)
        return await self._run_on_card(call, reader, values)

    async def run_on_named(self, call: Call, raw: Mapping[str, Any]) -> Result:
        """For a request that has the reader's id among its fields."""
        fields, reader = dict(raw), None
        if self.needs_reader:
            known = schema.section({"reader": schema.member(call.site.readers, "reader")})
            reader = schema.validate(known, {"reader": fields.pop("reader", None)})["reader"]
        return await self.run(call, fields, reader)

    async def _run_on_card(self, call: Call, reader: Reader, values: dict[str, Any]) -> Result:
        uid = error = None
        if self.pick:
            values[UID.name] = await self.pick(ReaderCall(**vars(call), reader=reader), values)
        wanted, wait = values.pop(UID.name), values.pop(WAIT.name)
        try:
            async with reader.sitting(wanted, wait, families=self.families) as sitting:
                uid = str(sitting.card.uid)
                on_card = CardCall(**vars(call), reader=reader, sitting=sitting)
                return {"uid": uid, **await self.handler(on_card, **values)}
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


def _serves_door(call: Call, reader: Reader) -> bool:
    doors = call.site.policy.doors.values()
    return any(reader.id in (*door.readers, *door.exit_readers) for door in doors)


def _check(field: Field, call: Call) -> Check[Any]:
    if field.kind is Lookup.KEY:
        return call.key
    if field.kind is Lookup.KEYS:
        return Several(call.key, MAX_KEYS)
    if field.kind is Lookup.DOOR:
        return schema.member(call.site.policy.doors, "door")
    if field.kind is Lookup.PERSON:
        return schema.member(call.site.policy.people, "person")
    return field.kind
