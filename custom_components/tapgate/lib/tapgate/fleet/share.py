"""A gateway's share of the policy, as it holds it."""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import tzinfo
from functools import cached_property
from pathlib import Path
from typing import Any, Self
from zoneinfo import ZoneInfo

from .. import schema
from ..access.door_schema import Hardware
from ..access.names import READERS, WIRING
from ..access.people import Person, parse_people
from ..access.policy import Policy
from ..access.policy_schema import parse_policy
from ..access.vault_contents import Contents, Entry
from ..cards.identity import Uid
from ..cards.issued import SiteKey
from ..cards.keys import Keyring
from ..errors import Invalid, TapgateError
from ..files import BadFile, read_bytes, replace_file

FORMAT_VERSION = 1
_MAX_BYTES = 64 * 2**20
# What fits any wiring. The rest of a door's settings is dropped if it does not fit this one's.
_ALWAYS_FITS = ("require", "lockdown_group", "area", "passback_minutes", "alarm")

Json = dict[str, Any]
_encode = json.JSONEncoder(separators=(",", ":")).encode


class OtherRevision(TapgateError):
    template = "The change is for another revision of the policy than the gateway has."


@dataclass(frozen=True)
class Share:
    """Each method may take a while. The empty share lets nobody in."""

    revision: str = ""
    base: Json = field(default_factory=dict, repr=False)
    # Each person's part of the file, so that saving a change need not encode them all again.
    written: Mapping[str, str] = field(default_factory=dict)
    people: Mapping[str, Person] = field(default_factory=dict)
    holders: Mapping[Uid, Person] = field(default_factory=dict)
    entries: Mapping[Uid, Entry] = field(default_factory=dict)
    counted_elsewhere: frozenset[str] = frozenset()

    def updated(self, revision: str, base: Json, people: Json, since: str | None = None) -> Self:
        """Only the people who changed are parsed, so that a revocation takes no time."""
        if since not in (None, self.revision):
            raise OtherRevision
        old = self if since else type(self)()
        written, parsed = dict(old.written), dict(old.people)
        holders, entries = dict(old.holders), dict(old.entries)
        for name in people.keys() & parsed.keys():
            del written[name]
            person = parsed.pop(name)
            for uid in (*person.cards, *person.lost_cards):
                holders.pop(uid, None)
                entries.pop(uid, None)
        new = {name: share for name, share in people.items() if share}
        fields = {name: share["fields"] for name, share in new.items()}
        for name, person in schema.validate(parse_people, fields, ("people",)).items():
            written[name], parsed[name] = _encode({name: new[name]})[1:-1], person
            holders.update(dict.fromkeys((*person.cards, *person.lost_cards), person))
            for text, entry in new[name].get("vault", {}).items():
                entries[Uid.parse(text)] = schema.validate(Entry.from_json, entry)
        counted = old.counted_elsewhere.difference(people).union(
            name for name, share in new.items() if share.get("counted_elsewhere")
        )
        return type(self)(revision, base, written, parsed, holders, entries, counted)

    def policy(
        self, wired: Mapping[str, Mapping[str, Any]], hardware: Hardware
    ) -> tuple[Policy, list[Invalid]]:
        """With the doors of the gateway's file, and the settings that did not fit their wiring."""
        base, misfits = self.base, []
        keys = schema.validate(Keyring.parse, base.get("keys", {}), ("keys",))
        hardware = replace(hardware, counted_areas=frozenset(base.get("counted_areas", ())))
        common = {name: base.get(name) for name in ("schedules", "holidays", "audit")}
        doors = {}
        for name, door in wired.items():
            wiring = {k: v for k, v in door.items() if k in (*WIRING, *READERS)}
            settings = base.get("doors", {}).get(name, {})
            doors[name] = {**settings, **wiring}
            try:
                parse_policy({**common, "doors": {name: doors[name]}}, keys, hardware)
            except Invalid as misfit:
                misfits.append(misfit)
                doors[name] = {**{k: settings[k] for k in _ALWAYS_FITS if k in settings}, **wiring}
        rules = [
            {**rule, "doors": [door for door in rule["doors"] if door in doors]}
            for rule in base.get("rules", ())
        ]
        policy = parse_policy({**common, "doors": doors, "rules": rules}, keys, hardware)
        return replace(policy, people=self.people, holders=self.holders, warnings=()), misfits

    @property
    def vault(self) -> Contents:
        key = self.base.get("site_key")
        return Contents(schema.validate(SiteKey.from_json, key) if key else None, self.entries)

    @cached_property
    def zone(self) -> tzinfo | None:
        with suppress(LookupError, ValueError, OSError):
            return ZoneInfo(self.base["zone"])
        return None

    def save(self, path: Path) -> None:
        rest = _encode({"version": FORMAT_VERSION, "revision": self.revision, "base": self.base})
        content = rest[:-1] + ',"people":{' + ",".join(self.written.values()) + "}}"
        replace_file(path, content.encode(), private=True)

    @classmethod
    def load(cls, path: Path) -> Self:
        """Raises `BadFile`."""
        try:
            stored = json.loads(read_bytes(path, _MAX_BYTES))
            if stored.pop("version") == FORMAT_VERSION:
                return cls().updated(**stored)
        except (ValueError, LookupError, TypeError, AttributeError, Invalid):
            pass
        raise BadFile(path=path, problem="damaged, or from a newer Tapgate")
