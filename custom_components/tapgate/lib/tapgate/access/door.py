"""One door: its mode, its inputs and its lock."""

import asyncio
import logging
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ..errors import Refused
from ..events import Broadcast
from ..problems import Problem, Problems
from ..tasks import Tasks
from .clock import Clock
from .contact import Contact
from .database import Record
from .decision import Denial
from .door_events import DoorActivity, DoorEvent, DoorStatus, FromDoor, Happening, Mode
from .door_log import DoorLog
from .inputs import Inputs, Level
from .journal import Journal
from .latch import Latches
from .locks import LockFailed
from .policy import DoorPolicy
from .usage import Usage

_LOGGER = logging.getLogger(__name__)

# A contact may report a little after the lock has closed again, or before the door is seated.
_LATE_SECONDS, _SEATED_SECONDS = 1.0, 0.5
_RETRY_SECONDS = 10.0
_HELD = (Mode.HELD_UNLOCKED, Mode.EMERGENCY)
# In the journal's state: the doors that an emergency has released.
_EMERGENCY = "emergency"


class InLockdown(Refused):
    code = "lockdown"
    template = "Door {door} is in lockdown. Set its mode to normal first."


class CannotHold(Refused):
    template = "Door {door} cannot be held open: it has no lock, or one that relocks itself."


class EmergencyAlreadyOn(Problem):
    code = "emergency_input_on"
    title = "An emergency release was already on"
    template = (
        "The emergency release of door {door} was on when it was first read, so the door was not "
        "released. If there is no emergency, check the wiring and the input's invert option."
    )


@dataclass(frozen=True)
class Parts:
    """What the doors of a site share."""

    journal: Journal
    clock: Clock
    problems: Problems
    latches: Latches
    inputs: Inputs
    usage: Usage
    events: Broadcast[FromDoor]
    tasks: Tasks


