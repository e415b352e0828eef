"""GA467 frames, as the JMY613, JMY625 and JMY626 use them (sections 2.4 to 2.6 of their manual)."""

import re
from typing import Any

from ..errors import CommandFailed
from .command import Request
from .framing import Found, Framing, Verdict, xor_of
from .replies import expect, failure

HEADER = b"\xaa\xaa\xaa\x96\x69"
# The longest reply in the manual is a resident ID's record, at 0x508.
LENGTHS = range(3, 0x1000)
READ_INFO_CODE = 0xFA10
_INFO_SHAPE = re.compile(rb"[A-Z][ -~]{6} [ -~]{5} \d{8}")

_SUCCESS = (0x90, 0x9F)
_STATUS = {
    0x10: "bad checksum",
    0x11: "bad length",
    0x21: "bad command or parameter",
    0x23: "not permitted",
    **dict.fromkeys((0x31, 0x32, 0x33), "authentication failed"),
    0x40: "unknown card",
    0x41: "the read failed",
    **dict.fromkeys((0x60, 0x66), "the SAMV has a fault"),
    0x80: "no card",
    0x81: "the card could not be selected",
    0x86: "it gives no reason",
}


class Ga467Framing(Framing):
    def wrap(self, body: bytes) -> bytes:
        counted = (len(body) + 1).to_bytes(2) + body
        return HEADER + counted + bytes([xor_of(counted)])

    def find(self, data: bytearray, start: int) -> Found | Verdict:
        counted = start + len(HEADER)
        if not HEADER.startswith(data[start:counted]):
            return Verdict.INVALID
        if len(data) < counted + 2:
            return Verdict.NEED_MORE
        length = int.from_bytes(data[counted : counted + 2])
        if length not in LENGTHS:
            return Verdict.INVALID
        end = counted + 2 + length
        if end > len(data):
            return Verdict.NEED_MORE
        if xor_of(data[counted:end]):
            return Verdict.INVALID
        return bytes(data[counted + 2 : end - 1]), end


class Ga467Dialect:
    """A reply has three status bytes, and does not name its command."""

    framing = Ga467Framing()

    def body(self, request: Request[Any]) -> bytes:
        # The command that sets the baud rate has a class, and the rate in place of a code.
        code = request.command.code
        return code.to_bytes(2 if code > 0xFF else 1) + request.data

    def reply_data(self, request: Request[Any], body: bytes) -> bytes:
        expect(len(body) >= 3 and body != self.body(request))
        status, data = body[2], body[3:]
        if status not in _SUCCESS:
            failure(data)
            reason = _STATUS.get(status, f"status {body[:3].hex().upper()}")
            raise CommandFailed(command=request.command.name, reason=reason)
        # A driver gets back in step by asking for the module's information. So that reply must
        # pass for no other, and no other for it.
        expect(bool(_INFO_SHAPE.fullmatch(data)) == (request.command.code == READ_INFO_CODE))
        return data


GA467 = Ga467Dialect()
