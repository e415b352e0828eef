"""Each side's end of the carrier: it sorts frames, and keeps a session going."""

import asyncio
import logging
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress

from .peer import Peer, Send
from .session import MAX_FRAME, Frame, FramesLost, Hello, NotAuthentic, Session, session_id, welcome

_LOGGER = logging.getLogger(__name__)

_HELLO_SECONDS = 2.0
# Frames from strangers cost at most one answer in this time.
_QUIET_SECONDS = 0.5
_HANDSHAKES = 8


class _End:
    def __init__(self, gateway: str, send: Send) -> None:
        self.peer: Peer | None = None
        self.refused = 0
        self._closed = self._complained = False
        self._gateway = gateway
        self._send = send
        self._now = asyncio.get_running_loop().time
        self._called = -_HELLO_SECONDS

    @property
    def is_up(self) -> bool:
        return self.peer is not None and not self.peer.ended.is_set()

    def drop(self, *, goodbye: bool = False) -> None:
        if self.peer:
            self.peer.end(goodbye=goodbye)

    def close(self) -> None:
        self._closed = True
        self.drop(goodbye=True)

    def receive(self, frame: bytes) -> None:
        """Takes whatever the carrier brings."""
        try:
            if len(frame) > MAX_FRAME or self._closed:
                raise NotAuthentic
            self._sort(frame)
        except NotAuthentic:
            self.refused += 1
            _LOGGER.debug("Refused a frame for gateway %s", self._gateway)
        except FramesLost:
            self.drop(goodbye=True)
        except Exception:  # Authentic, but nonsense. The carrier serves other gateways too.
            self.refused += 1
            level = logging.DEBUG if self._complained else logging.WARNING
            self._complained = True
            _LOGGER.log(level, "Dropped a message of gateway %s", self._gateway, exc_info=True)

    def _sort(self, frame: bytes) -> None:
        if not (self.peer and self.is_up and frame.startswith(Frame.SEALED.head)):
            raise NotAuthentic
        if opened := self.peer.session.open(frame):
            self.peer.receive(*opened)

    def _begin(self, session: Session) -> Peer:
        self.drop()
        self.peer = Peer(self._gateway, session, self._send)
        return self.peer

    def _may_call(self) -> bool:
        if due := self._now() - self._called >= _QUIET_SECONDS:
            self._called = self._now()
        return due


class HubEnd(_End):
    """`meet` gets each new peer, and must say something first."""

    def __init__(
        self, gateway: str, secret: bytes, send: Send, meet: Callable[[Peer], None]
    ) -> None:
        super().__init__(gateway, send)
        self._secret = secret
        self._meet = meet
        self._hellos: deque[Hello] = deque(maxlen=2)

    async def run(self) -> None:
        try:
            while True:
                if self.peer and self.is_up:
                    await self.peer.ended.wait()
                else:
                    self._hello()
                    await asyncio.sleep(_HELLO_SECONDS)
        finally:
            self.close()

    def _hello(self) -> None:
        if self._may_call():
            self._hellos.append(Hello(self._secret, self._gateway, self._now))
            self._send(self._hellos[-1].frame)

    def _sort(self, frame: bytes) -> None:
        if frame == Frame.CALL.head:
            return self._hello()
        if not frame.startswith(Frame.WELCOME.head):
            return super()._sort(frame)
        for hello in tuple(self._hellos):
            with suppress(NotAuthentic):
                session = hello.finish(frame)
                self._hellos.clear()
                return self._meet(self._begin(session))
        raise NotAuthentic


class GatewayEnd(_End):
    """`meet` gets each new peer, with the one of the `secrets` that it has proved."""

    def __init__(
        self,
        gateway: str,
        secrets: Callable[[], Iterable[bytes]],
        send: Send,
        meet: Callable[[Peer, bytes], None],
    ) -> None:
        super().__init__(gateway, send)
        self._secrets = secrets
        self._meet = meet
        self._unproved: deque[tuple[Session, bytes]] = deque(maxlen=_HANDSHAKES)

    def call(self) -> None:
        """Ask for a hello, so that the hub need not wait to notice that the session is over."""
        if any(self._secrets()) and self._may_call():
            self._send(Frame.CALL.head)

    def _sort(self, frame: bytes) -> None:
        if frame.startswith(Frame.HELLO.head):
            return self._greet(frame)
        for session, secret in tuple(self._unproved):
            if session_id(frame) == session.id and secret in self._secrets():
                opened = session.open(frame)
                self._unproved.clear()
                self._meet(peer := self._begin(session), secret)
                return peer.receive(*opened) if opened else None
        if not self.is_up and frame.startswith(Frame.SEALED.head):
            self.call()
        return super()._sort(frame)

    def _greet(self, hello: bytes) -> None:
        for secret in self._secrets():
            with suppress(NotAuthentic):
                session, frame = welcome(secret, self._gateway, hello, self._now)
                self._unproved.append((session, secret))
                return self._send(frame)
        raise NotAuthentic
