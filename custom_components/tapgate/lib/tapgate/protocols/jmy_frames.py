"""Jinmuyu's frames: `len cmd data xor`, behind `AA BB` on the JMY504A's UART."""

from dataclasses import dataclass
from typing import Any

from ..errors import CommandFailed
from .command import Request
from .framing import Found, Framing, Verdict, xor_of
from .replies import expect

_HEADER = b"\xaa\xbb"
_MIN_LENGTH = 2


def _counted(body: bytes) -> bytes:
    frame = bytes([len(body) + 1]) + body
    return frame + bytes([xor_of(frame)])


class StuffedFraming(Framing):
    """JMY504A 4.2.2: an uncounted `00` follows each `AA`, so that only a header reads `AA BB`.

    The manual does not say whether that holds for the length and the checksum. Sending stuffs
    both; receiving accepts either.
    """

    def wrap(self, body: bytes) -> bytes:
        return _HEADER + _counted(body).replace(b"\xaa", b"\xaa\x00")

    def find(self, data: bytearray, start: int) -> Found | Verdict:
        if not _HEADER.startswith(data[start : start + 2]):
            return Verdict.INVALID
        frame = bytearray()
        after_aa = False
        for position in range(start + 2, len(data)):
            byte = data[position]
            if after_aa and byte == 0x00:
                after_aa = False
                continue
            if after_aa and (len(frame) > 1 or byte == 0xBB):
                return Verdict.INVALID
            after_aa = byte == 0xAA
            frame.append(byte)
            if len(frame) > frame[0]:
                if frame[0] < _MIN_LENGTH or xor_of(frame):
                    return Verdict.INVALID
                return bytes(frame[1:-1]), position + 1
        return Verdict.NEED_MORE


class Jcp04Framing(Framing):
    """The JMY602C's and JMY635's frame, and every model's on I2C. It has no header."""

    def wrap(self, body: bytes) -> bytes:
        return _counted(body)

    def find(self, data: bytearray, start: int) -> Found | Verdict:
        end = start + data[start] + 1
        if data[start] < _MIN_LENGTH:
            return Verdict.INVALID
        if end > len(data):
            return Verdict.NEED_MORE
        return (
            Verdict.INVALID if xor_of(data[start:end]) else (bytes(data[start + 1 : end - 1]), end)
        )


STUFFED = StuffedFraming()
JCP04 = Jcp04Framing()


@dataclass(frozen=True)
class JmyDialect:
    """A reply repeats the command's code, or inverts it for a failure."""

    framing: Framing

    def body(self, request: Request[Any]) -> bytes:
        return bytes([request.command.code]) + request.data

    def reply_data(self, request: Request[Any], body: bytes) -> bytes:
        if body == bytes([request.command.code ^ 0xFF]):
            raise CommandFailed(command=request.command.name, reason="it gives no reason")
        expect(body[0] == request.command.code)
        return body[1:]
