"""An issued AES card: a DESFire or an NTAG 424 DNA, which proves that it has its door key.

A card changes a key entirely or not at all, and each conversation starts by finding out which
keys it has. So one that broke off is simply held again.
"""

from collections.abc import Awaitable, Callable
from dataclasses import replace
from typing import TypeVar

from ...errors import CardError, CardLeft
from ..aes import FACTORY_KEY, AesKey
from ..apdus import start_apdus
from ..sitting import Sitting
from .applications import ADMIN_KEY, APPLICATIONS, DOOR_KEY, Application, identify
from .site_key import KeyVersion, SiteKey
from .state import Failed, Genuine, Issued, Kind, Verdict

T = TypeVar("T")


class ForeignKeys(CardError):
    code = "in_use"
    template = (
        "Key {number} of this card is neither the factory's nor this site's: something else "
        "uses it. The card was left alone. Reset it where it was issued, or use another."
    )


class IssuedSmartCard:
    def __init__(self, sitting: Sitting, site_key: SiteKey) -> None:
        self._sitting = sitting
        self._send = sitting.radio.send_apdu
        self._site_key = site_key

    async def prove(self, issued: Issued) -> Verdict:
        async def talk() -> Verdict:
            application = APPLICATIONS[issued.kind](self._send)
            if not await application.select():
                return Failed("the card does not have its application")
            # A newer version too: the site may not have heard that reissuing got that far.
            for version in self._site_key.accepted(issued.key_version):
                if await application.has_key(DOOR_KEY, self._key(issued.kind, DOOR_KEY, version)):
                    return Genuine(replace(issued, key_version=version.number))
            return Failed("the card does not have its key")

        return await self._converse(talk)

    async def issue(self) -> Issued:
        async def talk() -> Issued:
            application = await identify(self._send)
            if not await application.select():
                await application.create()
            await self._set_keys(application, self._site_key.current)
            return Issued(application.kind, self._site_key.current.number)

        return await self._converse(talk)

    async def reset(self) -> None:
        async def talk() -> bool:
            application = await identify(self._send)
            if await application.select():
                await self._set_keys(application, None)
                await application.delete()
            return True

        await self._converse(talk)

    async def _converse(self, talk: Callable[[], Awaitable[T]]) -> T:
        async def from_the_start() -> T:
            await start_apdus(self._sitting)
            return await talk()

        result = await self._sitting.insist(from_the_start)
        if result is None:
            raise CardLeft(uid=self._sitting.card.uid)
        return result

    async def _set_keys(self, application: Application, version: KeyVersion | None) -> None:
        """Bring both keys to this version, or for None to the factory's."""
        held = {number: await self._find(application, number) for number in (ADMIN_KEY, DOOR_KEY)}
        # In this order, a card that opens doors never has the factory's admin key.
        for number in (ADMIN_KEY, DOOR_KEY) if version else (DOOR_KEY, ADMIN_KEY):
            new = self._key(application.kind, number, version)
            if held[number] != new:
                session = await application.authenticate(ADMIN_KEY, held[ADMIN_KEY])
                await session.change_key(
                    number, held[number], new, version.number if version else 0
                )
                await application.authenticate(number, new)
                held[number] = new

    async def _find(self, application: Application, number: int) -> AesKey:
        for version in (None, *reversed(self._site_key.versions)):
            key = self._key(application.kind, number, version)
            if await application.has_key(number, key):
                return key
        raise ForeignKeys(number=number)

    def _key(self, kind: Kind, number: int, version: KeyVersion | None) -> AesKey:
        if version is None:
            return FACTORY_KEY
        derive = version.admin_key if number == ADMIN_KEY else version.door_key
        return derive(self._sitting.card.uid, kind.encode())
