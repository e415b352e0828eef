"""USB HID, on the JMY626. Assumed: frames travel in unnumbered reports, padded with zeros."""

import errno
import os
from contextlib import ExitStack

from .polled import PolledLink

_REPORT_SIZE = 64
# hidapi takes the first byte of a write for the report's number.
_UNNUMBERED = b"\x00"
# To hidapi an ID of zero means any device.
_USB_ID = r"(?!0000)([0-9A-F]{4})"


class HidLink(PolledLink):
    extra = "hid"
    _pattern = rf"{_USB_ID}:{_USB_ID}|(/.+)"
    _example = "hid://1A2B:3C4D, with the IDs that lsusb shows, or hid:///dev/hidraw0"
    _streams = True

    def _open(self, handles: ExitStack) -> None:
        # hidapi's other module, hid, goes through libusb and takes the device from the kernel.
        import hidraw

        vendor, product, given = self._parts
        if given:
            path = os.fsencode(given)
        else:
            found = hidraw.enumerate(int(vendor, 16), int(product, 16))
            path = _the_one({entry["path"] for entry in found})
        self._device = hidraw.device()
        handles.callback(self._device.close)
        try:
            self._device.open_path(path)
        except OSError:
            os.close(os.open(path, os.O_RDWR | os.O_NONBLOCK))  # hidapi's error has no errno.
            raise
        self._device.set_nonblocking(True)

    def _send(self, frame: bytes) -> bool:
        for start in range(0, len(frame), _REPORT_SIZE):
            report = frame[start : start + _REPORT_SIZE].ljust(_REPORT_SIZE, b"\x00")
            if self._device.write(_UNNUMBERED + report) < 0:
                raise OSError("write error")
        return True

    def _fetch(self) -> bytes:
        """The padding stays: it is no frame, and so it is skipped like noise."""
        return bytes(self._device.read(_REPORT_SIZE))


def _the_one(paths: set[bytes]) -> bytes:
    if not paths:
        raise OSError(errno.ENOENT, "no device has these IDs")
    if len(paths) > 1:
        choices = " or ".join(f"hid://{os.fsdecode(path)}" for path in sorted(paths))
        raise ValueError(f"several devices have these IDs; use {choices}")
    return paths.pop()
