"""The hub's entities, as the conditions of a gateway's rules."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from .. import schema
from ..access.inputs import InputKind, Level, Watch

_ENTITY = "entity"


class HubConditions:
    """Unknown, which means no, unless the hub has just said otherwise."""

    def __init__(self) -> None:
        self.kind = InputKind(_ENTITY, schema.text, self._input)
        self._levels: Mapping[str, Level] = {}
        self._reports: dict[str, Callable[[Level], None]] = {}

    def set_levels(self, levels: Mapping[str, Level]) -> None:
        self._levels = levels
        for entity, report in tuple(self._reports.items()):
            report(levels.get(entity))

    def _input(self, settings: Mapping[str, Any]) -> Watch:
        def watch(report: Callable[[Level], None]) -> Callable[[], object]:
            self._reports[entity := settings[_ENTITY]] = report
            report(self._levels.get(entity))
            return partial(self._reports.pop, entity)

        return watch
