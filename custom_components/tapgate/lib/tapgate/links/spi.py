"""SPI, as in section 2.3 of the JMY613's manual."""

from contextlib import ExitStack

from ..protocols.ga467_frames import HEADER, LENGTHS
from .polled import PolledLink

_STATUS, _WRITE, _READ = b"\x04", b"\x10", b"\x20"
_HAS_REPLY, _IDLE = b"\x08", b"\x42"
_MODE = 3
# The module takes 8 MHz, but jumper wires may not.
_HERTZ = 1_000_000
_GAP_MICROSECONDS = 3


class SpiLink(PolledLink):
    extra = "spi"
    _pattern = r"([0-9]{1,4})\.([0-9]{1,3})"
    _example = "spi://0.0, for /dev/spidev0.0"

    def _open(self, handles: ExitStack) -> None:
        import spidev

        self._device = spidev.SpiDev()
        handles.callback(self._device.close)
        self._device.open(*map(int, self._parts))
        self._device.mode = _MODE

    def _send(self, frame: bytes) -> bool:
        if self._status() not in (_HAS_REPLY, _IDLE):
            return False
        self._transfer(_WRITE + frame)
        return True

    def _fetch(self) -> bytes:
        if self._status() != _HAS_REPLY:
            return b""
        self._transfer(_READ)
        start = self._read(len(HEADER) + 2)
        length = int.from_bytes(start[-2:])
        return start + self._read(length) if start[:-2] == HEADER and length in LENGTHS else b""

    def _status(self) -> bytes:
        self._transfer(_STATUS)
        return self._read(1)

    def _read(self, size: int) -> bytes:
        return self._transfer(bytes(size))

    def _transfer(self, data: bytes) -> bytes:
        # Chip select must rise after each byte, and so each is a transfer of its own.
        return bytes(self._device.xfer2([byte], _HERTZ, _GAP_MICROSECONDS)[0] for byte in data)
