"""Serial ports, and all else that serialx opens: socket://, rfc2217:// and ESPHome proxies."""

import asyncio
import logging
from contextlib import suppress
from typing import Self

import serialx
from serialx.common import UnknownUriScheme
from serialx.descriptor_transport import DescriptorTransport

from .link import CLOSE_SECONDS, Link, Receiver
from .rfc2217 import Rfc2217Transport

# A lost SYN is resent after 1 s and then after 3 s; starting afresh finds a peer sooner.
_CONNECT_SECONDS = 2.0
# All that a terminal buffers. For serialx's 256 kB, the allocator maps memory at every read.
_READ_BYTES = 4096

# At debug level these two log every byte that they carry, and so would log keys.
for _name in ("serialx.descriptor_transport", "serialx.platforms.serial_rfc2217"):
    logging.getLogger(_name).addFilter(lambda record: record.levelno > logging.DEBUG)


class SerialLink(Link, asyncio.Protocol):
    _transport: serialx.BaseSerialTransport

    def __init__(self, receiver: Receiver) -> None:
        self._receiver = receiver
        self._open = False

    @classmethod
    async def open(cls, port: str, baud: int, receiver: Receiver) -> Self:
        link = cls(receiver)
        transport = Rfc2217Transport if port.lower().startswith("rfc2217://") else None
        # An ESPHome proxy is slower: it needs a handshake, and has time limits of its own.
        try:
            async with asyncio.timeout(None if port.startswith("esphome") else _CONNECT_SECONDS):
                link._transport, _ = await serialx.create_serial_connection(
                    asyncio.get_running_loop(), lambda: link, port, baud, transport_cls=transport
                )
        except UnknownUriScheme:
            raise ValueError(
                "expected a device, or socket, rfc2217, i2c, spi, hid or wiegand before the ://"
            ) from None
        if isinstance(link._transport, DescriptorTransport):
            link._transport.max_size = _READ_BYTES
        link._open = True
        return link

    def write(self, frame: bytes) -> None:
        try:
            self._transport.write(frame)
        except Exception as error:  # An ESPHome proxy lets its client's own errors through.
            self.connection_lost(error)

    async def close(self) -> None:
        self._open = False
        self._transport.abort()
        # An ESPHome connection says goodbye even when aborted, and waits for an answer.
        with suppress(TimeoutError):
            async with asyncio.timeout(CLOSE_SECONDS):
                await self._transport.wait_closed()

    def data_received(self, data: bytes) -> None:
        if self._open:
            self._receiver.received(data)

    def connection_lost(self, exc: Exception | None) -> None:
        if self._open:
            self._open = False
            self._receiver.lost()
