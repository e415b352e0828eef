"""The time, and whether it can be trusted."""

import asyncio
from collections.abc import Callable
from datetime import UTC, datetime, tzinfo

from ..problems import Problem, Problems
from ..system_time import SystemTime
from .journal import Journal

_EARLIEST = datetime(2026, 1, 1, tzinfo=UTC).timestamp()
_TOLERANCE_SECONDS = 120.0
_KIND, _MARK = "clock", "mark"


class ClockUntrusted(Problem):
    code = "clock_untrusted"
    title = "The clock cannot be trusted"
    template = (
        "The clock {why}, so access that is limited in time is denied. This ends when the clock "
        "is synchronised. If the time is right as it is, run the trust_clock action."
    )


def timestamp(moment: datetime) -> str:
    return moment.isoformat(timespec="milliseconds")


class Clock:
    """Keeps a mark: a time that has surely passed.

    The mark takes the wall clock's word only on a sync or an admin's say. Otherwise it moves by
    running time alone, so that no visit to the future can drag it along.
    """

    def __init__(
        self, journal: Journal, problems: Problems, zone: Callable[[], tzinfo], system: SystemTime
    ) -> None:
        self.zone = zone
        self._journal = journal
        self._problems = problems
        self._system = system
        # The wall clock's lead over the steady one when it was last trusted, and the mark's.
        self._offset: float | None = None
        self._mark_offset = 0.0
        self._confirmed = False

    async def start(self) -> None:
        survives = await asyncio.to_thread(self._system.survives_power_off)
        wall, steady = self._system.wall(), self._system.steady()
        mark, self._confirmed = self._journal.state(_KIND).get(_MARK, (wall, False))
        # A mark that nobody confirmed may be the one that is wrong.
        mark = max(mark if self._confirmed else min(mark, wall), _EARLIEST)
        self._mark_offset = mark - steady
        if survives and wall >= mark - _TOLERANCE_SECONDS:
            self._offset = wall - steady
        self.check()

    @property
    def surely_passed(self) -> float:
        return self._system.steady() + self._mark_offset

    def now(self) -> datetime:
        """The best guess, for records."""
        wall = self._system.wall()
        return datetime.fromtimestamp(
            wall if self.check() else max(wall, self.surely_passed), self.zone()
        )

    def wall(self) -> datetime:
        """What `vouch` would make the time."""
        return datetime.fromtimestamp(self._system.wall(), self.zone())

    def after(self, stamp: float) -> float:
        """Now, as a stamp that outranks an earlier one even if the clock was wrong then."""
        return max(self.now().timestamp(), stamp + 0.001)

    def check(self) -> bool:
        """Whether the clock is trusted now. One that jumps, and then jumps back, is again."""
        offset = self._system.wall() - self._system.steady()
        if self._system.is_synced():
            self._confirm(offset)
        if self._offset is None or abs(offset - self._offset) > _TOLERANCE_SECONDS:
            why = "has not been set since the start" if self._offset is None else "has jumped"
            self._problems.report(ClockUntrusted(why=why))
            return False
        self._offset = offset
        self._journal.stage((_KIND, _MARK, (self.surely_passed, self._confirmed)))
        self._problems.clear(ClockUntrusted)
        return True

    def vouch(self) -> None:
        """An admin says that the time is right."""
        self._confirm(self._system.wall() - self._system.steady())
        self.check()

    def _confirm(self, offset: float) -> None:
        self._offset = self._mark_offset = offset
        self._confirmed = True
