"""A real ser2net on loopback, in front of a simulated module's pseudo-terminal."""

import asyncio
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import psutil

from tests.support.mosquitto import free_port
from tests.support.waiting import until

_ACCEPTERS = {"socket": "tcp", "rfc2217": "telnet(rfc2217),tcp"}


class Ser2net:
    def __init__(self, scheme, device):
        tcp_port = free_port()
        self.port = f"{scheme}://127.0.0.1:{tcp_port}"
        self._folder = tempfile.TemporaryDirectory()
        self._file = Path(self._folder.name, "ser2net.yaml")
        self._file.write_text(
            "connection: &reader\n"
            f"  accepter: {_ACCEPTERS[scheme]}(nodelay),127.0.0.1,{tcp_port}\n"
            f"  connector: serialdev,{device},19200n81,local\n"
            "  options:\n"
            "    kickolduser: true\n"
            "    chardelay: false\n"
        )
        self._process = None

    async def __aenter__(self):
        await self.start()
        return self

    async def __aexit__(self, *_):
        self.kill()
        self._folder.cleanup()

    async def start(self):
        # In the foreground, and without lock files, which a killed ser2net would leave behind.
        command = [shutil.which("ser2net") or "/usr/sbin/ser2net", "-n", "-u", "-c", self._file]
        self._process = await asyncio.to_thread(psutil.Popen, command, stderr=subprocess.DEVNULL)
        await until(self._process.net_connections)

    def clients(self):
        return {connection.raddr for connection in self._process.net_connections()} - {()}

    def kill(self):
        if self._process.poll() is None:
            self._process.kill()
            self._process.wait()

    def freeze(self):
        self._process.send_signal(signal.SIGSTOP)

    def thaw(self):
        self._process.send_signal(signal.SIGCONT)
