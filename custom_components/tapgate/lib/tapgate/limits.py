"""Limits that more than one way in shares. docs/limits.md lists all."""

import asyncio
import math
from collections.abc import Mapping

# Of a policy, or of the gateway's file. Aliases count as what they stand for.
MAX_DEPTH = 20
MAX_VALUES = 2_000_000
MAX_CHARACTERS = 16 * 2**20


def check_size(raw: object) -> None:
    """A check for data that another program has parsed, and that may even contain itself."""
    values = characters = 0
    level = [raw]
    for _ in range(MAX_DEPTH + 1):
        below: list[object] = []
        for value in level:
            if isinstance(value, str):
                characters += len(value)
            elif isinstance(value, Mapping):
                values += len(value)
                characters += sum(len(key) for key in value if isinstance(key, str))
                below += value.values()
            elif isinstance(value, list | tuple):
                values += len(value)
                below += value
            if values > MAX_VALUES:
                raise ValueError(f"more than the limit of {MAX_VALUES:,} values")
            if characters > MAX_CHARACTERS:
                raise ValueError(f"more than the limit of {MAX_CHARACTERS:,} characters")
        if not (level := below):
            return
    raise ValueError(f"nested deeper than the limit of {MAX_DEPTH}")


class Rate:
    """At most so many in a span of time, which starts with the first of them."""

    def __init__(self, most: int, seconds: float) -> None:
        self._most, self._seconds = most, seconds
        self._count, self._ends = 0, -math.inf

    def excess(self) -> int:
        """Count one more, and tell how far past the limit it is: 0 if it is within."""
        if (now := asyncio.get_running_loop().time()) >= self._ends:
            self._count, self._ends = 0, now + self._seconds
        self._count += 1
        return max(self._count - self._most, 0)
