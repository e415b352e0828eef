"""Where each kind of AES card keeps our two keys."""

from abc import ABC, abstractmethod
from typing import ClassVar

from ...errors import CardError
from ..aes import FACTORY_KEY, AesKey
from ..desfire.ev1 import Ev1Session
from ..desfire.ev2 import Ev2Session
from ..desfire.native import CardRefused, Code, ReplyNotAuthentic, Send, Status, command
from .state import Kind

ADMIN_KEY, DOOR_KEY = 0, 1

# "TG1". The digit is the version of what the application holds.
_AID = bytes.fromhex("544731")
# Key 0 may be changed, and is needed for everything else. Two keys, of the AES kind.
_KEY_SETTINGS = bytes([0x09, 0x80 | 2])
_SELECT_NDEF_APPLICATION = bytes.fromhex("00A4040C 07 D2760000850101 00")
_NXP, _DESFIRE, _NTAG, _NTAG_424 = 0x04, 0x01, 0x04, 0x30
_FORBIDDEN = (Status.AUTHENTICATION_ERROR, Status.PERMISSION_DENIED)


class CannotBeIssued(CardError):
    code = "wrong_card_type"
    template = (
        "This kind of card cannot be issued. "
        "Use a MIFARE Classic, a DESFire EV1, EV2 or EV3, or an NTAG 424 DNA."
    )


class ApplicationsForbidden(CardError):
    code = "not_permitted"
    template = "This DESFire card takes no new application without its master key. Use another."


class Application(ABC):
    kind: ClassVar[Kind]
    _session: ClassVar[type[Ev1Session | Ev2Session]]

    def __init__(self, send: Send) -> None:
        self._send = send

    @abstractmethod
    async def select(self) -> bool:
        """Tell whether the card has the application."""

    @abstractmethod
    async def create(self) -> None:
        """Make it, with factory keys, and select it."""

    @abstractmethod
    async def delete(self) -> None:
        """Remove it if the card permits. It is selected, and has factory keys."""

    async def authenticate(self, number: int, key: AesKey) -> Ev1Session | Ev2Session:
        return await self._session.authenticate(self._send, number, key)

    async def has_key(self, number: int, key: AesKey) -> bool:
        try:
            await self.authenticate(number, key)
        except CardRefused as refusal:
            if refusal.status not in (Status.AUTHENTICATION_ERROR, Status.NO_SUCH_KEY):
                raise
            return False
        except ReplyNotAuthentic:
            return False
        return True


class DesfireApplication(Application):
    """One of our own. The card's master key is neither used nor changed."""

    kind = Kind.DESFIRE
    _session = Ev1Session

    async def select(self) -> bool:
        return await self._unless((Status.APPLICATION_NOT_FOUND,), Code.SELECT_APPLICATION, _AID)

    async def create(self) -> None:
        await command(self._send, Code.SELECT_APPLICATION, bytes(3))
        if not await self._unless(_FORBIDDEN, Code.CREATE_APPLICATION, _AID + _KEY_SETTINGS):
            raise ApplicationsForbidden
        await command(self._send, Code.SELECT_APPLICATION, _AID)

    async def delete(self) -> None:
        await self.authenticate(ADMIN_KEY, FACTORY_KEY)
        # The session ends with the application, so the reply's MAC is not relied on.
        await self._unless(_FORBIDDEN, Code.DELETE_APPLICATION, _AID)

    async def _unless(self, refusals: tuple[Status, ...], code: Code, data: bytes) -> bool:
        try:
            await command(self._send, code, data)
        except CardRefused as refusal:
            if refusal.status not in refusals:
                raise
            return False
        return True


class Ntag424Application(Application):
    """The only one that the tag has. Its files and its keys 2 to 4 are left alone."""

    kind = Kind.NTAG424
    _session = Ev2Session

    async def select(self) -> bool:
        reply = await self._send(_SELECT_NDEF_APPLICATION)
        return int.from_bytes(reply[-2:]) == Status.ISO_OK

    async def create(self) -> None:
        raise CannotBeIssued

    async def delete(self) -> None:
        """It is built in."""


APPLICATIONS = {cls.kind: cls for cls in (DesfireApplication, Ntag424Application)}


async def identify(send: Send) -> Application:
    """Go by the hardware's vendor, type and major version. The first DESFire, 0, has no AES."""
    try:
        version = await command(send, Code.GET_VERSION)
    except CardRefused:
        raise CannotBeIssued from None
    if len(version) >= 4 and version[0] == _NXP:
        # The type's upper half says which chip carries the product.
        product, major = version[1] & 0x0F, version[3]
        if product == _DESFIRE and major:
            return DesfireApplication(send)
        if (product, major) == (_NTAG, _NTAG_424):
            return Ntag424Application(send)
    raise CannotBeIssued
