"""Telling systemd how the gateway is, as in sd_notify(3). Without systemd, nothing is sent."""

import asyncio
import logging
import os
import socket
from collections.abc import Callable
from contextlib import suppress

_LOGGER = logging.getLogger(__name__)

_FEEDS_PER_TIMEOUT = 4


async def supervised(is_alive: Callable[[], bool]) -> None:
    """Say that the gateway is ready, and feed the watchdog until this is cancelled."""
    _notify("READY=1")
    try:
        seconds = _watchdog_seconds()
        while seconds:
            if is_alive():
                _notify("WATCHDOG=1")
            else:
                _LOGGER.error("A part of the gateway has stopped, so the watchdog is not fed")
            await asyncio.sleep(seconds / _FEEDS_PER_TIMEOUT)
        await asyncio.Event().wait()
    finally:
        _notify("STOPPING=1")


def _watchdog_seconds() -> float:
    with suppress(KeyError, ValueError):
        if int(os.environ.get("WATCHDOG_PID", os.getpid())) == os.getpid():
            return max(int(os.environ["WATCHDOG_USEC"]), 0) / 1e6
    return 0


def _notify(message: str) -> None:
    if not (address := os.environ.get("NOTIFY_SOCKET")):
        return
    if address.startswith("@"):
        address = f"\0{address[1:]}"
    try:
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as sender:
            # A manager that is busy must not hold up a tap.
            sender.sendto(message.encode(), socket.MSG_DONTWAIT, address)
    except OSError as error:
        _LOGGER.warning("Cannot tell systemd %s: %s", message, error)
