"""Bytes in and out."""

from .link import Link, Receiver, cannot_open
from .serial import SerialLink


async def open_link(port: str, baud: int, receiver: Receiver) -> Link:
    """Open a port, or raise a `PortError` that says what to try."""
    try:
        return await SerialLink.open(port, baud, receiver)
    except Exception as error:  # Each of serialx's back ends has errors of its own.
        raise cannot_open(port, error) from error
