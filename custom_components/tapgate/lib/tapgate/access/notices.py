"""Pointing out doors that a copied card opens, and cards that have been copied."""

from ..cards.identity import Uid
from ..problems import Problem, Problems, Severity
from .journal import Journal
from .policy import DoorPolicy, Policy
from .tallies import Tallies, Tally
from .vault import Vault

_DISMISSED = "dismissed"


class WeakDoor(Problem):
    code = "weak_door"
    title = "A copied card opens a door"
    severity = Severity.NOTICE
    template = (
        "Door {door} relies on a card's UID or on a well-known key, and either is copied in "
        "seconds. Issue the cards and set require to issued, or run the dismiss_notice action."
    )


class CardCopied(Problem):
    code = "clone_suspected"
    title = "A card seems to have been copied"
    template = (
        "Two cards have been used as {uid}, so it is blocked. Issue its owner's card again, which "
        "shuts the copy out. The unblock_card action only trusts whichever card comes next."
    )


def is_weak(door: DoorPolicy) -> bool:
    return bool(door.readers or door.tag_readers) and not (door.proof and door.proof.is_secret)


class Notices:
    def __init__(
        self, journal: Journal, problems: Problems, tallies: Tallies, vault: Vault
    ) -> None:
        self._journal = journal
        self._problems = problems
        self._vault = vault
        self._tallies = tallies
        self._weak: set[str] = set()
        tallies.changed.subscribe(lambda at: self._card(at[1]) if at[0] is Tally.CARD else None)
        vault.changed.subscribe(lambda _: self._cards())

    def follow(self, policy: Policy) -> None:
        weak = {door.id for door in policy.doors.values() if is_weak(door)}
        weak -= self._journal.state(_DISMISSED).keys()
        for door in self._weak - weak:
            self._problems.clear(WeakDoor, door)
        for door in sorted(weak):
            self._problems.report(WeakDoor(door=door), door)
        self._weak = weak

    def dismiss(self, door: DoorPolicy) -> None:
        self._journal.stage((_DISMISSED, door.id, True))
        self._problems.clear(WeakDoor, door.id)

    def _cards(self) -> None:
        for uid, mark in self._tallies.of(Tally.CARD).items():
            if mark["blocked"]:
                self._card(uid)

    def _card(self, uid: str) -> None:
        if self._vault.is_blocked(Uid.parse(uid)):
            self._problems.report(CardCopied(uid=uid), uid)
        else:
            self._problems.clear(CardCopied, uid)
