"""`hass`, with a few changes that no setting makes. Run by Home Assistant's own interpreter."""

import importlib
import os
import runpy
import signal
import sys
import threading
from typing import Any
from unittest.mock import MagicMock


def silence_mdns() -> None:
    """Its HTTP client opens port 5353 on every interface, to resolve `.local` names."""
    zeroconf = importlib.import_module("zeroconf").Zeroconf
    initialize = zeroconf.__init__

    def without_sockets(self: object, **options: Any) -> None:
        initialize(self, **{**options, "interfaces": [], "unicast": True})

    zeroconf.__init__ = without_sockets


def recover_without_cloud() -> None:
    """After a mistake in the configuration, recovery mode sets up Home Assistant Cloud."""
    bootstrap = importlib.import_module("homeassistant.bootstrap")
    getattr(bootstrap, "DEFAULT_INTEGRATIONS_RECOVERY_MODE", set()).discard("cloud")


def skip_voice_packages() -> None:
    """These have no wheels, so they take a C++ compiler and most of a minute.

    Only voice assistants use them, but Home Assistant imports them just to list its actions.
    """
    packages = ("pymicro-vad", "pyspeex-noise")
    sys.argv += ["--skip-pip-packages", ",".join(packages)]
    for package in packages:
        sys.modules[package.replace("-", "_")] = MagicMock()


def stop_with_parent() -> None:
    """Standard input is a pipe, which closes however the parent ends."""

    def wait() -> None:
        os.read(0, 1)
        os.kill(os.getpid(), signal.SIGTERM)

    threading.Thread(target=wait, daemon=True).start()


if __name__ == "__main__":
    stop_with_parent()
    silence_mdns()
    recover_without_cloud()
    skip_voice_packages()
    runpy.run_module("homeassistant", run_name="__main__", alter_sys=True)
