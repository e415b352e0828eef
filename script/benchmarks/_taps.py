"""The cards that are tapped, and the delays from each tap to what it causes."""

import math
import statistics
from bisect import bisect_left
from collections.abc import Sequence

from . import Figure

# Enough for the slowest model to find a card.
HOLD_SECONDS = 0.15


def uid_of(person: int) -> str:
    return (0xB1000000 + person).to_bytes(4).hex("-").upper()


class Delays:
    """In milliseconds. A tap that had no effect before the next one took for ever."""

    def __init__(self, taps: Sequence[float] = (), effects: Sequence[float] = ()) -> None:
        self.each: list[float] = []
        for tap, next_tap in zip(taps, [*taps[1:], math.inf], strict=False):
            effect = [*effects, math.inf][bisect_left(effects, tap)]
            self.each.append((effect - tap) * 1000 if effect < next_tap else math.inf)

    def __add__(self, other: "Delays") -> "Delays":
        both = Delays()
        both.each = self.each + other.each
        return both

    @property
    def median(self) -> float:
        return statistics.median(self.each)

    @property
    def p99(self) -> float:
        """By nearest rank, so of fewer than 100 taps it is the slowest."""
        return sorted(self.each)[math.ceil(len(self.each) * 0.99) - 1]

    def __str__(self) -> str:
        return f"median {self.median:.1f}, 99th percentile {self.p99:.1f} ms of {len(self.each)}"

    def figure(self, name: str, at_most: float | None = None) -> Figure:
        return Figure(name, self.median, "ms", at_most, note=str(self))

    def against(self, baseline: "Delays", name: str, at_most: float | None) -> Figure:
        note = f"{self}; baseline {baseline.median:.1f} and {baseline.p99:.1f}"
        return Figure(name, self.median / baseline.median, "x", at_most, note=note)
