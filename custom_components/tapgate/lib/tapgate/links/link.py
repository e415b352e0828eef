"""What every kind of link offers, and the ways in which opening one fails."""

import errno
import re
from abc import ABC, abstractmethod
from typing import ClassVar, Protocol

from ..errors import ReaderOffline

# How long `close` waits. A device or a peer that is stuck is then left to finish by itself.
CLOSE_SECONDS = 2.0
# What each extra in pyproject.toml installs, for Home Assistant, which has no such file.
EXTRAS = {"gpio": "gpiod>=2.1", "hid": "hidapi>=0.14", "i2c": "smbus2>=0.4.3", "spi": "spidev>=3.6"}


class Receiver(Protocol):
    def received(self, data: bytes) -> None: ...

    def lost(self) -> None:
        """The link broke. Not called for one that was closed on purpose."""


class Link(ABC):
    @abstractmethod
    def write(self, frame: bytes) -> None:
        """Send one whole frame without blocking. A failure is reported to the receiver."""

    @abstractmethod
    async def close(self) -> None:
        """Let go of the port, and drop whatever has not been sent."""


class DeviceLink(Link):
    """One that needs a library from an extra, which it imports only when it connects."""

    extra: ClassVar[str]
    _pattern: ClassVar[str]
    _example: ClassVar[str]

    def __init__(self, address: str) -> None:
        """Takes what follows `://`, or raises ValueError."""
        if not (match := re.fullmatch(self._pattern, address, re.IGNORECASE)):
            raise ValueError(f"expected a port such as {self._example}")
        self._parts = match.groups("")

    @abstractmethod
    async def connect(self, receiver: Receiver) -> None:
        """Leaves nothing open if it fails or is cancelled."""


class PortError(ReaderOffline):
    template = "Cannot open {port}: {cause}."


class PortMissing(PortError):
    template = "{port} does not exist. Plug the reader in, and look in /dev/serial/by-id."


class DeviceMissing(PortError):
    template = "{port} was not found. Check its numbers, and that it is plugged in or enabled."


class ExtraMissing(PortError):
    template = (
        "{port} needs Tapgate's {extra} extra. "
        "Install it from Tapgate's folder with `pip install '.[{extra}]'`."
    )


class PortBusy(PortError):
    template = "{port} is in use. Stop the other program, such as a gateway or ModemManager."


class PortDenied(PortError):
    template = (
        "No permission to open {port}. Add this user to the device's group, "
        "for a serial port with `sudo usermod -aG dialout $USER`, and log in again."
    )


class PortLost(PortError):
    template = "The connection to {port} was lost."


def shown(port: str) -> str:
    """A port for messages and logs. The query of an ESPHome address can hold its key."""
    return port.partition("?")[0]


def cannot_open(port: str, error: Exception) -> PortError:
    missing = DeviceMissing if "://" in port else PortMissing
    known = {errno.ENOENT: missing, errno.EBUSY: PortBusy, errno.EACCES: PortDenied}
    if isinstance(error, OSError) and error.errno in known:
        return known[error.errno](port=shown(port))
    if isinstance(error, ConnectionRefusedError):
        cause = "nothing is listening there"
    elif isinstance(error, OSError) and error.errno in (errno.ENOTTY, errno.EISDIR):
        cause = "it is not a serial port"
    elif isinstance(error, TimeoutError):
        cause = "it does not answer"
    else:
        cause = str(error).replace(port, shown(port)) or type(error).__name__
    return PortError(port=shown(port), cause=cause)
