"""Asking an empty field again straight from its reply, without waking the scan loop.

Nearly all that a reader ever says is "no card". Taking each of those up through the driver, and
the next request down, would double the processor time of an idle reader.
"""

import math

# Then the scan loop gets a reply all the same, so that the driver can refresh the module's mode.
IDLE_SECONDS = 0.1


class Idling:
    """Knows when a request need only be repeated. Pure: the caller brings the time."""

    def __init__(self) -> None:
        # Set by the scan loop for one look at an empty field: the least time between requests.
        self.pace: float | None = None
        # The last frame that was sent.
        self.frame = b""
        self._failure: bytes | None = None
        self._expected: bytes | None = None
        self._sent = self._until = -math.inf

    def begin(self, frame: bytes, now: float) -> bool:
        """Whether this request may be repeated: it is a look, and has just found nothing."""
        again = self.pace is not None and frame == self.frame
        self._expected = self._failure if again else None
        self.frame, self._failure = frame, None
        self._sent, self._until = now, now + IDLE_SECONDS
        return self._expected is not None

    def failed(self, body: bytes) -> None:
        if self.pace is not None:
            self._failure = body

    def repeats(self, bodies: list[bytes], now: float) -> bool:
        """Whether these frames are only the same failure again, and the next request is due."""
        if self.pace is None or bodies != [self._expected]:
            return False
        due, self._sent = self._sent + self.pace, now
        return due <= now < self._until
