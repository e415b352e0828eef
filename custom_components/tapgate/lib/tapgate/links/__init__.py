"""Bytes in and out."""

from collections.abc import Mapping

from .hid import HidLink
from .i2c import I2cLink
from .link import EXTRAS, DeviceLink, ExtraMissing, Link, Receiver, cannot_open, shown
from .spi import SpiLink
from .wiegand import WiegandLink

_DEVICE_LINKS: Mapping[str, type[DeviceLink]] = {
    "i2c": I2cLink,
    "spi": SpiLink,
    "hid": HidLink,
    "wiegand": WiegandLink,
}


def check_port(port: str) -> None:
    """Raise ValueError for a misspelt port, where that shows without opening it."""
    _device_link(port)


def requirement_of(port: str) -> str | None:
    """The library that a port needs, if not every installation has it."""
    link = _device_link(port)
    return EXTRAS[link.extra] if link else None


async def open_link(port: str, baud: int, receiver: Receiver) -> Link:
    """Open a port, or raise a `PortError` that says what to try."""
    link = None
    try:
        if link := _device_link(port):
            await link.connect(receiver)
            return link
        # Home Assistant loads the integration before it installs serialx.
        from .serial import SerialLink

        return await SerialLink.open(port, baud, receiver)
    except Exception as error:  # Each library and back end has errors of its own.
        if link and isinstance(error, ImportError):
            raise ExtraMissing(port=shown(port), extra=link.extra) from error
        raise cannot_open(port, error) from error


def _device_link(port: str) -> DeviceLink | None:
    scheme, separator, address = port.partition("://")
    kind = _DEVICE_LINKS.get(scheme.lower())
    return kind(address) if kind and separator else None
