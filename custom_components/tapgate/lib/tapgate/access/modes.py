"""Which mode a door should be in, and bringing its lock there."""

import asyncio
from collections.abc import Callable
from contextlib import suppress

from ..errors import Refused
from .door_events import DoorActivity, Happening, Mode
from .door_log import DoorLog
from .emergency import Emergency
from .latch import Latch
from .locks import LockFailed
from .parts import Parts
from .policy import DoorPolicy

HELD = (Mode.HELD_UNLOCKED, Mode.EMERGENCY)
_RETRY_SECONDS = {Mode.HELD_UNLOCKED: 10.0, Mode.EMERGENCY: 1.0}


class InLockdown(Refused):
    code = "lockdown"
    template = "Door {door} is in lockdown. Set its mode to normal first."


class CannotHold(Refused):
    template = "Door {door} cannot be held open: it has no lock, or one that relocks itself."


class Modes:
    """An emergency outranks a lockdown, which outranks a hold."""

    def __init__(
        self, policy: DoorPolicy, parts: Parts, log: DoorLog, changed: Callable[[], None]
    ) -> None:
        door = self._door = policy.id
        self._policy, self._parts, self._log, self._changed = policy, parts, log, changed
        self.latch = parts.latches.of(policy.lock) if policy.lock else None
        self.current = Mode.LOCKDOWN if parts.usage.in_lockdown(door) else Mode.NORMAL
        self._emergency = Emergency(door, parts.journal, parts.problems)
        self._changing = asyncio.Lock()
        self._by_hand = self._schedule_waived = self._owes_release = False
        # The hold that the lock has just failed at, and when to try it again.
        self._failed: Mode | None = None
        self._retry_at = 0.0
        if not policy.emergency_release:
            self._emergency.unwire()
        elif self._emergency.has_begun and self.latch and self.latch.owes_relock:
            # The lock stays as it is. Only the input, once it is read, may send another release.
            self.current, self._emergency.on = Mode.EMERGENCY, True
            self.latch.hold(door)

    def adopt(self, policy: DoorPolicy) -> None:
        old, self._policy = self._policy, policy
        latch = self._parts.latches.of(policy.lock) if policy.lock else None
        if self.latch and self.latch is not latch:
            self.latch.leave(self._door)
        self._by_hand &= self.latch is latch and policy.can_hold
        self._owes_release |= old.lock != policy.lock
        self.latch = latch
        if latch:
            latch.doors.add(self._door)
            latch.has_inputs |= any(policy.inputs)
        if old.emergency_release != policy.emergency_release:
            self._emergency.unwire()

    def retire(self, *, stopping: bool) -> None:
        self._emergency.retire()
        if self.latch and not (stopping and self._emergency.on):
            self.latch.leave(self._door)
        self.latch = None

    async def ask_for(self, mode: Mode, by: str) -> None:
        """Raises `LockFailed` if it cannot be held, and then does not try again later."""
        usage = self._parts.usage
        if mode is Mode.HELD_UNLOCKED and not self._policy.can_hold:
            raise CannotHold(door=self._door)
        if mode is Mode.HELD_UNLOCKED and (locked_down := self._locked_down()):
            raise InLockdown(door=locked_down)
        self._by_hand, self._failed = mode is Mode.HELD_UNLOCKED, None
        self._schedule_waived |= mode is Mode.NORMAL and not usage.in_lockdown(self._door)
        usage.set_lockdown(self._door, mode is Mode.LOCKDOWN)
        if self._emergency.on:
            await self._parts.journal.write(self._log.entry("mode_asked", mode=mode.value, by=by))
            return
        if self._changing.locked():  # A lockdown must not wait for a slow lock to be stored.
            self._parts.tasks.start(self._parts.journal.write(None))
        try:
            await self._change(by)
        except LockFailed:
            if self._by_hand:
                self._by_hand = False
                raise

    def refresh(self) -> None:
        """A schedule or an emergency is a live cause for as long as it lasts, so it is retried."""
        level = self._parts.inputs.level(self._policy.emergency_release)
        self._owes_release |= self._emergency.read(level)
        if self._changing.locked():
            return
        wanted, now = self._wanted(), asyncio.get_running_loop().time()
        if wanted is not self._failed:
            self._failed = None
        elif now < self._retry_at:
            return
        if wanted is not self.current or (wanted in HELD and self._owes_release):
            self._parts.tasks.start(self._follow_causes())
        elif self.latch and wanted not in HELD:
            self.latch.let_go(self._door)  # After an emergency that the lock never answered.

    def _locked_down(self) -> str | None:
        """This door or one that shares its lock, which no hold may then keep open."""
        doors = self.latch.doors if self.latch else ()
        return next(filter(self._parts.usage.in_lockdown, doors), None)

    def _wanted(self) -> Mode:
        clock, schedule = self._parts.clock, self._policy.unlock_schedule
        scheduled = schedule is not None and schedule.covers(clock.now())
        self._schedule_waived &= scheduled
        if self._emergency.on:
            return Mode.EMERGENCY
        if self._parts.usage.in_lockdown(self._door):
            return Mode.LOCKDOWN
        if self._locked_down():
            self._by_hand = False
        elif self._by_hand or (scheduled and clock.check() and not self._schedule_waived):
            return Mode.HELD_UNLOCKED
        return Mode.NORMAL

    async def _follow_causes(self) -> None:
        by = "schedule" if self._policy.unlock_schedule else "policy"
        if self._emergency.on or self.current is Mode.EMERGENCY:
            by = "emergency_release"
        with suppress(LockFailed):
            await self._change(by)

    async def _change(self, by: str) -> None:
        async with self._changing:
            if (mode := self._wanted()) not in HELD:
                await self._rest_in(mode, by)
            elif self.latch and (mode is not self.current or self._owes_release):
                try:
                    await self._hold(self.latch, mode, by)
                except LockFailed:
                    # A lock that did not answer may have opened, and in an emergency it stays so.
                    if mode is not Mode.EMERGENCY:
                        await self._rest_in(Mode.NORMAL, by)
                    raise

    async def _rest_in(self, mode: Mode, by: str) -> None:
        if mode is not self.current:
            await self._log.write(self._log.entry(Happening.MODE_CHANGED, mode=mode.value, by=by))
        if latch := self.latch:
            latch.let_go(self._door)
        self._show(mode)
        if latch and mode is Mode.LOCKDOWN:
            await latch.secure()

    async def _hold(self, latch: Latch, mode: Mode, by: str) -> None:
        """However often it is tried, the log has one failure and one success."""
        record = self._log.entry(Happening.MODE_CHANGED, mode=mode.value, by=by)
        is_news, retrying = mode is not self.current, mode is self._failed
        self._owes_release = False
        latch.hold(self._door)
        try:
            await latch.open(0, record if is_news and not retrying else None)
        except LockFailed:
            self._failed, self._owes_release = mode, True
            self._retry_at = asyncio.get_running_loop().time() + _RETRY_SECONDS[mode]
            if not retrying:
                self._log.note(Happening.LOCK_FAILED, mode=mode.value, by=by)
            raise
        self._failed = None
        if is_news and retrying:
            await self._log.write(record)
        elif is_news:
            self._parts.events.send(DoorActivity(self._door, record))
        self._show(mode)

    def _show(self, mode: Mode) -> None:
        self.current = mode
        self._changed()
