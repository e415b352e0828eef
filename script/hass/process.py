"""Starting, stopping and killing `hass`."""

import asyncio
import os
import signal
import socket
import tempfile
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from typing import Any

from .client import Client, eventually
from .errors import HassError
from .folder import LOOPBACK, ROOT, prepare

USERNAME = "demo"
PASSWORD = "open-sesame"
# How `hass` asks whoever runs it for a restart.
RESTART_EXIT_CODE = 100

_PYTHON = ROOT / ".venv" / "hass" / "bin" / "python"
_LAUNCHER = Path(__file__).with_name("launch.py")
# The first start installs requirements, on whatever line and machine there is.
_START_SECONDS = 900.0
_STOP_SECONDS = 30.0
_TAIL_LINES = 50


class Hass:
    """One Home Assistant. Its address, folder and owner stay the same across restarts."""

    def __init__(self, folder: Path, port: int) -> None:
        self.folder = folder
        self.url = f"http://{LOOPBACK}:{port}"
        self.client = Client(self.url)
        self._port = port
        # Unlike Home Assistant's own log, this holds every start, and crashes too.
        self._log = folder / "output.log"
        self._process: asyncio.subprocess.Process | None = None
        self._onboarded = False

    @property
    def pid(self) -> int:
        assert self._process
        return self._process.pid

    def log(self) -> str:
        return self._log.read_text(errors="replace") if self._log.exists() else ""

    def log_tail(self) -> str:
        lines = self.log().splitlines()[-_TAIL_LINES:]
        return "\n".join(["The end of Home Assistant's log:", *(f"  {line}" for line in lines)])

    async def start(self) -> None:
        """Return once Home Assistant has fully started, and `client` is logged in."""
        if not _PYTHON.exists():
            raise HassError("Home Assistant is not installed. Run script/demo or script/test e2e.")
        with self._log.open("ab") as log:
            self._process = await asyncio.create_subprocess_exec(
                # Isolated, so that nothing of this repository can be imported but the copy.
                *(_PYTHON, "-I", _LAUNCHER, "--config", self.folder, "--log-no-color"),
                stdin=asyncio.subprocess.PIPE,  # The launcher's lifeline.
                stdout=log,
                stderr=log,
                cwd=self.folder,
                # If the port is taken, recovery mode tries its default one on every interface.
                # Making that the same port lets it fail instead.
                env={**os.environ, "SETUP_PORT": str(self._port)},
                # Out of reach of Ctrl-C, so that it stops while its readers are still there.
                start_new_session=True,
            )
        await self._while_alive(self.client.answers, "Home Assistant to answer")
        if not self._onboarded:
            await self.client.onboard(USERNAME, PASSWORD)
            self._onboarded = True
        await self._while_alive(self._has_started, "Home Assistant to finish starting")

    async def exited(self) -> int:
        """Wait until the process ends, and return its exit code."""
        assert self._process
        return await self._process.wait()

    async def stop(self) -> None:
        try:
            if self._process and self._process.returncode is None:
                with suppress(ProcessLookupError, TimeoutError):
                    self._process.terminate()
                    await asyncio.wait_for(self._process.wait(), _STOP_SECONDS)
        finally:
            await self.kill()

    async def kill(self) -> None:
        """As `kill -9` does, and with any installer that it was running."""
        if process := self._process:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            await process.wait()
            self._process = None

    async def _has_started(self) -> bool:
        config = await self.client.command("get_config")
        return bool(config["state"] == "RUNNING")

    async def _while_alive(self, probe: Callable[[], Awaitable[bool]], what: str) -> None:
        async def checked() -> bool:
            assert self._process
            if (code := self._process.returncode) is not None:
                raise HassError(f"Home Assistant ended while starting, with exit code {code}.")
            # Only the log tells, since in that mode it may have no server to ask.
            if "Activating recovery mode" in self.log():
                raise HassError("Home Assistant could not start, and went into recovery mode.")
            return await probe()

        await eventually(checked, what, _START_SECONDS)


@asynccontextmanager
async def home_assistant(configuration: Mapping[str, Any]) -> AsyncIterator[Hass]:
    """Run Home Assistant with this as its `configuration.yaml`, and leave nothing behind."""
    with tempfile.TemporaryDirectory(prefix="tapgate-hass-") as name:
        folder, port = Path(name), _free_port()
        prepare(folder, port, configuration)
        hass = Hass(folder, port)
        try:
            await hass.start()
            yield hass
        except HassError as error:
            raise HassError(f"{error}\n{hass.log_tail()}") from error
        finally:
            await hass.stop()


def _free_port() -> int:
    with socket.create_server((LOOPBACK, 0)) as server:
        return int(server.getsockname()[1])
