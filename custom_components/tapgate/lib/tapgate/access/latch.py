"""Releasing one lock, and seeing to it that it is locked again."""

import asyncio
import logging
from collections.abc import Awaitable, Mapping

from ..tasks import Tasks
from .database import Record
from .journal import Journal
from .locks import Lock, LockFailed, LockKind, LockSpec, LockUnreachable

_LOGGER = logging.getLogger(__name__)

# The journal's state: locks that Tapgate has released and must lock, with their settings.
RELEASED = "released"

_QUEUE_SECONDS = 2.0
# Motor locks on a radio mesh answer only when they have turned.
_ACT_SECONDS = 15.0
_RETRY_SECONDS = 1.0
_SHUTDOWN_SECONDS = 3.0


class Latch:
    """Outlives changes of policy, and is shared by the doors that share its lock."""

    def __init__(self, spec: LockSpec, lock: Lock, journal: Journal) -> None:
        self.spec = spec
        self.lock = lock
        self._journal = journal
        self._moving = asyncio.Lock()
        self._relocking = Tasks()

    @property
    def owes_relock(self) -> bool:
        return self.spec.identity in self._journal.state(RELEASED)

    async def open(self, seconds: float, record: Record) -> None:
        """Write the record, then release the lock. Raises `LockFailed`."""
        try:
            async with asyncio.timeout(_QUEUE_SECONDS):
                await self._moving.acquire()
        except TimeoutError:
            raise LockUnreachable(cause="It is still busy with the last unlock.") from None
        try:
            await self._open(seconds, record)
        finally:
            self._moving.release()

    async def _open(self, seconds: float, record: Record) -> None:
        await self._relocking.finish()
        owed = self.owes_relock
        # A lock that somebody else has unlocked is theirs to lock.
        ours = not owed and not self.spec.relocks_itself and not self.lock.is_released()
        note = {"kind": self.spec.kind, "settings": self.spec.settings}
        try:
            await self._journal.write(record, *[(RELEASED, self.spec.identity, note)] * ours)
            await _act(self.lock.release(seconds))
        except LockUnreachable:
            if ours:
                await self._settle()
            seconds = 0
            raise
        finally:
            self.relock_after(seconds)

    def relock_after(self, seconds: float) -> None:
        if self.owes_relock:
            self._relocking.start(self._relock(seconds))

    async def close(self) -> None:
        """Lock now. If that fails, the journal still has the note for the next start."""
        await self._relocking.finish()
        self.relock_after(0)
        await self._relocking.finish(_SHUTDOWN_SECONDS)

    async def _relock(self, seconds: float) -> None:
        await asyncio.sleep(seconds)
        warned = False
        while True:
            try:
                await _act(self.lock.secure())
            except LockFailed as failure:
                if not warned:
                    _LOGGER.warning("Still trying to lock %s. %s", self.spec.target, failure)
                warned = True
                await asyncio.sleep(_RETRY_SECONDS)
            else:
                await self._settle()
                return

    async def _settle(self) -> None:
        await self._journal.write(None, (RELEASED, self.spec.identity, None))


async def _act(move: Awaitable[None]) -> None:
    try:
        async with asyncio.timeout(_ACT_SECONDS):
            await move
    except LockFailed:
        raise
    except TimeoutError:
        raise LockFailed(cause="It did not answer in time.") from None
    except Exception as error:  # Whatever drives the lock, relocking must go on.
        raise LockFailed(cause=error) from error


class Latches:
    """All the latches of a site."""

    def __init__(self, journal: Journal, kinds: Mapping[str, LockKind]) -> None:
        self._journal = journal
        self._kinds = kinds
        self._latches: dict[str, Latch] = {}

    def of(self, spec: LockSpec) -> Latch:
        build = self._kinds[spec.kind].build
        latch = self._latches.get(spec.identity)
        if latch is None:
            latch = self._latches[spec.identity] = Latch(spec, build(spec.settings), self._journal)
        elif latch.spec != spec:
            latch.spec, latch.lock = spec, build(spec.settings)
        return latch

    def recover(self) -> None:
        """Lock what was released at the last stop, even if the policy no longer names it."""
        for note in tuple(self._journal.state(RELEASED).values()):
            if note["kind"] in self._kinds:
                self.of(LockSpec(note["kind"], note["settings"])).relock_after(0)

    async def close(self) -> None:
        await asyncio.gather(*(latch.close() for latch in self._latches.values()))
