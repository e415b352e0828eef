"""Simulated reader modules."""

from collections.abc import Callable, Mapping

from .jmy import Jmy504a, Jmy635
from .jmy602c import Jmy602c
from .jmy613 import Jmy613
from .module import Module
from .mut100 import Mut100

MODULES: Mapping[str, Callable[[], Module]] = {
    "jmy504a": Jmy504a,
    "jmy602c": Jmy602c,
    "jmy613": Jmy613,
    "jmy635": Jmy635,
    "mut100": Mut100,
}
