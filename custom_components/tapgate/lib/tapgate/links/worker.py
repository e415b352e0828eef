"""A thread for a library whose calls block."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from typing import TypeVar

from .link import CLOSE_SECONDS

T = TypeVar("T")


class Worker:
    """Makes one device's calls in order, so that no handle is closed while a call uses it."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1, "tapgate-device")
        self._handles = ExitStack()
        self._closing: asyncio.Future[None] | None = None

    async def open(self, opener: Callable[[ExitStack], T]) -> T:
        """`opener` puts its handles on the stack. A failure or cancellation closes the worker."""
        try:
            return await self.call(lambda: opener(self._handles))
        except BaseException:
            await self.close()
            raise

    def call(self, work: Callable[[], T]) -> asyncio.Future[T]:
        return asyncio.get_running_loop().run_in_executor(self._thread, work)

    async def close(self) -> None:
        """The thread closes the handles and ends, also if nobody waits for it any more."""
        if self._closing is None:
            self._closing = self.call(self._close_handles)
            self._thread.shutdown(wait=False)
        await asyncio.wait([self._closing], timeout=CLOSE_SECONDS)

    def _close_handles(self) -> None:
        with suppress(OSError):  # The device may be gone.
            self._handles.close()
