"""What is wrong with a site right now, and stays wrong until somebody sees to it."""

import logging
from collections.abc import Mapping
from enum import StrEnum
from typing import ClassVar

from .errors import TapgateError
from .events import Broadcast

_LOGGER = logging.getLogger(__name__)


class Severity(StrEnum):
    ERROR = "error"
    NOTICE = "notice"  # A choice that a site may make with open eyes.


class Problem(TapgateError):
    """Reported rather than raised. Its message says what to do."""

    title: ClassVar[str] = "Tapgate has a problem"
    severity: ClassVar[Severity] = Severity.ERROR

    def describe(self) -> dict[str, str]:
        return {"code": self.code, "severity": self.severity.value, "message": str(self)}


class Problems:
    """At most one of each kind for each subject, such as a door."""

    def __init__(self) -> None:
        self._current: dict[str, Problem] = {}
        self.changed: Broadcast[None] = Broadcast()

    @property
    def current(self) -> Mapping[str, Problem]:
        """By an id that is the same after a restart."""
        return self._current

    def report(self, problem: Problem, subject: str = "") -> None:
        key = _key(type(problem), subject)
        if str(self._current.get(key)) != str(problem):
            self._current[key] = problem
            level = logging.ERROR if problem.severity is Severity.ERROR else logging.INFO
            _LOGGER.log(level, "%s", problem)
            self.changed.send(None)

    def clear(self, kind: type[Problem], subject: str = "") -> None:
        if self._current.pop(_key(kind, subject), None):
            _LOGGER.info("No longer so: %s", kind.title)
            self.changed.send(None)


def _key(kind: type[Problem], subject: str) -> str:
    return f"{kind.translation_key()}:{subject}" if subject else kind.translation_key()
