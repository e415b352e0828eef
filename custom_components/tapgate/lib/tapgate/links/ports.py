"""Names for a serial port that outlast a reboot."""

import re
from collections.abc import Iterable
from pathlib import Path

import serialx

_LINKS = Path("/dev/serial")
# What a whole batch of adapters is given, such as every CP2102's 0001.
_PLACEHOLDER = re.compile(r"0*1?|0?123456(789?)?[0A-F]*", re.IGNORECASE)


def stable_path(port: str, in_use: Iterable[str] = ()) -> str:
    """The by-id link if it tells the adapter from others, else by-path, else `port`. Blocks.

    A name that is `in_use` for the same device goes first, since a bus is known by its name.
    """
    if "://" in port:
        return port
    try:
        device = Path(port).resolve(strict=True)
        if shared := next((name for name in in_use if Path(name).resolve() == device), None):
            return shared
        if Path(port).is_symlink() and not Path(port).is_relative_to(_LINKS):
            return port  # Somebody chose this name, in a udev rule for one.
        kinds = ("by-id", "by-path") if _has_own_serial_number(device) else ("by-path",)
        links = (link for kind in kinds for link in sorted((_LINKS / kind).glob("*")))
        return next((str(link) for link in links if link.resolve() == device), port)
    except (OSError, RuntimeError):  # The latter is a loop of links, before Python 3.13.
        return port


def _has_own_serial_number(device: Path) -> bool:
    identities = {
        Path(info.resolved_device): (info.serial_number, info.vid, info.pid, info.interface_num)
        for info in serialx.list_serial_ports()
    }
    identity = identities.pop(device, None)
    if identity is None or identity in identities.values():
        return False
    return not _PLACEHOLDER.fullmatch((identity[0] or "").strip())
