"""The share of the hub's policy that one gateway gets: what its doors need, and no more."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..access.names import READERS, at_gateway, gateway_of
from ..access.people import Person
from ..access.policy import Policy, Rule
from ..access.proof import IssuedProof, SectorProof
from ..access.vault_contents import Contents
from ..access.wiring import Spec
from ..cards.keys import WELL_KNOWN_KEYS

Json = dict[str, Any]


@dataclass(frozen=True)
class Names:
    people: frozenset[str]
    groups: frozenset[str]

    @classmethod
    def of(cls, rules: Iterable[Rule]) -> "Names":
        listed = list(rules)
        return cls(
            frozenset(name for rule in listed for name in rule.people),
            frozenset(name for rule in listed for name in rule.groups),
        )

    def __xor__(self, other: "Names") -> "Names":
        return Names(self.people ^ other.people, self.groups ^ other.groups)

    def __bool__(self) -> bool:
        return bool(self.people or self.groups)

    def __contains__(self, person: Person) -> bool:
        return person.id in self.people or not self.groups.isdisjoint(person.groups)


@dataclass(frozen=True)
class Scope:
    """All that decides what a gateway is told."""

    here: Names
    elsewhere: Names
    overriding: Names
    # An exit reader lets every known card out.
    has_exit: bool
    areas: frozenset[str]
    # Without `invert`, which the gateway applies.
    conditions: tuple[Spec, ...]

    def __contains__(self, person: Person) -> bool:
        return self.has_exit or person in self.here


@dataclass(eq=False, repr=False)
class Edition:
    """The hub's policy and vault at one moment. Making one, and each method, may take a while."""

    written: Mapping[str, Any]
    policy: Policy
    vault: Contents
    zone: str
    # The same after a restart, so that nothing is sent again for no reason.
    revision: str = field(init=False)
    _changed: dict[str, set[str]] = field(default_factory=dict)
    _scopes: dict[str, Scope] = field(default_factory=dict)

    def __post_init__(self) -> None:
        keys = self._keys(self.policy.doors)
        whole = json.dumps([self.written, keys, self.vault.to_json(), self.zone])
        self.revision = hashlib.sha256(whole.encode()).hexdigest()[:32]

    def scope(self, gateway: str) -> Scope:
        if gateway not in self._scopes:
            doors = [door for door in self.policy.doors.values() if gateway_of(door.id) == gateway]
            rules = [rule for rule, at in self._homes if gateway in at]
            self._scopes[gateway] = Scope(
                Names.of(rules),
                Names.of(rule for rule, at in self._homes if at - {gateway}),
                Names(frozenset(), frozenset(g for door in doors for g in door.lockdown_groups)),
                any(door.exit_readers for door in doors),
                frozenset(door.area for door in doors),
                tuple(Spec(c.kind, {c.kind: c.target}) for rule in rules for c in rule.when),
            )
        return self._scopes[gateway]

    @cached_property
    def _homes(self) -> list[tuple[Rule, set[str | None]]]:
        return [(rule, set(map(gateway_of, rule.doors))) for rule in self.policy.rules]

    def changed_since(self, old: "Edition") -> set[str]:
        """The people who differ, or whose cards' entries do. Worked out once for all gateways."""
        if old.revision not in self._changed:
            before, now = old.policy.people, self.policy.people
            changed = {name for name in {**before, **now} if before.get(name) != now.get(name)}
            for uid in {**old.vault.cards, **self.vault.cards}:
                if (
                    old.vault.cards.get(uid) != self.vault.cards.get(uid)
                    and uid in self.policy.holders
                ):
                    changed.add(self.policy.holders[uid].id)
            self._changed[old.revision] = changed
        return self._changed[old.revision]

    def update_for(self, gateway: str, old: "Edition | None") -> Json:
        """All of a gateway's share, or what has changed `since`, where None removes a person."""
        scope, people = self.scope(gateway), self.policy.people
        update = {"revision": self.revision, "base": self._base(gateway, scope)}
        if old is None or (was := old.scope(gateway)).has_exit != scope.has_exit:
            shared = {name: self._person(name, scope) for name, p in people.items() if p in scope}
            return {**update, "since": None, "people": shared}
        names = set(self.changed_since(old))
        for part in ("here", "elsewhere", "overriding"):
            if moved := getattr(was, part) ^ getattr(scope, part):
                names |= moved.people
                if moved.groups:
                    names.update(name for name, person in people.items() if person in moved)
        shares = ((name, self._person(name, scope)) for name in names)
        changes = {name: share for name, share in shares if share != old._person(name, was)}
        return {**update, "since": old.revision, "people": changes}

    def _base(self, gateway: str, scope: Scope) -> Json:
        policy = self.policy
        doors = {name: door for name, door in policy.doors.items() if gateway_of(name) == gateway}
        rules = [rule for rule in policy.rules if not doors.keys().isdisjoint(rule.doors)]
        used = (*(rule.schedule for rule in rules), *(d.unlock_schedule for d in doors.values()))
        schedules, written_doors = self._section("schedules"), self._section("doors")
        proves = any(isinstance(door.proof, IssuedProof) for door in doors.values())
        areas = scope.areas & policy.counted_areas
        others = {door.area for name, door in policy.doors.items() if name not in doors}
        return {
            "doors": {
                at_gateway(name): {
                    k: v for k, v in (written_doors[name] or {}).items() if k not in READERS
                }
                for name in doors
            },
            "rules": [_rule(rule, doors) for rule in rules],
            "schedules": {schedule.id: schedules[schedule.id] for schedule in used if schedule},
            "holidays": self.written.get("holidays"),
            "audit": self.written.get("audit"),
            "keys": self._keys(doors),
            "site_key": self.vault.key.for_proving().to_json()
            if proves and self.vault.key
            else None,
            "zone": self.zone,
            "counted_areas": sorted(areas),
            "shared_areas": sorted(areas & others),
        }

    def _keys(self, doors: Iterable[str]) -> dict[str, str]:
        written, keys = self._section("doors"), {}
        for door in doors:
            proof = self.policy.doors[door].proof
            if isinstance(proof, SectorProof):
                keys[str(written[door]["require"]["key"]).strip()] = proof.key.key.secret.hex()
        return {name: key for name, key in keys.items() if name not in WELL_KNOWN_KEYS}

    def _section(self, name: str) -> Json:
        return {str(key).strip(): value for key, value in (self.written.get(name) or {}).items()}

    def _person(self, name: str, scope: Scope) -> Json | None:
        if (person := self.policy.people.get(name)) is None or person not in scope:
            return None
        if person not in scope.here:
            return {"fields": {"cards": [*map(str, (*person.cards, *person.lost_cards))]}}
        fields = {
            "cards": [*map(str, person.cards)],
            "lost_cards": [*map(str, person.lost_cards)],
            "groups": sorted(person.groups & (scope.here.groups | scope.overriding.groups)),
            "valid_from": person.valid_from and person.valid_from.isoformat(),
            "valid_until": person.valid_until and person.valid_until.isoformat(),
            "disabled": person.disabled,
        }
        share: Json = {"fields": {name: value for name, value in fields.items() if value}}
        if person.max_uses is not None:
            share["fields"]["max_uses"] = person.max_uses
            share["counted_elsewhere"] = person in scope.elsewhere
        cards = self.vault.cards
        if entries := {str(uid): cards[uid].to_json() for uid in person.cards if uid in cards}:
            share["vault"] = entries
        return share


def _rule(rule: Rule, doors: Mapping[str, object]) -> Json:
    limits = {
        "schedule": rule.schedule and rule.schedule.id,
        "when": [dict(condition.settings) for condition in rule.when],
    }
    return {
        "doors": [at_gateway(door) for door in rule.doors if door in doors],
        "people": rule.people,
        "groups": rule.groups,
        **{name: limit for name, limit in limits.items() if limit},
    }
