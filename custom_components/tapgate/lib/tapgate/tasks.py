"""Background tasks that have an owner."""

import asyncio
import logging
from collections.abc import AsyncIterator, Coroutine, Iterable
from functools import partial
from typing import Any, TypeVar

_LOGGER = logging.getLogger(__name__)

T = TypeVar("T")


async def paced(items: Iterable[T]) -> AsyncIterator[T]:
    """For a long loop on the event loop, which must let taps pass."""
    for index, item in enumerate(items, 1):
        yield item
        if index % 50 == 0:
            await asyncio.sleep(0)


class Tasks:
    """Keeps tasks alive, logs their crashes and ends them together."""

    def __init__(self) -> None:
        self._running: set[asyncio.Task[Any]] = set()

    def __len__(self) -> int:
        return len(self._running)

    def start(
        self, work: Coroutine[Any, Any, object], expected: type[Exception] | None = None
    ) -> asyncio.Task[Any]:
        """To end with an `expected` error is no crash."""
        task = asyncio.create_task(work)
        self._running.add(task)
        task.add_done_callback(partial(self._finished, expected or ()))
        return task

    def cancel(self) -> None:
        for task in self._running:
            task.cancel()

    async def finish(self, grace: float = 0) -> None:
        """Give the tasks `grace` seconds to end, then cancel them."""
        if self._running and grace:
            await asyncio.wait(self._running, timeout=grace)
        while self._running:
            self.cancel()
            await asyncio.wait(self._running)

    def _finished(self, expected: type[Exception] | tuple[()], task: asyncio.Task[Any]) -> None:
        self._running.discard(task)
        if not task.cancelled() and (error := task.exception()) and not isinstance(error, expected):
            _LOGGER.error("A background task crashed", exc_info=error)
