"""How a policy names a lock or an input. Each front end brings the kinds that it can reach."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, TypeVar

from .. import schema
from ..schema import Check

T = TypeVar("T")


@dataclass(frozen=True)
class Kind(Generic[T]):
    """`name` is the key that selects this kind; `target` checks its value."""

    name: str
    target: Check[Any]
    build: Callable[[Mapping[str, Any]], T]
    options: Mapping[str, Check[Any]] = field(default_factory=dict)
    # Checks the settings against each other.
    verify: Callable[[Mapping[str, Any]], None] = lambda settings: None


@dataclass(frozen=True)
class Spec:
    """A lock or an input as the policy gives it. The settings are plain JSON."""

    kind: str
    settings: Mapping[str, Any]

    @property
    def target(self) -> Any:
        return self.settings[self.kind]

    @cached_property
    def identity(self) -> str:
        """The same wherever the policy names the same thing."""
        return json.dumps([self.kind, self.target], sort_keys=True)


def spec(kinds: Mapping[str, Kind[Any]], *common_flags: str) -> Check[Spec]:
    def check(raw: object) -> Spec:
        named = [name for name in kinds if isinstance(raw, Mapping) and name in raw]
        if len(named) != 1:
            raise ValueError(f"expected a mapping with exactly one of {', '.join(kinds)}")
        kind = kinds[named[0]]
        options = {**dict.fromkeys(common_flags, schema.flag), **kind.options}
        settings = schema.section({kind.name: kind.target}, options)(raw)
        kind.verify(settings)
        return Spec(kind.name, settings)

    return check
