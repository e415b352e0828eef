"""The cable to simulated modules: a pseudo-terminal, or a port on the loopback address."""

import asyncio
import os
import shutil
import tempfile
import termios
import tty
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Self

from ..links.link import cannot_open
from ..tasks import Tasks
from .modules.module import Module


class Wire(ABC):
    """Several modules on one wire are an RS485 bus."""

    def __init__(self, modules: Sequence[Module]) -> None:
        self.modules = modules
        # Some RS485 adapters hand back what they send.
        self.echo = False
        self._tasks = Tasks()

    async def __aenter__(self) -> Self:
        await self.plug_in()
        for module in self.modules:
            module.wire = self
            self._tasks.start(module.run())
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._tasks.finish()
        await self.unplug()

    @property
    @abstractmethod
    def port(self) -> str:
        """What to open. It stays the same after the wire is unplugged and plugged in again."""

    @abstractmethod
    async def plug_in(self) -> None: ...

    @abstractmethod
    async def unplug(self) -> None: ...

    @abstractmethod
    def send(self, data: bytes) -> None:
        """Bytes from a module to the host."""

    def _deliver(self, data: bytes) -> None:
        if self.echo:
            self.send(data)
        for module in self.modules:
            if self._host_has_rate(module.baud):
                module.receive(data)

    def _host_has_rate(self, baud: int) -> bool:
        return True


class TcpWire(Wire):
    """Like a serial bridge, whose newest client has the line."""

    def __init__(self, modules: Sequence[Module], tcp_port: int = 0) -> None:
        super().__init__(modules)
        self._tcp_port = tcp_port
        self._server: asyncio.Server | None = None
        self._client: asyncio.Transport | None = None

    @property
    def port(self) -> str:
        return f"socket://127.0.0.1:{self._tcp_port}"

    async def plug_in(self) -> None:
        if self._server:
            return
        wire = self

        class Client(asyncio.Protocol):
            def connection_made(self, transport: asyncio.BaseTransport) -> None:
                assert isinstance(transport, asyncio.Transport)
                wire._replace_client(transport)

            def data_received(self, data: bytes) -> None:
                wire._deliver(data)

        loop = asyncio.get_running_loop()
        try:
            self._server = await loop.create_server(Client, "127.0.0.1", self._tcp_port)
        except OSError as error:
            raise cannot_open(self.port, error) from None
        self._tcp_port = self._server.sockets[0].getsockname()[1]

    async def unplug(self) -> None:
        if self._server:
            self._server.close()
            self._server = None
            self._replace_client(None)
            await asyncio.sleep(0)

    def send(self, data: bytes) -> None:
        if self._client and not self._client.is_closing():
            self._client.write(data)

    def _replace_client(self, client: asyncio.Transport | None) -> None:
        if self._client:
            self._client.abort()
        self._client = client


class PtyWire(Wire):
    """Like a USB adapter behind a stable link. A module hears only its own baud rate."""

    def __init__(self, modules: Sequence[Module]) -> None:
        super().__init__(modules)
        self._link = Path(tempfile.mkdtemp(prefix="tapgate-")) / "tty"
        # The host's end is kept open too, or reading ours fails whenever the host has closed it.
        self._ends: tuple[int, int] | None = None

    async def __aexit__(self, *_: object) -> None:
        await super().__aexit__()
        await asyncio.to_thread(shutil.rmtree, self._link.parent)

    @property
    def port(self) -> str:
        return str(self._link)

    async def plug_in(self) -> None:
        if self._ends:
            return
        ours, hosts = self._ends = os.openpty()
        tty.setraw(hosts)
        os.set_blocking(ours, False)
        self._link.symlink_to(os.ttyname(hosts))
        asyncio.get_running_loop().add_reader(ours, lambda: self._deliver(os.read(ours, 4096)))

    async def unplug(self) -> None:
        if self._ends:
            asyncio.get_running_loop().remove_reader(self._ends[0])
            self._link.unlink()
            for end in self._ends:
                os.close(end)
            self._ends = None

    def send(self, data: bytes) -> None:
        if self._ends:
            with suppress(BlockingIOError):  # Nobody is reading.
                os.write(self._ends[0], data)

    def _host_has_rate(self, baud: int) -> bool:
        return bool(
            self._ends and termios.tcgetattr(self._ends[1])[5] == getattr(termios, f"B{baud}")
        )
