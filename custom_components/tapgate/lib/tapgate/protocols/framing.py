"""Cutting a stream of bytes into frames."""

from abc import ABC, abstractmethod
from enum import Enum, auto
from functools import reduce
from operator import xor


class Verdict(Enum):
    NEED_MORE = auto()
    INVALID = auto()


# A frame's body, and the position just after the frame.
Found = tuple[bytes, int]


def xor_of(data: bytes | bytearray) -> int:
    return reduce(xor, data, 0)


class Framing(ABC):
    """One frame format. A body is what stands between the length and the checksum."""

    @abstractmethod
    def wrap(self, body: bytes) -> bytes: ...

    @abstractmethod
    def find(self, data: bytearray, start: int) -> Found | Verdict:
        """Judge whether a frame begins at `start`."""


class Decoder:
    """Takes input split at any byte, and skips what is not a frame."""

    def __init__(self, framing: Framing) -> None:
        self.framing = framing
        # Whether it has had to skip bytes. Zeros do not count: they are padding, or a break.
        self.skipped = False
        self._buffer = bytearray()

    @property
    def waiting(self) -> bool:
        """Whether it holds what could be the start of a frame."""
        return bool(self._buffer)

    def feed(self, data: bytes) -> list[bytes]:
        """Return the bodies of the frames that `data` completes."""
        self._buffer += data
        bodies, used = self._decode(0, patient=True)
        del self._buffer[:used]
        return bodies

    def line_is_quiet(self) -> list[bytes]:
        """Look behind an unfinished frame, which may be noise that hides real ones.

        Only frames that reach the very end of the input count. Anything else is kept, since a
        slow link may yet deliver the rest, and card data can look like a short frame.
        """
        for start in range(1, len(self._buffer)):
            bodies, used = self._decode(start, patient=False)
            if used == len(self._buffer):
                self.skipped = True
                self._buffer.clear()
                return bodies
        return []

    def _decode(self, position: int, *, patient: bool) -> tuple[list[bytes], int]:
        bodies = []
        while position < len(self._buffer):
            found = self.framing.find(self._buffer, position)
            if isinstance(found, tuple):
                body, position = found
                bodies.append(body)
            elif found is Verdict.INVALID and patient:
                self.skipped |= self._buffer[position] != 0
                position += 1
            else:
                break
        return bodies, position
