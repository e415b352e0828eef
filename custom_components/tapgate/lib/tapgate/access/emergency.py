"""Making sense of an emergency-release input."""

from ..problems import Problem, Problems
from .inputs import Level
from .journal import Journal

# In the journal's state: the doors that an emergency has released.
_KIND = "emergency"


class EmergencyAlreadyOn(Problem):
    code = "emergency_input_on"
    title = "An emergency release was already on"
    template = (
        "The emergency release of door {door} was on when it was first read, so the door was not "
        "released. If there is no emergency, check the wiring and the input's invert option."
    )


class Emergency:
    """It begins only with a change from off to on, and ends only with a reading of off."""

    def __init__(self, door: str, journal: Journal, problems: Problems) -> None:
        self.on = False
        self.level: Level = None
        self._door = door
        self._journal = journal
        self._problems = problems

    @property
    def has_begun(self) -> bool:
        """Also before a restart."""
        return self._door in self._journal.state(_KIND)

    def read(self, level: Level) -> bool:
        """Whether this reading is a live cause to release the lock."""
        before, self.level = self.level, level
        if level is None or level == before:
            return False
        self._set(level and (before is False or self.has_begun))
        if level and not self.on:
            self._problems.report(EmergencyAlreadyOn(door=self._door), self._door)
        return self.on

    def unwire(self) -> None:
        self.level = None
        self._set(False)

    def retire(self) -> None:
        self._problems.clear(EmergencyAlreadyOn, self._door)

    def _set(self, on: bool) -> None:
        if on != self.has_begun:
            self._journal.stage((_KIND, self._door, on or None))
        self.on = on
        self._problems.clear(EmergencyAlreadyOn, self._door)
