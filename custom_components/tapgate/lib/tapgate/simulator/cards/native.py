"""What the simulated DESFire and NTAG 424 DNA share: wrapped native commands, and keys."""

import secrets
from collections.abc import Callable
from typing import NamedTuple

from ...cards.aes import BLOCK, FACTORY_KEY, AesKey
from ...cards.desfire.native import Code, Status
from ...cards.identity import Uid
from .smart import Applet


class Refusal(Exception):
    def __init__(self, status: Status) -> None:
        self.status = status


def require(condition: object, status: Status) -> None:
    if not condition:
        raise Refusal(status)


class StoredKey(NamedTuple):
    key: AesKey = FACTORY_KEY
    version: int = 0


class NativeApplet(Applet):
    """A command named `X` in `Code` is served by `_x`, which returns the reply's data."""

    def __init__(self, uid: Uid, hardware: bytes) -> None:
        super().__init__()
        self.uid = uid
        self.hardware = hardware
        self.make_challenge: Callable[[], bytes] = lambda: secrets.token_bytes(BLOCK)
        # The key that was authenticated with.
        self.key_number: int | None = None
        # What serves the next frame, while a command is unfinished.
        self._then: Callable[[bytes], bytes] | None = None

    def reset(self) -> None:
        super().reset()
        self.key_number = self._then = None

    def process(self, apdu: bytes) -> bytes:
        if apdu[0] != 0x90:
            return b"\x6e\x00"
        then, self._then = self._then, None
        data = apdu[5:-1]
        try:
            length = bytes([len(data)]) if data else b""
            require(apdu[2:] == b"\0\0" + length + data + b"\0", Status.LENGTH_ERROR)
            if then:
                require(apdu[1] == Code.NEXT_FRAME, Status.COMMAND_ABORTED)
                reply = then(data)
            else:
                require(apdu[1] in list(Code), Status.ILLEGAL_COMMAND)
                code = Code(apdu[1])
                require(hasattr(self, f"_{code.name.lower()}"), Status.ILLEGAL_COMMAND)
                reply = self._serve(code, data)
        except Refusal as refusal:
            self.key_number = self._then = None
            return refusal.status.to_bytes(2)
        return reply + (Status.MORE if self._then else Status.OK).to_bytes(2)

    def _serve(self, code: Code, data: bytes) -> bytes:
        """Each card puts its secure messaging around this."""
        return getattr(self, f"_{code.name.lower()}")(data) or b""

    def _get_version(self, data: bytes) -> bytes:
        frames = [self.hardware, self.hardware, self.uid.raw + bytes(7)]

        def next_frame(data: bytes) -> bytes:
            self._then = next_frame if len(frames) > 1 else None
            return frames.pop(0)

        return next_frame(data)
