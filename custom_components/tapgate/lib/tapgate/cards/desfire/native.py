"""Native commands, wrapped in ISO 7816-4 APDUs."""

import zlib
from collections.abc import Awaitable, Callable
from enum import IntEnum

from ...errors import CardError

Send = Callable[[bytes], Awaitable[bytes]]

# The longest reply that is asked for, to GET_VERSION, has three.
_MAX_FRAMES = 8


class Code(IntEnum):
    WRITE_DATA = 0x3D
    GET_CARD_UID = 0x51
    SELECT_APPLICATION = 0x5A
    CHANGE_FILE_SETTINGS = 0x5F
    GET_VERSION = 0x60
    GET_KEY_VERSION = 0x64
    GET_FILE_IDS = 0x6F
    AUTHENTICATE_EV2_FIRST = 0x71
    AUTHENTICATE_AES = 0xAA
    NEXT_FRAME = 0xAF
    READ_DATA = 0xBD
    CHANGE_KEY = 0xC4
    CREATE_APPLICATION = 0xCA
    CREATE_DATA_FILE = 0xCD
    DELETE_APPLICATION = 0xDA
    DELETE_FILE = 0xDF
    GET_FILE_SETTINGS = 0xF5


class Status(IntEnum):
    """Both bytes of a status word."""

    ISO_OK = 0x9000
    OK = 0x9100
    OUT_OF_MEMORY = 0x910E
    ILLEGAL_COMMAND = 0x911C
    INTEGRITY_ERROR = 0x911E
    NO_SUCH_KEY = 0x9140
    LENGTH_ERROR = 0x917E
    PERMISSION_DENIED = 0x919D
    APPLICATION_NOT_FOUND = 0x91A0
    AUTHENTICATION_DELAY = 0x91AD
    AUTHENTICATION_ERROR = 0x91AE
    MORE = 0x91AF
    BOUNDARY_ERROR = 0x91BE
    COMMAND_ABORTED = 0x91CA
    DUPLICATE = 0x91DE
    FILE_NOT_FOUND = 0x91F0


class CardRefused(CardError):
    template = "The card answered {command} with {status}."

    def __init__(self, code: Code, status: int) -> None:
        self.status = status
        meaning = {known.value: f" ({_spell(known)})" for known in Status}.get(status, "")
        super().__init__(command=f"'{_spell(code)}'", status=f"status {status:04X}{meaning}")


class ReplyNotAuthentic(CardError):
    template = "The card's reply is malformed, or was not made with the right key."


def _spell(name: IntEnum) -> str:
    return name.name.lower().replace("_", " ")


def crc32(data: bytes) -> bytes:
    """The cards leave out the usual inversion at the end."""
    return (zlib.crc32(data) ^ 0xFFFFFFFF).to_bytes(4, "little")


def rotated(challenge: bytes) -> bytes:
    """What each side returns, to show that it could decrypt the other's challenge."""
    return challenge[1:] + challenge[:1]


async def _exchange(send: Send, code: Code, data: bytes) -> tuple[bytes, int]:
    body = bytes([len(data)]) + data if data else b""
    reply = await send(bytes([0x90, code, 0, 0]) + body + b"\0")
    return reply[:-2], int.from_bytes(reply[-2:])


async def frame(send: Send, code: Code, data: bytes, expected: Status, size: int) -> bytes:
    """One step of an authentication, whose reply has this status and size."""
    reply, status = await _exchange(send, code, data)
    if status != expected:
        raise CardRefused(code, status)
    if len(reply) != size:
        raise ReplyNotAuthentic
    return reply


async def command(send: Send, code: Code, data: bytes = b"") -> bytes:
    """Run a command, and return the data of all its reply's frames."""
    reply, status = await _exchange(send, code, data)
    for _ in range(_MAX_FRAMES):
        if status != Status.MORE:
            break
        more, status = await _exchange(send, Code.NEXT_FRAME, b"")
        reply += more
    if status != Status.OK:
        raise CardRefused(code, status)
    return reply
