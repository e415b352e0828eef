"""The ways in which a simulated module can misbehave."""

import random
from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass
class Faults:
    """Those that are functions are asked once for each command, with its name."""

    # It neither acts nor answers.
    silent: bool = False
    # Random bytes come before each reply.
    noise: bool = False
    # Replies arrive a byte at a time.
    split: bool = False
    # It acts, but its reply is lost.
    lose_reply: Callable[[str], bool] = lambda command: False
    # It acts, and then waits this many seconds before it replies.
    delay: Callable[[str], float] = lambda command: 0.0
    # What the line makes of each frame.
    garble: Callable[[bytes], bytes] = lambda frame: frame
    chance: random.Random = field(default_factory=lambda: random.Random(0))

    def pieces(self, frame: bytes) -> list[bytes]:
        """What reaches the wire of one reply."""
        frame = self.garble(frame)
        if self.noise:
            frame = self.chance.randbytes(self.chance.randint(1, 6)) + frame
        return [frame[n : n + 1] for n in range(len(frame))] if self.split else [frame]
