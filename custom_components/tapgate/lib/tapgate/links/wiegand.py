"""Wiegand on two GPIO lines: a pulse on D0 is a 0, and one on D1 is a 1."""

import asyncio
from contextlib import ExitStack
from typing import NamedTuple

from ..protocols.wiegand import BIT_LINES, MAX_BITS
from .gpio import claim_lines
from .link import DeviceLink, Receiver
from .worker import Worker

# Assumed: bits are at most 20 ms apart, and usually 2 ms.
_GAP_SECONDS = 0.03


class _Pulse(NamedTuple):
    seconds: float
    bit: bytes


class WiegandLink(DeviceLink):
    """Goes by the kernel's timestamps, so a busy event loop neither mixes nor splits bursts."""

    extra = "gpio"
    _pattern = r"([0-9]{1,4})/(0|[1-9][0-9]{0,3})/(?!\2$)(0|[1-9][0-9]{0,3})"
    _example = "wiegand://0/17/27, for the chip and the two different lines of D0 and D1"

    async def connect(self, receiver: Receiver) -> None:
        self._receiver = receiver
        self._burst: list[_Pulse] = []
        self._quiet: asyncio.TimerHandle | None = None
        self._loop = asyncio.get_running_loop()
        self._worker = Worker()
        await self._worker.open(self._open)
        self._loop.add_reader(self._fd, self._read_edges)

    def write(self, frame: bytes) -> None:
        """The wires go one way."""

    async def close(self) -> None:
        self._stop_listening()
        await self._worker.close()

    def _open(self, handles: ExitStack) -> None:
        from gpiod import LineSettings
        from gpiod.line import Bias, Direction, Edge

        chip, d0, d1 = map(int, self._parts)
        self._bits = {d0: b"0", d1: b"1"}
        # Without the pull-up, the lines of an unplugged reader would float and make bits up.
        settings = LineSettings(
            direction=Direction.INPUT, edge_detection=Edge.FALLING, bias=Bias.PULL_UP
        )
        self._request = claim_lines(handles, chip, self._bits, settings)
        self._fd: int = self._request.fd

    def _read_edges(self) -> None:
        try:
            edges = self._request.read_edge_events()  # Some are waiting, so it does not block.
        except OSError:
            self._stop_listening()
            self._receiver.lost()
            return
        new = [_Pulse(edge.timestamp_ns / 1e9, self._bits[edge.line_offset]) for edge in edges]
        # Each line has an interrupt thread of its own, and one can overtake the other.
        pulses, self._burst = sorted(self._burst + new), []
        for pulse in pulses:
            if self._burst and pulse.seconds - self._burst[-1].seconds > _GAP_SECONDS:
                self._hand_over()
            self._burst.append(pulse)
        del self._burst[:-MAX_BITS]  # Endless noise. What is left is still too long for a card.
        self._cancel_quiet()
        self._quiet = self._loop.call_later(_GAP_SECONDS, self._hand_over)

    def _hand_over(self) -> None:
        burst, self._burst = self._burst, []
        self._receiver.received(BIT_LINES.wrap(b"".join(pulse.bit for pulse in burst)))

    def _stop_listening(self) -> None:
        self._loop.remove_reader(self._fd)
        self._cancel_quiet()

    def _cancel_quiet(self) -> None:
        if self._quiet:
            self._quiet.cancel()
