"""On/off inputs: contacts, buttons, and the conditions of rules."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial

from ..events import Broadcast
from ..schema import Check
from .wiring import Kind, Spec, spec

# None is unknown: not read yet, or lost.
Level = bool | None
# Starts reporting an input's level, and returns the function that stops it.
Watch = Callable[[Callable[[Level], None]], Callable[[], object]]
InputKind = Kind[Watch]


def input_spec(kinds: Mapping[str, InputKind]) -> Check[Spec]:
    return spec(kinds, "invert")


class Inputs:
    """Watches each input once, however often the policy names it, and through its changes."""

    def __init__(self, kinds: Mapping[str, InputKind]) -> None:
        self._kinds = kinds
        self._levels: dict[str, Level] = {}
        self._stops: dict[str, Callable[[], object]] = {}
        self.changed: Broadcast[None] = Broadcast()

    def level(self, source: Spec | None) -> Level:
        if source is None or (level := self._levels.get(source.identity)) is None:
            return None
        return level != bool(source.settings.get("invert"))

    def follow(self, sources: Iterable[Spec]) -> None:
        wanted = {source.identity: source for source in sources}
        for identity in self._stops.keys() - wanted.keys():
            self._stops.pop(identity)()
            self._levels.pop(identity, None)
        for identity, source in wanted.items():
            if identity not in self._stops:
                watch = self._kinds[source.kind].build(source.settings)
                self._stops[identity] = watch(partial(self._report, identity))

    def _report(self, identity: str, level: Level) -> None:
        if self._levels.get(identity) != level:
            self._levels[identity] = level
            self.changed.send(None)
