"""EV2 authentication and secure messaging, as the NTAG 424 DNA speaks them (NXP AN12196)."""

import hmac
import secrets
from dataclasses import dataclass
from typing import Self

from ..aes import BLOCK, AesKey, fill, pad, xor
from .ev1 import MAC_SIZE
from .native import (
    CardRefused,
    Code,
    ReplyNotAuthentic,
    Send,
    Status,
    command,
    crc32,
    frame,
    rotated,
)

COMMAND, REPLY = b"\xa5\x5a", b"\x5a\xa5"
# After many failed authentications a tag stalls, and must be asked until its delay is spent.
_DELAYED_TRIES = 16


@dataclass(slots=True)
class Ev2Cipher:
    """The state that both ends keep. The counter moves between a command and its reply."""

    transaction: bytes
    enc_key: AesKey
    mac_key: AesKey
    counter: int = 0

    @classmethod
    def derive(cls, key: AesKey, transaction: bytes, rnd_a: bytes, rnd_b: bytes) -> Self:
        mixed = rnd_a[:2] + xor(rnd_a[2:8], rnd_b[:6]) + rnd_b[6:] + rnd_a[8:]
        enc, mac = (key.cmac(label + b"\x00\x01\x00\x80" + mixed) for label in (COMMAND, REPLY))
        return cls(transaction, AesKey(enc), AesKey(mac))

    def mac(self, code: int, data: bytes) -> bytes:
        """`code` is a command's, or 0 for a reply."""
        return self.mac_key.cmac(bytes([code]) + self._count + self.transaction + data)[1::2]

    def encrypt(self, direction: bytes, plain: bytes) -> bytes:
        return self.enc_key.encrypt(pad(plain), self._iv(direction)) if plain else b""

    def decrypt(self, direction: bytes, sealed: bytes) -> bytes:
        """Raises ValueError unless it is whole blocks, and padded."""
        if not sealed:
            return b""
        padded = self.enc_key.decrypt(sealed, self._iv(direction))
        plain = padded.rstrip(b"\0")[:-1]
        if pad(plain) != padded:
            raise ValueError("the padding is malformed")
        return plain

    @property
    def _count(self) -> bytes:
        return self.counter.to_bytes(2, "little")

    def _iv(self, direction: bytes) -> bytes:
        return self.enc_key.encrypt(fill(direction + self.transaction + self._count))


class Ev2Session:
    def __init__(self, send: Send, key_number: int, cipher: Ev2Cipher) -> None:
        self._send = send
        self._key_number = key_number
        self.cipher = cipher

    @classmethod
    async def authenticate(cls, send: Send, key_number: int, key: AesKey) -> Self:
        """Each side shows the other that it has the key."""
        rnd_a = secrets.token_bytes(BLOCK)
        rnd_b = key.decrypt(await _challenge(send, key_number))
        answer = key.encrypt(rnd_a + rotated(rnd_b))
        plain = key.decrypt(await frame(send, Code.NEXT_FRAME, answer, Status.OK, 2 * BLOCK))
        if not hmac.compare_digest(plain[4 : 4 + BLOCK], rotated(rnd_a)):
            raise ReplyNotAuthentic
        return cls(send, key_number, Ev2Cipher.derive(key, plain[:4], rnd_a, rnd_b))

    async def command(self, code: Code, data: bytes = b"") -> bytes:
        """A command in MAC mode."""
        reply = await self._signed(code, data)
        data, mac = reply[:-MAC_SIZE], reply[-MAC_SIZE:]
        if not hmac.compare_digest(self.cipher.mac(0, data), mac):
            raise ReplyNotAuthentic
        return data

    async def encrypted(self, code: Code, header: bytes = b"", data: bytes = b"") -> bytes:
        """A command in full mode."""
        reply = await self.command(code, header + self.cipher.encrypt(COMMAND, data))
        try:
            return self.cipher.decrypt(REPLY, reply)
        except ValueError:
            raise ReplyNotAuthentic from None

    async def change_key(self, number: int, old: AesKey, new: AesKey, version: int) -> None:
        """Changing the key that was authenticated with ends the session."""
        header = bytes([number])
        if number == self._key_number:
            sealed = self.cipher.encrypt(COMMAND, new.secret + bytes([version]))
            await self._signed(Code.CHANGE_KEY, header + sealed)
        else:
            data = xor(new.secret, old.secret) + bytes([version]) + crc32(new.secret)
            await self.encrypted(Code.CHANGE_KEY, header, data)

    async def _signed(self, code: Code, data: bytes) -> bytes:
        reply = await command(self._send, code, data + self.cipher.mac(code, data))
        self.cipher.counter += 1
        return reply


async def _challenge(send: Send, key_number: int) -> bytes:
    tries = 0
    while True:
        tries += 1
        try:
            request = bytes([key_number, 0])
            return await frame(send, Code.AUTHENTICATE_EV2_FIRST, request, Status.MORE, BLOCK)
        except CardRefused as refusal:
            if refusal.status != Status.AUTHENTICATION_DELAY or tries == _DELAYED_TRIES:
                raise
