"""The way of a tap: rules, proof, audit record, lock, event."""

import asyncio
import logging
from collections.abc import Mapping
from contextlib import suppress

from ..cards.identity import Card, CardType, Uid
from ..errors import TapgateError
from ..haste import quick_turns
from ..readers.driver import Pulse
from ..readers.reader import Reader
from ..readers.turns import Priority
from .database import StorageFailed
from .decision import Denial, Tap, decide
from .door import Door
from .door_events import Happening
from .locks import LockFailed
from .names import gateway_of
from .parts import Parts
from .passages import Passages
from .policy import Policy
from .proof import Proof
from .vault import Vault

_LOGGER = logging.getLogger(__name__)

_GRANTED_SOUND = Pulse(1, 100, 0)
_DENIED_SOUND = Pulse(3, 50, 50)


class Doors:
    def __init__(self, parts: Parts) -> None:
        self.policy = Policy()
        self._parts = parts
        self._running: dict[str, Door] = {}
        self._passages = Passages(parts)
        parts.inputs.changed.subscribe(lambda _: self.refresh())

    @property
    def running(self) -> Mapping[str, Door]:
        return self._running

    def adopt(self, policy: Policy, *, running: bool = True) -> None:
        self.policy = policy
        self._passages.counted_areas = policy.counted_areas
        wanted = {k: door for k, door in policy.doors.items() if running and not gateway_of(k)}
        for name in self._running.keys() - wanted.keys():
            self._running.pop(name).retire()
        for name, door in wanted.items():
            if name not in self._running:
                self._running[name] = Door(door, self._parts)
            self._running[name].adopt(door)
        conditions = (source for rule in policy.rules for source in rule.when if running)
        wired = (source for door in wanted.values() for source in door.inputs)
        self._parts.inputs.follow([*conditions, *wired])
        self.refresh()

    def refresh(self) -> None:
        for door in self._running.values():
            door.refresh()

    async def stop(self, grace: float) -> None:
        """Take no more taps, let those under way finish, and lock."""
        doors, self._running = self._running.values(), {}
        self._parts.inputs.follow(())
        await self._parts.tasks.finish(grace)
        self._passages.stop()
        for door in doors:
            door.retire(stopping=True)
        await self._parts.latches.close()

    async def tap(self, reader: Reader, card: Card) -> None:
        taps = [
            self._tap_at(door, card.uid, reader.id, reader, card.type)
            for door in self._running.values()
            if reader.id in door.policy.readers or reader.id in door.policy.exit_readers
        ]
        with quick_turns():
            opened = await asyncio.gather(*taps)
        if taps and reader.config.beep:
            # The driver refuses this on a reader that drives a lock, whose unlock is audible.
            with suppress(TapgateError):
                await reader.pulse(_GRANTED_SOUND if any(opened) else _DENIED_SOUND)

    def tag_scanned(self, device: str, uid: Uid | None) -> None:
        """A tap on a reader that is not Tapgate's."""
        for door in self._running.values():
            if device in door.policy.tag_readers:
                self._parts.tasks.start(self._tap_at(door, uid, device))

    async def _tap_at(
        self,
        door: Door,
        uid: Uid | None,
        source: str,
        reader: Reader | None = None,
        card_type: CardType | None = None,
    ) -> bool:
        clock, usage = self._parts.clock, self._parts.usage
        leaving = source in door.policy.exit_readers
        tap = Tap(door.policy, uid, clock.now(), clock.check(), leaving)
        decision = decide(self.policy, usage, tap)
        denial = first_denial = decision.denial
        if denial is None and tap.door.proof and not leaving:
            doubt = await _prove(tap.door.proof, reader, uid, usage.vault)
            # Meanwhile the card may have been blocked, its last use spent or a lockdown begun.
            decision = decide(self.policy, usage, tap)
            denial = decision.denial or doubt
        person = decision.person
        record = door.log.grant(
            uid=uid and str(uid),
            person=person and person.id,
            reader=source,
            card_type=card_type and card_type.value,
            **({"direction": "out"} if leaving else {}),
        )
        if person and not denial:
            try:
                await self._passages.let_through(door, tap, person, record)
            except LockFailed:
                return False
            except StorageFailed:
                denial = Denial.STORAGE_FAILED
        if denial:
            await door.log.deny(record, denial, tap.door.alarm)
        if denial is Denial.CLONE_SUSPECTED and first_denial is None:
            door.log.note(Happening.CLONE_ALARM, uid=record["uid"], person=record["person"])
        return not denial


async def _prove(
    proof: Proof, reader: Reader | None, uid: Uid | None, vault: Vault
) -> Denial | None:
    try:
        if reader and uid:
            async with reader.sitting(uid, priority=Priority.DOOR) as sitting:
                if await proof.holds(sitting, vault):
                    return None
    except TapgateError as doubt:
        _LOGGER.info("Card %s was not proved: %s", uid, doubt)
    return Denial.PROOF_FAILED