class Door:
    """Outlives changes of policy."""

    def __init__(self, policy: DoorPolicy, parts: Parts) -> None:
        self.policy = policy
        self.log = DoorLog(policy.id, parts.journal, parts.clock, parts.events, parts.tasks)
        self.contact = Contact(self.log.note)
        self._parts = parts
        self._loop = asyncio.get_running_loop()
        self._mode = Mode.LOCKDOWN if parts.usage.in_lockdown(policy.id) else Mode.NORMAL
        self._shown: DoorStatus | None = None
        self._changing = asyncio.Lock()
        self._by_hand = self._schedule_waived = self._emergency = False
        self._button: Level = None
        self._emergency_input: Level = None
        self._may_open_until = self._retry_at = 0.0
        self.latch = parts.latches.of(policy.lock) if policy.lock else None

    @property
    def status(self) -> DoorStatus:
        return DoorStatus(self.policy.id, self._mode, self.contact.level)

    def adopt(self, policy: DoorPolicy) -> None:
        """An input that was rewired starts from a new baseline."""
        old, self.policy = self.policy, policy
        if old.lock != policy.lock:
            self._leave_latch()
            self._by_hand = False
            self._mode = Mode.NORMAL if self._mode in _HELD else self._mode
            self.latch = self._parts.latches.of(policy.lock) if policy.lock else None
        if old.contact != policy.contact:
            self.contact.level = None
        if old.exit_button != policy.exit_button:
            self._button = None
        if old.emergency_release != policy.emergency_release:
            self._emergency_input, self._emergency = None, False
        if self.latch and any(policy.inputs):
            self.latch.has_inputs = True

    def retire(self, *, stopping: bool = False) -> None:
        """A stop must neither lock people in during an emergency nor throw a bolt into thin air."""
        self.contact.limit(0)
        self._parts.problems.clear(EmergencyAlreadyOn, self.policy.id)
        if not stopping:
            self._leave_latch()
        elif self.latch and not self._emergency:
            self.latch.let_go(self.policy.id)
        self.latch = None

    async def open(self, record: Record, *, must_store: bool = False) -> None:
        """Record, unlock and announce. Raises `LockFailed`, or `StorageFailed` if `must_store`."""
        seconds = self.policy.unlock_seconds
        before, self._may_open_until = self._may_open_until, self._loop.time() + 3600
        try:
            if self.latch:
                await self.latch.open(seconds, record, must_store=must_store)
            else:
                await self._parts.journal.write(record, required=must_store)
            before = self._loop.time() + seconds + _LATE_SECONDS
        except LockFailed as failure:
            _LOGGER.warning("Door %s: %s", self.policy.id, failure)
            await self.log.deny(record, Denial.LOCK_FAILED)
            raise
        finally:
            self._may_open_until = min(before, self._loop.time() + seconds + _LATE_SECONDS)
        self._parts.events.send(DoorEvent(self.policy.id, record))

    async def unlock(self, by: str) -> None:
        record = self.log.grant(by=by)
        if self._parts.usage.in_lockdown(self.policy.id):
            await self.log.deny(record, Denial.LOCKDOWN)
            raise InLockdown(door=self.policy.id)
        await self.open(record)

    async def set_mode(self, mode: Mode, by: str) -> None:
        """Raises `LockFailed` if it cannot be held, and then does not try again later."""
        usage, door = self._parts.usage, self.policy.id
        if mode is Mode.HELD_UNLOCKED and not self.policy.can_hold:
            raise CannotHold(door=door)
        if mode is Mode.HELD_UNLOCKED and usage.in_lockdown(door):
            raise InLockdown(door=door)
        self._by_hand = mode is Mode.HELD_UNLOCKED
        self._schedule_waived = mode is Mode.NORMAL and self._mode is Mode.HELD_UNLOCKED
        usage.set_lockdown(door, mode is Mode.LOCKDOWN)
        try:
            await self._change_mode(by)
        except LockFailed:
            self._by_hand = False
            raise
        await self._parts.journal.write(None)

    def refresh(self) -> None:
        """Look at the inputs and the clock, and act on what has changed."""
        level = self._parts.inputs.level
        self._read_contact(level(self.policy.contact))
        pressed, self._button = self._button is False, level(self.policy.exit_button)
        if pressed and self._button:
            self._parts.tasks.start(self._let_out())
        self._read_emergency(level(self.policy.emergency_release))
        due = self._loop.time() >= self._retry_at and not self._changing.locked()
        if self._wanted_mode() is not self._mode and due:
            self._parts.tasks.start(self._follow_causes())
        self._show()

    def _read_contact(self, level: Level) -> None:
        latch = self.latch
        released = latch is not None and (latch.owes_relock or latch.lock.is_released())
        may_open = released or self._loop.time() < self._may_open_until
        moved = self.contact.read(level, may_open=may_open)
        if latch:
            latch.set_ajar(self.policy.id, bool(level))
            if moved is Happening.CLOSED:
                latch.relock_after(_SEATED_SECONDS)

    def _read_emergency(self, level: Level) -> None:
        """A release goes on while its input is lost, and through a restart if it is still on."""
        door, journal = self.policy.id, self._parts.journal
        before, self._emergency_input = self._emergency_input, level
        if level is None or level == before:
            return
        under_way = door in journal.state(_EMERGENCY) and self.latch and self.latch.owes_relock
        self._emergency = level and bool(before is False or self._emergency or under_way)
        self._retry_at = 0
        journal.stage((_EMERGENCY, door, self._emergency or None))
        if level and not self._emergency:
            self._parts.problems.report(EmergencyAlreadyOn(door=door), door)
        else:
            self._parts.problems.clear(EmergencyAlreadyOn, door)

    def _wanted_mode(self) -> Mode:
        clock, schedule = self._parts.clock, self.policy.unlock_schedule
        scheduled = schedule is not None and clock.check() and schedule.covers(clock.now())
        self._schedule_waived &= scheduled
        if self._emergency:
            return Mode.EMERGENCY
        if self._parts.usage.in_lockdown(self.policy.id):
            return Mode.LOCKDOWN
        held = self._by_hand or (scheduled and not self._schedule_waived)
        return Mode.HELD_UNLOCKED if held else Mode.NORMAL

    async def _follow_causes(self) -> None:
        """A schedule or an emergency is a live cause for as long as it lasts, so it is retried."""
        emergency = self._emergency or self._mode is Mode.EMERGENCY
        try:
            await self._change_mode("emergency_release" if emergency else "schedule")
        except LockFailed:
            self._retry_at = self._loop.time() + (1 if emergency else _RETRY_SECONDS)

    async def _change_mode(self, by: str) -> None:
        async with self._changing:
            if (mode := self._wanted_mode()) is self._mode:
                return
            fields: dict[str, Any] = {"mode": mode.value, "by": by}
            record = self.log.entry(Happening.MODE_CHANGED, **fields)
            if mode in _HELD and self.latch:
                try:
                    await self.latch.open(0, record, holder=self.policy.id)
                except LockFailed:
                    if not self._retry_at:
                        self.log.note(Happening.LOCK_FAILED, **fields)
                    raise
                self._parts.events.send(DoorActivity(self.policy.id, record))
            else:
                await self.log.write(record)
                if self.latch:
                    self.latch.let_go(self.policy.id)
                if self.latch and mode is Mode.LOCKDOWN:
                    await self.latch.secure()
            self._mode, self._retry_at = mode, 0
            self._show()

    async def _let_out(self) -> None:
        with suppress(LockFailed):
            await self.open(self.log.grant(by="exit_button"))

    def _leave_latch(self) -> None:
        if self.latch:
            self.latch.set_ajar(self.policy.id, False)
            self.latch.let_go(self.policy.id)

    def _show(self) -> None:
        self.contact.limit(0 if self._mode in _HELD else self.policy.held_open_seconds)
        if self.status != self._shown:
            self._shown = self.status
            self._parts.events.send(self.status)
