"""The MUT100's frames: `len address cmd [status] data ~sum` (section 2.1 of its manual)."""

from dataclasses import dataclass
from typing import Any

from ..errors import CommandFailed
from .command import Request
from .framing import Found, Framing, Verdict
from .replies import expect, failure

# The manual's limit is 32, but its own sector read answers with up to 60 bytes.
_LENGTHS = range(4, 65)
_STATUS = {
    0x01: "wrong module address",
    0x02: "the card could not be activated",
    0x03: "no card",
    0x04: "the card refused the key",
    0x05: "the card refused the read",
    0x06: "the card refused the write",
    0x07: "the card refused the value operation",
    0xFF: "the module does not know this command",
}


class Mut100Framing(Framing):
    def wrap(self, body: bytes) -> bytes:
        frame = bytes([len(body) + 2]) + body
        return frame + bytes([~sum(frame) & 0xFF])

    def find(self, data: bytearray, start: int) -> Found | Verdict:
        if data[start] not in _LENGTHS:
            return Verdict.INVALID
        end = start + data[start]
        if end > len(data):
            return Verdict.NEED_MORE
        if sum(data[start:end]) & 0xFF != 0xFF:
            return Verdict.INVALID
        return bytes(data[start + 1 : end - 1]), end


FRAMING = Mut100Framing()


@dataclass(frozen=True)
class Mut100Dialect:
    address: int
    framing: Framing = FRAMING

    def body(self, request: Request[Any]) -> bytes:
        return bytes([self.address, request.command.code]) + request.data

    def reply_data(self, request: Request[Any], body: bytes) -> bytes:
        sent = self.body(request)
        # Some RS485 adapters echo the request, whose first argument would pass for a status.
        expect(body != sent and len(body) > 2 and body[:2] == sent[:2])
        if status := body[2]:
            failure(body[3:])
            reason = _STATUS.get(status, f"status {status:02X}")
            raise CommandFailed(command=request.command.name, reason=reason)
        return body[3:]
