"""I2C, as in section 4.3 of the JMY504A's and JMY602C's manuals."""

import errno
from contextlib import ExitStack

from .polled import PolledLink

# Linux's adapters differ in how they report a missing acknowledgement.
_NOT_ACKNOWLEDGED = {errno.ENXIO, errno.EREMOTEIO}
# These leave open how much went through, so a read is tried again but a write is not.
_DISTURBED = {errno.EIO, errno.EAGAIN, errno.ETIMEDOUT}
# Linux fixes a read's size before the length byte is known. Assumed: the module lets the host
# read past the end of a reply.
_LONGEST_FRAME = 256


class I2cLink(PolledLink):
    extra = "i2c"
    _pattern = r"([0-9]{1,4})(?:/(?:0x)?(?!00)([0-9A-F][02468ACE]))?"
    _example = "i2c://1 or i2c://1/A2, with the manual's even address"

    def _open(self, handles: ExitStack) -> None:
        import smbus2

        bus, address = self._parts
        # The manual's addresses include the bit that tells a read from a write.
        self._address = int(address or "A0", 16) >> 1
        self._message = smbus2.i2c_msg
        self._bus = smbus2.SMBus()
        handles.callback(self._bus.close)
        self._bus.open(int(bus))

    def _send(self, frame: bytes) -> bool:
        try:
            self._bus.i2c_rdwr(self._message.write(self._address, frame))
        except OSError as error:
            if error.errno in _NOT_ACKNOWLEDGED:
                return False
            raise
        return True

    def _fetch(self) -> bytes:
        message = self._message.read(self._address, _LONGEST_FRAME)
        try:
            self._bus.i2c_rdwr(message)
        except OSError as error:
            if error.errno in _NOT_ACKNOWLEDGED | _DISTURBED:
                return b""
            raise
        data = bytes(message)
        return data[: data[0] + 1]
