"""Readers and cards that speak the real bytes, for tests and for people without hardware."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from .modules import MODULES
from .modules.module import Module
from .wire import PtyWire, TcpWire


@asynccontextmanager
async def simulate(
    model: str, *, pty: bool = False, tcp_port: int = 0, timing: bool = True
) -> AsyncIterator[Module]:
    """Run one module, on a pseudo-terminal or on a loopback port. `module.port` opens it."""
    module = MODULES[model]()
    module.timing = timing
    async with PtyWire([module]) if pty else TcpWire([module], tcp_port):
        yield module
