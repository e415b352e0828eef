"""Releasing one lock, and seeing to it that it is locked again."""

import asyncio
import math
from collections.abc import Awaitable, Mapping

from ..problems import Problem, Problems
from ..tasks import Tasks
from .database import Change, Record, StorageFailed
from .journal import Journal
from .lock_marks import LockMarks
from .locks import Lock, LockFailed, LockKind, LockUnreachable, relocks_itself
from .wiring import Spec

# The journal's state: locks that Tapgate has released and must lock, with their settings.
RELEASED = "released"

_QUEUE_SECONDS = 2.0
# Motor locks on a radio mesh answer only when they have turned.
_ACT_SECONDS = 15.0
_RETRY_SECONDS = 1.0
_SHUTDOWN_SECONDS = 3.0
# After a restart, a door's inputs get this long to say that it must not be locked yet.
_INPUTS_SECONDS = 2.0


class NotLocked(Problem):
    code = "not_locked"
    title = "A lock is still unlocked"
    template = "Tapgate keeps trying to lock {lock}. {cause} Check the door."


class Latch:
    """Outlives changes of policy, and is shared by the doors that share its lock."""

    def __init__(
        self, spec: Spec, lock: Lock, journal: Journal, marks: LockMarks, problems: Problems
    ) -> None:
        self._marks = marks
        self.spec = spec
        self.lock = lock
        self.doors: set[str] = set()
        self.has_inputs = False
        self.locked_at = -math.inf
        self._journal = journal
        self._problems = problems
        self._moving = asyncio.Lock()
        self._relocking = Tasks()
        self._holders: set[str] = set()
        self._ajar: set[str] = set()
        self._time = asyncio.get_running_loop().time
        self._due = 0.0

    @property
    def owes_relock(self) -> bool:
        return self.spec.identity in self._journal.state(RELEASED)

    async def open(
        self, seconds: float, record: Record | None, *, must_store: bool = False
    ) -> None:
        """Write the record, then release the lock.

        Raises `LockFailed`, and with `must_store` also `StorageFailed`.
        """
        try:
            async with asyncio.timeout(_QUEUE_SECONDS):
                await self._moving.acquire()
        except TimeoutError:
            raise LockUnreachable(cause="It is still busy with the last unlock.") from None
        owed = self.owes_relock
        try:
            await self._relocking.finish()
            owed = self.owes_relock
            self.lock.require_reachable()
            # A lock that somebody else has unlocked is theirs to lock.
            ours = self._holders or not (relocks_itself(self.spec) or self.lock.is_released())
            await self._journal.write(record, *[self._note()] * bool(ours), required=must_store)
            if ours and self._journal.failing:
                await self._marks.add(self.spec.identity)
            await _act(self.lock.release(seconds))
        except (LockUnreachable, StorageFailed):
            if self.owes_relock and not owed:
                await self._settle()
            seconds = max(0, self._due - self._time())  # Whoever came before keeps their time.
            raise
        finally:
            self._moving.release()
            self.relock_after(seconds)

    def recover_from_mark(self) -> None:
        self._journal.stage(self._note())
        self.relock_after(_INPUTS_SECONDS)

    def hold(self, holder: str) -> None:
        """Do not lock until the holder lets go. This does not release."""
        self._holders.add(holder)
        self._relocking.cancel()

    def leave(self, door: str) -> None:
        self.doors.discard(door)
        self.let_go(door)

    def let_go(self, holder: str) -> None:
        if holder in self._holders:
            self._holders.remove(holder)
            self.relock_after(0)

    def set_ajar(self, door: str, ajar: bool) -> None:
        (self._ajar.add if ajar else self._ajar.discard)(door)

    async def secure(self) -> None:
        """Lock, whoever unlocked it."""
        if not relocks_itself(self.spec):
            async with self._moving:
                await self._journal.write(None, self._note())
            self.relock_after(0)

    def relock_after(self, seconds: float) -> None:
        """Replaces the time that was set before. An unlock under way sets its own."""
        if self.owes_relock and not self._holders and not self._moving.locked():
            self._due = self._time() + seconds
            self._relocking.cancel()
            self._relocking.start(self._relock(seconds))

    async def close(self) -> None:
        """Lock now. If that fails or is unsafe, the journal still has the note for next time."""
        await self._relocking.finish()
        if not self._would_jam:
            self.relock_after(0)
            await self._relocking.finish(_SHUTDOWN_SECONDS)

    @property
    def _would_jam(self) -> bool:
        return bool(self._ajar and self.spec.settings.get("bolt", True))

    def _note(self) -> Change:
        note = {"kind": self.spec.kind, "settings": self.spec.settings, "inputs": self.has_inputs}
        return RELEASED, self.spec.identity, note

    async def _relock(self, seconds: float) -> None:
        await asyncio.sleep(seconds)
        while True:
            try:
                if not self._would_jam:
                    await _act(self.lock.secure())
                    self.locked_at = self._time()
                    return await self._settle()
            except LockFailed as failure:
                problem = NotLocked(lock=self.spec.target, cause=failure)
                self._problems.report(problem, self.spec.identity)
            await asyncio.sleep(_RETRY_SECONDS)

    async def _settle(self) -> None:
        self._problems.clear(NotLocked, self.spec.identity)
        await self._journal.write(None, (RELEASED, self.spec.identity, None))
        await self._marks.clear(self.spec.identity)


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

    def __init__(
        self, journal: Journal, marks: LockMarks, problems: Problems, kinds: Mapping[str, LockKind]
    ) -> None:
        self._marks = marks
        self._journal = journal
        self._problems = problems
        self._kinds = kinds
        self._latches: dict[str, Latch] = {}
        journal.loaded.subscribe(lambda _: self._recover())

    def of(self, spec: Spec) -> Latch:
        build = self._kinds[spec.kind].build
        latch = self._latches.get(spec.identity)
        if latch is None:
            latch = Latch(spec, build(spec.settings), self._journal, self._marks, self._problems)
            self._latches[spec.identity] = latch
            if spec.identity in self._marks:
                latch.recover_from_mark()
        elif latch.spec != spec:
            latch.spec, latch.lock = spec, build(spec.settings)
        return latch

    def _recover(self) -> None:
        """Lock what was released at the last stop, even if the policy no longer names it."""
        for note in tuple(self._journal.state(RELEASED).values()):
            if note["kind"] in self._kinds:
                spec = Spec(note["kind"], note["settings"])
                latch = self._latches.get(spec.identity) or self.of(spec)
                latch.relock_after(_INPUTS_SECONDS * note["inputs"])

    async def close(self) -> None:
        await asyncio.gather(*(latch.close() for latch in self._latches.values()))
