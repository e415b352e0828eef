"""The answer to one tap."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from ..cards.identity import Uid
from .people import Person
from .policy import DoorPolicy, Policy, Rule
from .usage import Usage
from .vault_contents import Standing


class Denial(StrEnum):
    UNKNOWN_CARD = "unknown_card"
    DISABLED = "disabled"
    CLOCK_UNTRUSTED = "clock_untrusted"
    NOT_YET_VALID = "not_yet_valid"
    EXPIRED = "expired"
    NO_RULE = "no_rule"
    OUTSIDE_SCHEDULE = "outside_schedule"
    CONDITION_NOT_MET = "condition_not_met"
    USES_EXHAUSTED = "uses_exhausted"
    STORAGE_FAILED = "storage_failed"
    LOCKDOWN = "lockdown"
    OFFLINE = "offline"
    CLONE_SUSPECTED = "clone_suspected"
    PASSBACK = "passback"
    PROOF_FAILED = "proof_failed"
    LOCK_FAILED = "lock_failed"


@dataclass(frozen=True, slots=True)
class Tap:
    """`time` is in the site's zone. `uid` is None for a tag whose id is no UID."""

    door: DoorPolicy
    uid: Uid | None
    time: datetime
    clock_trusted: bool = True
    leaving: bool = False


@dataclass(frozen=True, slots=True)
class Decision:
    """`rule` is the one that lets the person in, or the one that came nearest."""

    person: Person | None
    denial: Denial | None = None
    rule: Rule | None = None


def decide(policy: Policy, usage: Usage, tap: Tap) -> Decision:
    """Pure: no clock, no I/O. The card's proof comes after it."""
    person = policy.holders.get(tap.uid) if tap.uid else None
    if person is None or tap.uid is None:
        return Decision(None, Denial.UNKNOWN_CARD)
    if tap.leaving:
        return Decision(person)
    revoked = usage.vault.entry(tap.uid).standing is Standing.REVOKED
    if person.disabled or revoked or tap.uid in person.lost_cards:
        return Decision(person, Denial.DISABLED)
    if usage.vault.is_blocked(tap.uid):
        return Decision(person, Denial.CLONE_SUSPECTED)
    if denial := _outside_window(person, tap):
        return Decision(person, denial)
    why, nearest = Denial.NO_RULE, None
    for rule in policy.rules_for(person, tap.door.id):
        denial = _unmet(rule, usage, tap)
        if denial is None:
            return Decision(person, _held_back(person, usage, tap), rule)
        if nearest is None or (why is Denial.OUTSIDE_SCHEDULE and denial is not why):
            why, nearest = denial, rule
    return Decision(person, why, nearest)


def _outside_window(person: Person, tap: Tap) -> Denial | None:
    def reached(bound: datetime) -> bool:
        if abs(days := tap.time.toordinal() - bound.toordinal()) > 2:
            return days > 0  # Much quicker, and no two zones are that far apart.
        # As instants, so that the hour that repeats in autumn revives no card.
        zone = bound.tzinfo or tap.time.tzinfo
        return tap.time.timestamp() >= bound.replace(tzinfo=zone).timestamp()

    if (person.valid_from or person.valid_until) and not tap.clock_trusted:
        return Denial.CLOCK_UNTRUSTED
    if person.valid_from and not reached(person.valid_from):
        return Denial.NOT_YET_VALID
    if person.valid_until and reached(person.valid_until):
        return Denial.EXPIRED
    return None


def _unmet(rule: Rule, usage: Usage, tap: Tap) -> Denial | None:
    if rule.schedule and not tap.clock_trusted:
        return Denial.CLOCK_UNTRUSTED
    if rule.schedule and not rule.schedule.covers(tap.time):
        return Denial.OUTSIDE_SCHEDULE
    if rule.when and not all(map(usage.is_on, rule.when)):
        return Denial.CONDITION_NOT_MET
    return None


def _held_back(person: Person, usage: Usage, tap: Tap) -> Denial | None:
    door = tap.door
    if person.max_uses is not None:
        if usage.uses(person.id) >= person.max_uses:
            return Denial.USES_EXHAUSTED
        if not usage.counts_are_whole:
            return Denial.STORAGE_FAILED
        if person.id in usage.stale_people:
            return Denial.OFFLINE
    if usage.in_lockdown(door.id) and person.groups.isdisjoint(door.lockdown_groups):
        return Denial.LOCKDOWN
    if door.area in usage.stale_areas:
        return None  # They may have left by another door.
    if door.passback_minutes and (entered := usage.entered(person.id, door.area)) is not None:
        # An entry that lies in the future was stamped by a wrong clock.
        return (
            Denial.PASSBACK
            if -60 < tap.time.timestamp() - entered < door.passback_minutes * 60
            else None
        )
    return None
