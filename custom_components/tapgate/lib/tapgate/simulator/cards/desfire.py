"""A MIFARE DESFire with AES applications and plain data files.

Its master key is the factory's DES key, with which nothing here can authenticate.
"""

from dataclasses import dataclass, field

from ...cards.aes import BLOCK, AesKey, fill, xor
from ...cards.desfire.ev1 import Ev1Cipher
from ...cards.desfire.native import Code, Status, crc32, rotated
from ...cards.identity import Uid
from .native import NativeApplet, Refusal, StoredKey, require
from .smart import SimSmartCardA

_MAJOR_VERSIONS = {"d40": 0x00, "ev1": 0x01, "ev2": 0x12, "ev3": 0x33}
_CARD_LEVEL = bytes(3)
_AES = 0x80
# Bits of the key settings.
_KEY_0_CHANGES, _FREE_LISTING, _FREE_CREATION = 1, 2, 4
_FREE_ACCESS = 0xE
_MAX_APPLICATIONS = 28


@dataclass
class SimFile:
    # The communication mode, then the access rights.
    settings: bytes
    data: bytearray


@dataclass
class SimApplication:
    settings: int
    keys: list[StoredKey]
    files: dict[int, SimFile] = field(default_factory=dict)


class DesfireApplet(NativeApplet):
    _cipher: Ev1Cipher

    def __init__(self, uid: Uid, generation: str) -> None:
        super().__init__(uid, bytes([4, 1, 1, _MAJOR_VERSIONS[generation], 0, 0x18, 5]))
        self.master_settings = 0x0F
        self.applications: dict[bytes, SimApplication] = {}
        self.aid = _CARD_LEVEL

    def reset(self) -> None:
        super().reset()
        self.aid = _CARD_LEVEL

    def _serve(self, code: Code, data: bytes) -> bytes:
        if self.key_number is not None and code is not Code.CHANGE_KEY:
            self._cipher.mac(bytes([code]) + data)
        reply = super()._serve(code, data)
        return reply if self.key_number is None else reply + self._cipher.mac(reply + b"\0")

    @property
    def _application(self) -> SimApplication:
        require(self.aid != _CARD_LEVEL, Status.PERMISSION_DENIED)
        return self.applications[self.aid]

    def _stored_key(self, number: bytes) -> StoredKey:
        require(len(number) == 1, Status.LENGTH_ERROR)
        require(number[0] < len(self._application.keys), Status.NO_SUCH_KEY)
        return self._application.keys[number[0]]

    def _select_application(self, aid: bytes) -> None:
        self.key_number, self.aid = None, _CARD_LEVEL
        require(aid == _CARD_LEVEL or aid in self.applications, Status.APPLICATION_NOT_FOUND)
        self.aid = aid

    def _create_application(self, data: bytes) -> None:
        require(len(data) == 5, Status.LENGTH_ERROR)
        require(self.aid == _CARD_LEVEL and data[4] & _AES, Status.PERMISSION_DENIED)
        require(self.master_settings & _FREE_CREATION, Status.AUTHENTICATION_ERROR)
        require(data[:3] not in self.applications, Status.DUPLICATE)
        require(len(self.applications) < _MAX_APPLICATIONS, Status.OUT_OF_MEMORY)
        self.applications[data[:3]] = SimApplication(data[3], [StoredKey()] * (data[4] & 0x0F))

    def _delete_application(self, aid: bytes) -> None:
        require(aid in self.applications, Status.APPLICATION_NOT_FOUND)
        by_itself = (self.aid, self.key_number) == (aid, 0)
        require(by_itself and self.master_settings & _FREE_CREATION, Status.AUTHENTICATION_ERROR)
        del self.applications[aid]
        self._select_application(_CARD_LEVEL)

    def _authenticate_aes(self, number: bytes) -> bytes:
        self.key_number = None
        require(self.aid != _CARD_LEVEL, Status.AUTHENTICATION_ERROR)
        key, rnd_b = self._stored_key(number).key, self.make_challenge()
        challenge = key.encrypt(rnd_b)

        def finish(answer: bytes) -> bytes:
            require(len(answer) == 2 * BLOCK, Status.LENGTH_ERROR)
            plain = key.decrypt(answer, challenge)
            require(plain[BLOCK:] == rotated(rnd_b), Status.AUTHENTICATION_ERROR)
            self.key_number, self._cipher = number[0], Ev1Cipher(plain[:BLOCK], rnd_b)
            return key.encrypt(rotated(plain[:BLOCK]), answer[BLOCK:])

        self._then = finish
        return challenge

    def _get_key_version(self, number: bytes) -> bytes:
        return bytes([self._stored_key(number).version])

    def _change_key(self, data: bytes) -> None:
        require(len(data) == 1 + 2 * BLOCK, Status.LENGTH_ERROR)
        number, old = data[0], self._stored_key(data[:1]).key
        settings = self._application.settings
        changer = {_FREE_ACCESS: number}.get(settings >> 4, settings >> 4) if number else 0
        require(self.key_number == changer, Status.AUTHENTICATION_ERROR)
        require(number or settings & _KEY_0_CHANGES, Status.PERMISSION_DENIED)
        plain = self._cipher.decrypt(data[1:])
        new, expected = plain[:BLOCK], plain[: BLOCK + 1]
        expected += crc32(bytes([Code.CHANGE_KEY, number]) + expected)
        if number == self.key_number:
            self.key_number = None
        else:
            new = xor(new, old.secret)
            expected += crc32(new)
        require(plain == fill(expected), Status.INTEGRITY_ERROR)
        self._application.keys[number] = StoredKey(AesKey(new), plain[BLOCK])

    def _files(self, free_if: int) -> dict[int, SimFile]:
        free = self._application.settings & free_if
        require(free or self.key_number == 0, Status.AUTHENTICATION_ERROR)
        return self._application.files

    def _file(self, data: bytes) -> SimFile:
        if not data or data[0] not in self._application.files:
            raise Refusal(Status.FILE_NOT_FOUND)
        return self._application.files[data[0]]

    def _create_data_file(self, data: bytes) -> None:
        require(len(data) == 7, Status.LENGTH_ERROR)
        files, size = self._files(_FREE_CREATION), int.from_bytes(data[4:], "little")
        require(data[0] not in files, Status.DUPLICATE)
        require(size <= 4096, Status.OUT_OF_MEMORY)
        files[data[0]] = SimFile(data[1:4], bytearray(size))

    def _delete_file(self, data: bytes) -> None:
        self._file(data)
        del self._files(_FREE_CREATION)[data[0]]

    def _get_file_ids(self, data: bytes) -> bytes:
        return bytes(self._files(_FREE_LISTING))

    def _get_file_settings(self, data: bytes) -> bytes:
        self._files(_FREE_LISTING)
        file = self._file(data)
        return b"\0" + file.settings + len(file.data).to_bytes(3, "little")

    def _span(self, data: bytes, *, write: bool) -> tuple[bytearray, slice]:
        file = self._file(data)
        keys = {file.settings[1] >> 4, file.settings[2] & 0x0F if write else file.settings[2] >> 4}
        require(keys & {self.key_number, _FREE_ACCESS}, Status.AUTHENTICATION_ERROR)
        start, size = (int.from_bytes(part, "little") for part in (data[1:4], data[4:7]))
        require(len(data) == 7 + size * write, Status.LENGTH_ERROR)
        require(start + size <= len(file.data), Status.BOUNDARY_ERROR)
        return file.data, slice(start, start + size if size or write else None)

    def _read_data(self, data: bytes) -> bytes:
        contents, span = self._span(data, write=False)
        return bytes(contents[span])

    def _write_data(self, data: bytes) -> None:
        contents, span = self._span(data, write=True)
        contents[span] = data[7:]


class SimDesfire(SimSmartCardA):
    applet: DesfireApplet

    def __init__(self, uid: str | Uid, generation: str = "ev1") -> None:
        super().__init__(uid)
        self.applet = DesfireApplet(self.uid, generation)
