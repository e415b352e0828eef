"""The answer to one tap."""

from dataclasses import dataclass
from enum import StrEnum

from ..cards.identity import Uid
from .policy import Policy


class Denial(StrEnum):
    UNKNOWN_CARD = "unknown_card"
    NO_RULE = "no_rule"
    PROOF_FAILED = "proof_failed"
    LOCK_FAILED = "lock_failed"


@dataclass(frozen=True, slots=True)
class Decision:
    person: str | None
    denial: Denial | None


def decide(policy: Policy, door: str, uid: Uid) -> Decision:
    """Pure: no clock, no I/O. The card's proof comes after it."""
    person = policy.holders.get(uid)
    if person is None:
        return Decision(None, Denial.UNKNOWN_CARD)
    if any(door in rule.doors and rule.names(person) for rule in policy.rules):
        return Decision(person.id, None)
    return Decision(person.id, Denial.NO_RULE)
