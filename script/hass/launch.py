"""`hass`, without mDNS. Run by Home Assistant's own interpreter.

Home Assistant's HTTP client opens port 5353 on every interface to resolve `.local` names, even
without the zeroconf integration, and no setting turns that off.
"""

import importlib
import runpy
from typing import Any


def silence_mdns() -> None:
    zeroconf = importlib.import_module("zeroconf").Zeroconf
    initialize = zeroconf.__init__

    def without_sockets(self: object, **options: Any) -> None:
        initialize(self, **{**options, "interfaces": [], "unicast": True})

    zeroconf.__init__ = without_sockets


if __name__ == "__main__":
    silence_mdns()
    runpy.run_module("homeassistant", run_name="__main__", alter_sys=True)
