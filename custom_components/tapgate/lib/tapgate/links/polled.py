"""What I2C, SPI and USB HID share: the host sends a frame, and keeps asking for the reply."""

import asyncio
import logging
from abc import abstractmethod
from contextlib import ExitStack
from typing import ClassVar

from ..tasks import Tasks
from .link import DeviceLink, Receiver
from .worker import Worker

_LOGGER = logging.getLogger(__name__)

_POLL_SECONDS = 0.003
# Less than a command's deadline, so that none is carried out after it was reported as failed.
_OFFER_SECONDS = 0.4


class PolledLink(DeviceLink):
    """`_open`, `_send` and `_fetch` block, and run on the link's own thread."""

    # Whether replies queue up and come in pieces, so that the first one need not be the last.
    _streams: ClassVar[bool] = False

    async def connect(self, receiver: Receiver) -> None:
        self._receiver = receiver
        self._tasks = Tasks()
        self._exchange: asyncio.Task[None] | None = None
        self._worker = Worker()
        await self._worker.open(self._open)

    def write(self, frame: bytes) -> None:
        if self._exchange:
            self._exchange.cancel()
        self._exchange = self._tasks.start(self._run(frame))

    async def close(self) -> None:
        if self._exchange:
            self._exchange.cancel()
        await self._worker.close()
        await self._tasks.finish()

    @abstractmethod
    def _open(self, handles: ExitStack) -> None: ...

    @abstractmethod
    def _send(self, frame: bytes) -> bool:
        """False only if the module surely did not take the frame, for it is offered again."""

    @abstractmethod
    def _fetch(self) -> bytes:
        """Empty while the module has nothing."""

    async def _run(self, frame: bytes) -> None:
        try:
            if await self._offer(frame):
                await self._collect()
        except OSError as error:
            _LOGGER.debug("The %s link broke: %s", self.extra, error)
            self._receiver.lost()

    async def _offer(self, frame: bytes) -> bool:
        loop = asyncio.get_running_loop()
        give_up = loop.time() + _OFFER_SECONDS
        while loop.time() < give_up:
            if await self._worker.call(lambda: self._send(frame)):
                return True
            await asyncio.sleep(_POLL_SECONDS)
        return False

    async def _collect(self) -> None:
        while True:
            await asyncio.sleep(_POLL_SECONDS)
            if data := await self._worker.call(self._fetch):
                self._receiver.received(data)
                if not self._streams:
                    return
