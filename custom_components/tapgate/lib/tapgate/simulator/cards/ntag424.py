"""An NTAG 424 DNA with its five keys and its files' settings, but not their contents."""

import secrets
from collections.abc import Callable

from ...cards.aes import BLOCK, AesKey, xor
from ...cards.desfire.ev1 import MAC_SIZE
from ...cards.desfire.ev2 import COMMAND, REPLY, Ev2Cipher
from ...cards.desfire.native import Code, Status, crc32, rotated
from ...cards.identity import Uid
from .native import NativeApplet, Refusal, StoredKey, require
from .smart import SimSmartCardA

_APPLICATION_NAME = bytes.fromhex("07 D2760000850101")
_FILE_SIZES = {1: 32, 2: 256, 3: 128}
# The commands in full mode, and how many of their bytes stay plain.
_HEADER_SIZES = {Code.CHANGE_KEY: 1, Code.CHANGE_FILE_SETTINGS: 1, Code.GET_CARD_UID: 0}


class Ntag424Applet(NativeApplet):
    cipher: Ev2Cipher

    def __init__(self, uid: Uid) -> None:
        super().__init__(uid, bytes.fromhex("04 04 02 30 00 11 05"))
        self.keys = [StoredKey()] * 5
        # The options, the access rights, and then what is mirrored.
        self.file_settings = {1: b"\x00\x00\xe0", 2: b"\x00\xe0\xee", 3: b"\x03\x30\x23"}
        self.make_transaction: Callable[[], bytes] = lambda: secrets.token_bytes(4)
        # How many authentications it still puts off, as it does after many failed ones.
        self.delays = 0

    def process(self, apdu: bytes) -> bytes:
        if apdu[:3] != b"\x00\xa4\x04":
            return super().process(apdu)
        self.reset()
        self.selected = apdu[4:12] == _APPLICATION_NAME
        return b"\x90\x00" if self.selected else b"\x6a\x82"

    def _serve(self, code: Code, data: bytes) -> bytes:
        require(self.selected or code is Code.GET_VERSION, Status.PERMISSION_DENIED)
        if self.key_number is None or code is Code.AUTHENTICATE_EV2_FIRST:
            require(code not in _HEADER_SIZES, Status.AUTHENTICATION_ERROR)
            return super()._serve(code, data)
        data, mac = data[:-MAC_SIZE], data[-MAC_SIZE:]
        require(mac == self.cipher.mac(code, data), Status.INTEGRITY_ERROR)
        if (header := _HEADER_SIZES.get(code)) is not None:
            try:
                data = data[:header] + self.cipher.decrypt(COMMAND, data[header:])
            except ValueError:
                raise Refusal(Status.INTEGRITY_ERROR) from None
        self.cipher.counter += 1
        reply = super()._serve(code, data)
        if header is not None:
            reply = self.cipher.encrypt(REPLY, reply)
        return reply if self.key_number is None else reply + self.cipher.mac(0, reply)

    def _stored_key(self, data: bytes) -> StoredKey:
        require(data and data[0] < len(self.keys), Status.NO_SUCH_KEY)
        return self.keys[data[0]]

    def _authenticate_ev2_first(self, data: bytes) -> bytes:
        self.key_number = None
        require(data[1:] == b"\0", Status.LENGTH_ERROR)
        if self.delays:
            self.delays -= 1
            raise Refusal(Status.AUTHENTICATION_DELAY)
        key, rnd_b = self._stored_key(data).key, self.make_challenge()

        def finish(answer: bytes) -> bytes:
            require(len(answer) == 2 * BLOCK, Status.LENGTH_ERROR)
            plain = key.decrypt(answer)
            require(plain[BLOCK:] == rotated(rnd_b), Status.AUTHENTICATION_ERROR)
            rnd_a, transaction = plain[:BLOCK], self.make_transaction()
            self.key_number = data[0]
            self.cipher = Ev2Cipher.derive(key, transaction, rnd_a, rnd_b)
            return key.encrypt(transaction + rotated(rnd_a) + bytes(12))

        self._then = finish
        return key.encrypt(rnd_b)

    def _change_key(self, data: bytes) -> None:
        require(self.key_number == 0, Status.AUTHENTICATION_ERROR)
        old, number = self._stored_key(data).key, data[0]
        require(len(data) == (22 if number else 18), Status.LENGTH_ERROR)
        new = data[1:17]
        if number:
            new = xor(new, old.secret)
            require(data[18:] == crc32(new), Status.INTEGRITY_ERROR)
        else:
            self.key_number = None
        self.keys[number] = StoredKey(AesKey(new), data[17])

    def _get_card_uid(self, data: bytes) -> bytes:
        return self.uid.raw

    def _settings(self, data: bytes) -> bytes:
        require(data and data[0] in self.file_settings, Status.FILE_NOT_FOUND)
        return self.file_settings[data[0]]

    def _get_file_settings(self, data: bytes) -> bytes:
        settings = self._settings(data)
        return b"\0" + settings[:3] + _FILE_SIZES[data[0]].to_bytes(3, "little") + settings[3:]

    def _change_file_settings(self, data: bytes) -> None:
        require(self._settings(data)[1] & 0x0F == self.key_number, Status.PERMISSION_DENIED)
        require(len(data) >= 4, Status.LENGTH_ERROR)
        self.file_settings[data[0]] = data[1:]


class SimNtag424(SimSmartCardA):
    applet: Ntag424Applet

    def __init__(self, uid: str | Uid) -> None:
        super().__init__(uid)
        self.applet = Ntag424Applet(self.uid)
