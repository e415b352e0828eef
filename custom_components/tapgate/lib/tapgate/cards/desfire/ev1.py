"""DESFire EV1's AES authentication and secure messaging, which the EV2 and EV3 also speak."""

import hmac
import secrets
from typing import Self

from ..aes import BLOCK, ZEROS, AesKey, fill, xor
from .native import Code, ReplyNotAuthentic, Send, Status, command, crc32, frame, rotated

MAC_SIZE = 8


class Ev1Cipher:
    """The state that both ends keep: each message is the IV of the next."""

    def __init__(self, rnd_a: bytes, rnd_b: bytes) -> None:
        self.key = AesKey(rnd_a[:4] + rnd_b[:4] + rnd_a[12:] + rnd_b[12:])
        self._iv = ZEROS

    def mac(self, message: bytes) -> bytes:
        self._iv = self.key.cmac(message, self._iv)
        return self._iv[:MAC_SIZE]

    def encrypt(self, plain: bytes) -> bytes:
        sealed = self.key.encrypt(fill(plain), self._iv)
        self._iv = sealed[-BLOCK:]
        return sealed

    def decrypt(self, sealed: bytes) -> bytes:
        iv, self._iv = self._iv, sealed[-BLOCK:]
        return self.key.decrypt(sealed, iv)


class Ev1Session:
    def __init__(self, send: Send, key_number: int, cipher: Ev1Cipher) -> None:
        self._send = send
        self._key_number = key_number
        self.cipher = cipher

    @classmethod
    async def authenticate(cls, send: Send, key_number: int, key: AesKey) -> Self:
        """Each side shows the other that it has the key."""
        rnd_a = secrets.token_bytes(BLOCK)
        first = await frame(send, Code.AUTHENTICATE_AES, bytes([key_number]), Status.MORE, BLOCK)
        rnd_b = key.decrypt(first)
        answer = key.encrypt(rnd_a + rotated(rnd_b), first)
        second = await frame(send, Code.NEXT_FRAME, answer, Status.OK, BLOCK)
        if not hmac.compare_digest(key.decrypt(second, answer[-BLOCK:]), rotated(rnd_a)):
            raise ReplyNotAuthentic
        return cls(send, key_number, Ev1Cipher(rnd_a, rnd_b))

    async def command(self, code: Code, data: bytes = b"") -> bytes:
        """A plain command. Its MAC is not sent, but goes into that of the reply."""
        self.cipher.mac(bytes([code]) + data)
        return self._verified(await command(self._send, code, data))

    async def change_key(self, number: int, old: AesKey, new: AesKey, version: int) -> None:
        """Changing the key that was authenticated with ends the session."""
        own = number == self._key_number
        data = (new.secret if own else xor(new.secret, old.secret)) + bytes([version])
        data += crc32(bytes([Code.CHANGE_KEY, number]) + data)
        sealed = self.cipher.encrypt(data if own else data + crc32(new.secret))
        reply = await command(self._send, Code.CHANGE_KEY, bytes([number]) + sealed)
        if not own:
            self._verified(reply)

    def _verified(self, reply: bytes) -> bytes:
        data, mac = reply[:-MAC_SIZE], reply[-MAC_SIZE:]
        if not hmac.compare_digest(self.cipher.mac(data + b"\0"), mac):
            raise ReplyNotAuthentic
        return data
