"""Simulated reader modules."""

from collections.abc import Callable, Mapping

from .jmy import Jmy504a
from .module import Module
from .mut100 import Mut100

MODULES: Mapping[str, Callable[[], Module]] = {"jmy504a": Jmy504a, "mut100": Mut100}
