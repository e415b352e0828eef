"""Telling and asking the other side, for as long as one session lasts."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Collection, Coroutine, Mapping
from itertools import count
from typing import Any

from ..errors import TapgateError
from ..tasks import Tasks
from . import errors
from .errors import GatewayLost, GatewayOffline, TooLate
from .session import Session

_LOGGER = logging.getLogger(__name__)

# What has been longer on its way is not live: it opens no door and fires no event.
FRESH_SECONDS = 2.0
PING_SECONDS = 4.0
_SILENT_SECONDS = 13.0
_ASK, _ANSWER, _FAIL, _CANCEL, _TELL, _PING, _BYE = range(7)

Send = Callable[[bytes], None]


class Peer:
    """Nothing is queued: what cannot be sent now is never sent."""

    def __init__(self, gateway: str, session: Session, send: Send) -> None:
        self.session = session
        self.ended = asyncio.Event()
        self.tasks = Tasks()
        # Each takes a request's fields by name.
        self.answers: Mapping[str, Callable[..., Awaitable[Any]]] = {}
        # The requests that are as good late as at once.
        self.timeless: Collection[str] = ()
        # Each takes what was told, and whether it is fresh.
        self.listeners: Mapping[str, Callable[[Any, bool], None]] = {}
        self._gateway = gateway
        self._carry = send
        self._loop = asyncio.get_running_loop()
        self._last_sent = self._last_fresh = self._loop.time()
        self._numbers = count()
        self._asked: dict[int, asyncio.Future[Any]] = {}
        self._answering: dict[int, asyncio.Task[Any]] = {}
        self.tasks.start(self._keep_alive())

    def keep(self, job: Coroutine[Any, Any, object]) -> asyncio.Task[Any]:
        """Run a job that the session cannot do without. If it fails, the next starts afresh."""

        def ended(task: asyncio.Task[Any]) -> None:
            if not task.cancelled() and task.exception():
                self.end(goodbye=True)

        task = self.tasks.start(job, expected=GatewayOffline)
        task.add_done_callback(ended)
        return task

    def tell(self, name: str, body: Any) -> None:
        self._send(_TELL, name, body)

    async def ask(self, name: str, /, **fields: Any) -> Any:
        """Wait for the answer until the session ends. Cancelling it cancels the work."""
        if self.ended.is_set():
            raise GatewayOffline(gateway=self._gateway)
        number = next(self._numbers)
        answer = self._asked[number] = self._loop.create_future()
        try:
            self._send(_ASK, number, name, fields)
            return await answer
        except asyncio.CancelledError:
            self._send(_CANCEL, number)
            raise
        finally:
            del self._asked[number]

    def end(self, *, goodbye: bool = False) -> None:
        if self.ended.is_set():
            return
        if goodbye:
            self._send(_BYE)
        self.ended.set()
        self.tasks.cancel()
        for answer in self._asked.values():
            if not answer.done():
                answer.set_exception(GatewayLost(gateway=self._gateway))

    def receive(self, message: list[Any], age: float) -> None:
        kind, *rest = message
        if fresh := age <= FRESH_SECONDS:
            self._last_fresh = self._loop.time()
        if kind == _TELL and rest[0] in self.listeners:
            self.listeners[rest[0]](rest[1], fresh)
        elif kind == _ASK:
            self._answering[rest[0]] = self.tasks.start(self._answer(fresh, *rest))
        elif kind == _CANCEL and rest[0] in self._answering:
            self._answering.pop(rest[0]).cancel()
        elif (
            kind in (_ANSWER, _FAIL) and (answer := self._asked.get(rest[0])) and not answer.done()
        ):
            if kind == _ANSWER:
                answer.set_result(rest[1])
            else:
                answer.set_exception(errors.unpack(rest[1]))
        elif kind == _BYE:
            self.end()

    async def _answer(self, fresh: bool, number: int, name: str, fields: dict[str, Any]) -> None:
        try:
            if name not in self.answers:
                raise TapgateError(problem=f"Gateway {self._gateway} does not serve {name}.")
            if not fresh and name not in self.timeless:
                raise TooLate(gateway=self._gateway)
            self._send(_ANSWER, number, await self.answers[name](**fields))
        except TapgateError as error:
            self._send(_FAIL, number, errors.pack(error))
        except Exception:
            _LOGGER.exception("The hub's request %s crashed", name)
            self._send(_FAIL, number, errors.pack(TapgateError(problem="See the gateway's log.")))
        finally:
            self._answering.pop(number, None)

    def _send(self, *message: Any) -> None:
        if not self.ended.is_set():
            self._last_sent = self._loop.time()
            for frame in self.session.seal(message):
                self._carry(frame)

    async def _keep_alive(self) -> None:
        while self._loop.time() - self._last_fresh < _SILENT_SECONDS:
            if self._loop.time() - self._last_sent >= PING_SECONDS:
                self._send(_PING)
            await asyncio.sleep(1)
        self.end(goodbye=True)
