"""The frames of one conversation: a handshake under a shared secret, then sealed messages.

X25519 and HKDF-SHA256 give each direction a new ChaCha20-Poly1305 key, so nothing from another
conversation opens. A frame's number is its nonce, so nothing is repeated or left out unnoticed.
"""

import hmac
import json
import zlib
from collections.abc import Callable, Iterator
from enum import IntEnum
from typing import Any

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.asymmetric.x25519 import X25519PrivateKey, X25519PublicKey
from cryptography.hazmat.primitives.ciphers.aead import ChaCha20Poly1305
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF

PROTOCOL = 1
_KEY, _ID, _NUMBER = 32, 8, 8
_HEAD = 2 + _ID + _NUMBER
# Well under the smallest limit that common brokers have by default.
_PIECE = 100_000
MAX_FRAME = _PIECE + 100
# A gateway has little to say at once, and must not be able to use up the hub's memory.
_MAX_DOWN, _MAX_UP = 64 * 2**20, 4 * 2**20
_MORE, _PACKED = 1, 2
# Far more than any two clocks drift apart.
_DRIFT = 0.001

Now = Callable[[], float]


class Frame(IntEnum):
    """A frame's second byte. Its first is the protocol."""

    CALL = 0  # The gateway asks for a hello. Anybody may.
    HELLO = 1
    WELCOME = 2
    SEALED = 3

    @property
    def head(self) -> bytes:
        return bytes([PROTOCOL, self])


class NotAuthentic(Exception):
    """Forged, altered, replayed, or meant for somebody else."""


class FramesLost(Exception):
    """The frame is authentic, but some before it never came."""


class Session:
    def __init__(self, keys: bytes, now: Now, *, is_hub: bool, started: float) -> None:
        down, up = ChaCha20Poly1305(keys[:_KEY]), ChaCha20Poly1305(keys[_KEY : 2 * _KEY])
        self.id = keys[2 * _KEY :]
        self._out, self._in = (down, up) if is_hub else (up, down)
        self._limit = _MAX_UP if is_hub else _MAX_DOWN
        self._sent = self._received = 0
        self._pieces = bytearray()
        self._now = now
        self._started = started
        # A reading of the peer's clock, and when we got it. Its clock starts with its handshake.
        self._heard = 0.0, now()

    def seal(self, message: Any) -> Iterator[bytes]:
        """Stamped with our clock, and with a time that the peer's clock has surely reached."""
        stamped = [self._now() - self._started, self._peers_clock(), message]
        data, flags = json.dumps(stamped, separators=(",", ":"), default=str).encode(), 0
        if len(data) > 2000:
            data, flags = zlib.compress(data, 1), _PACKED
        for start in range(0, len(data), _PIECE):
            more = _MORE if start + _PIECE < len(data) else 0
            head = Frame.SEALED.head + self.id + self._sent.to_bytes(_NUMBER)
            piece = bytes([flags | more]) + data[start : start + _PIECE]
            self._sent += 1
            yield head + self._out.encrypt(_nonce(head), piece, head)

    def open(self, frame: bytes) -> tuple[Any, float] | None:
        """A message and the most that it can have spent on the way, or None for a part of one."""
        head, number = frame[:_HEAD], int.from_bytes(frame[_HEAD - _NUMBER : _HEAD])
        try:
            piece = self._in.decrypt(_nonce(head), frame[_HEAD:], head)
        except (InvalidTag, ValueError):
            raise NotAuthentic from None
        if number < self._received:
            raise NotAuthentic
        if number > self._received or len(self._pieces) > self._limit:
            raise FramesLost
        self._received += 1
        self._pieces += piece[1:]
        if piece[0] & _MORE:
            return None
        data, self._pieces = bytes(self._pieces), bytearray()
        if piece[0] & _PACKED:
            data = zlib.decompressobj().decompress(data, self._limit)
        theirs, ours, message = json.loads(data)
        self._heard = max(theirs, self._peers_clock()), self._now()
        return message, self._now() - self._started - ours

    def _peers_clock(self) -> float:
        reading, then = self._heard
        return reading + (self._now() - then) * (1 - _DRIFT)


def session_id(frame: bytes) -> bytes:
    return frame[2 : 2 + _ID]


class Hello:
    """The hub's half of a handshake."""

    def __init__(self, secret: bytes, gateway: str, now: Now) -> None:
        self._secret, self._gateway, self._now, self._sent = secret, gateway, now, now()
        self._private = X25519PrivateKey.generate()
        body = Frame.HELLO.head + self._private.public_key().public_bytes_raw()
        self.frame = body + _tag(secret, gateway, body)

    def finish(self, welcome: bytes) -> Session:
        body = _verified(self._secret, self._gateway, welcome, self.frame)
        keys = _keys(self._secret, self._private, body, self.frame + welcome)
        return Session(keys, self._now, is_hub=True, started=self._sent)


def welcome(secret: bytes, gateway: str, hello: bytes, now: Now) -> tuple[Session, bytes]:
    """The gateway's half. A hello may be a replay: only a sealed frame proves the hub is there."""
    theirs = _verified(secret, gateway, hello)
    private = X25519PrivateKey.generate()
    body = Frame.WELCOME.head + private.public_key().public_bytes_raw()
    frame = body + _tag(secret, gateway, hello + body)
    keys = _keys(secret, private, theirs, hello + frame)
    return Session(keys, now, is_hub=False, started=now()), frame


def _nonce(head: bytes) -> bytes:
    return head[-_NUMBER:].rjust(12, b"\0")


def _tag(secret: bytes, gateway: str, data: bytes) -> bytes:
    key = HKDF(SHA256(), _KEY, None, b"tapgate handshake " + gateway.encode()).derive(secret)
    return hmac.digest(key, data, "sha256")


def _verified(secret: bytes, gateway: str, frame: bytes, before: bytes = b"") -> bytes:
    body, tag = frame[: 2 + _KEY], frame[2 + _KEY :]
    if not hmac.compare_digest(tag, _tag(secret, gateway, before + body)):
        raise NotAuthentic
    return body


def _keys(secret: bytes, private: X25519PrivateKey, theirs: bytes, transcript: bytes) -> bytes:
    shared = private.exchange(X25519PublicKey.from_public_bytes(theirs[2:]))
    return HKDF(SHA256(), 2 * _KEY + _ID, secret, b"tapgate session " + transcript).derive(shared)
