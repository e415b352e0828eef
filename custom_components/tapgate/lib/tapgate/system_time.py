"""What the operating system knows about its own clock."""

import ctypes
import os
import time
from contextlib import suppress
from pathlib import Path

_TIME_ERROR = 5  # adjtimex(2): the clock is not synchronised.
_TIMEX_BYTES = 512  # More than the struct has anywhere. All zeros asks, and changes nothing.
_AGREEMENT_SECONDS = 60
# Unlike the monotonic clock, this one runs on while the machine sleeps.
_STEADY = getattr(time, "CLOCK_BOOTTIME", time.CLOCK_MONOTONIC)
_adjtimex = getattr(ctypes.CDLL(None), "adjtimex", None)


class SystemTime:
    def wall(self) -> float:
        return time.time()

    def steady(self) -> float:
        """Seconds from some start, which nobody can set."""
        return time.clock_gettime(_STEADY)

    def is_synced(self) -> bool:
        if _adjtimex is None:
            return False
        return bool(0 <= _adjtimex(ctypes.create_string_buffer(_TIMEX_BYTES)) < _TIME_ERROR)

    def survives_power_off(self) -> bool:
        """Blocks. Without a battery, a single-board computer starts from its last shutdown."""
        # A link, whose target a container may hide.
        if not os.path.lexists("/proc/device-tree"):
            return True
        with suppress(OSError, ValueError):
            battery = int(Path("/sys/class/rtc/rtc0/since_epoch").read_text())
            return abs(battery - self.wall()) < _AGREEMENT_SECONDS
        return False
