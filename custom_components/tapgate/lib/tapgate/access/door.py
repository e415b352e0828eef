"""One door: its mode, its inputs and its lock."""

import asyncio
import logging
from contextlib import suppress

from .contact import Contact
from .database import Record
from .decision import Denial
from .door_events import DoorEvent, DoorStatus, Happening, Mode
from .door_log import DoorLog
from .inputs import Level
from .latch import Latch
from .locks import LockFailed
from .modes import HELD, InLockdown, Modes
from .parts import Parts
from .policy import DoorPolicy

_LOGGER = logging.getLogger(__name__)

# A contact may report a little after the lock has closed again, or before the door is seated.
LATE_SECONDS, _SEATED_SECONDS = 1.0, 0.5


class Door:
    """Outlives changes of policy."""

    def __init__(self, policy: DoorPolicy, parts: Parts) -> None:
        self.policy = policy
        self.log = DoorLog(policy.id, parts.journal, parts.clock, parts.events, parts.tasks)
        self.contact = Contact(self.log.note)
        self._parts = parts
        self._loop = asyncio.get_running_loop()
        self._modes = Modes(policy, parts, self.log, self._show)
        self._shown: DoorStatus | None = None
        self._retired = False
        self._button: Level = None
        # The locks that must wait for this door to close: also one that the policy just replaced.
        self._blocked: set[Latch] = set()
        # For a lock that relocks itself, which tells nobody when it does.
        self._unlocking, self._may_open_until = 0, 0.0

    @property
    def latch(self) -> Latch | None:
        return self._modes.latch

    @property
    def status(self) -> DoorStatus:
        return DoorStatus(self.policy.id, self._modes.current, self.contact.level)

    def adopt(self, policy: DoorPolicy) -> None:
        """An input that was rewired starts from a new baseline."""
        old, self.policy = self.policy, policy
        self._modes.adopt(policy)
        if old.contact != policy.contact:
            self.contact.level = None
        if old.exit_button != policy.exit_button:
            self._button = None

    def retire(self, *, stopping: bool = False) -> None:
        """A stop must neither lock people in during an emergency nor throw a bolt into thin air."""
        self._retired = True
        self.contact.limit(0)
        if not stopping:
            self._set_ajar(False)
        self._modes.retire(stopping=stopping)

    async def open(self, record: Record, *, must_store: bool = False) -> None:
        """Record, unlock and announce. Raises `LockFailed`, or `StorageFailed` if `must_store`."""
        seconds = self.policy.unlock_seconds
        self._unlocking += 1
        try:
            if self.latch:
                await self.latch.open(seconds, record, must_store=must_store)
            else:
                await self._parts.journal.write(record, required=must_store)
        except LockFailed as failure:
            _LOGGER.warning("Door %s: %s", self.policy.id, failure)
            await self.log.deny(record, Denial.LOCK_FAILED)
            raise
        finally:
            self._unlocking -= 1
        self._may_open_until = self._loop.time() + seconds + LATE_SECONDS
        self._parts.events.send(DoorEvent(self.policy.id, record))

    async def unlock(self, by: str) -> None:
        record = self.log.grant(by=by)
        if self._parts.usage.in_lockdown(self.policy.id):
            await self.log.deny(record, Denial.LOCKDOWN)
            raise InLockdown(door=self.policy.id)
        await self.open(record)

    async def set_mode(self, mode: Mode, by: str) -> None:
        await self._modes.ask_for(mode, by)

    def refresh(self) -> None:
        """Look at the inputs and the clock, and act on what has changed."""
        level = self._parts.inputs.level
        moved = self.contact.read(level(self.policy.contact), may_open=self._may_open())
        self._set_ajar(bool(self.contact.level))
        if self.latch and moved is Happening.CLOSED:
            self.latch.relock_after(_SEATED_SECONDS)
        was_up, self._button = self._button is False, level(self.policy.exit_button)
        if was_up and self._button:
            self._parts.tasks.start(self._let_out())
        self._modes.refresh()
        self._show()

    def _may_open(self) -> bool:
        latch, now = self.latch, self._loop.time()
        if self._unlocking or (latch and (latch.owes_relock or latch.lock.is_released())):
            return True
        if latch and self.policy.can_hold:
            return now < latch.locked_at + LATE_SECONDS
        return now < self._may_open_until

    def _set_ajar(self, ajar: bool) -> None:
        self._blocked.update([self.latch] if self.latch else [])
        for latch in self._blocked:
            latch.set_ajar(self.policy.id, ajar)
        if not ajar:
            self._blocked.clear()

    async def _let_out(self) -> None:
        with suppress(LockFailed):
            await self.open(self.log.grant(by="exit_button"))

    def _show(self) -> None:
        if self._retired:
            return
        self.contact.limit(0 if self._modes.current in HELD else self.policy.held_open_seconds)
        if self.status != self._shown:
            self._shown = self.status
            self._parts.events.send(self.status)
