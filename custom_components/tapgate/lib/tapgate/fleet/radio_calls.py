"""A card on a gateway's reader, worked from the hub.

Issuing goes this way, so that the half of the site key that changes cards never leaves the hub.
"""

import asyncio
from collections.abc import Callable
from functools import partial
from itertools import count
from typing import Any

from ..cards.identity import Card, CardType, Family, Uid
from ..cards.keys import Key, KeyType, SectorKey
from ..cards.radio import Capability, Radio
from ..errors import ReaderOffline
from ..readers.reader import Reader
from ..readers.turns import DoorWaits, Priority
from .peer import Peer

# A hub that falls silent keeps a door's reader for no longer than this.
_IDLE_SECONDS = 3.0
_METHODS = (
    "select",
    "read_blocks",
    "check_key",
    "write_block",
    "read_pages",
    "start_apdus",
    "send_apdu",
)


class HoldEnded(ReaderOffline):
    template = "The gateway took its reader back, since the connection stalled. Try again."


def encode(value: Any) -> list[Any]:
    match value:
        case bytes():
            return ["bytes", value.hex()]
        case SectorKey(key, kind):
            return ["key", key.secret.hex(), kind]
        case Family():
            return ["family", value]
        case Card(uid, kind, atqa, sak):
            return ["card", uid.raw.hex(), kind, atqa, sak]
    return ["plain", value]


_DECODERS: dict[str, Callable[..., Any]] = {
    "bytes": bytes.fromhex,
    "key": lambda secret, kind: SectorKey(Key(bytes.fromhex(secret)), KeyType(kind)),
    "family": Family,
    "card": lambda *card: decode_card(["card", *card]),
    "plain": lambda value: value,
}


def decode(encoded: list[Any]) -> Any:
    return _DECODERS[encoded[0]](*encoded[1:])


def decode_card(encoded: list[Any]) -> Card:
    """As a gateway tells it, which may be nonsense."""
    _, uid, kind, atqa, sak = encoded
    if not all(code is None or code in range(2**16) for code in (atqa, sak)) or len(uid) > 64:
        raise ValueError("expected a card")
    return Card(Uid(bytes.fromhex(uid)), CardType(kind), atqa, sak)


class RemoteRadio(Radio):
    def __init__(self, peer: Peer, hold: int, name: str, can: frozenset[Capability]) -> None:
        self.name, self.capabilities = name, can
        self._peer, self._hold = peer, hold
        for method in _METHODS:
            setattr(self, method, partial(self._call, method))

    async def select(self, family: Family) -> Card | None:
        card: Card | None = await self._call("select", family)
        return card

    async def _call(self, method: str, *arguments: Any) -> Any:
        sent = [*map(encode, arguments)]
        answer = await self._peer.ask("radio", hold=self._hold, method=method, arguments=sent)
        if answer is None:
            raise DoorWaits
        return decode(answer)


class Lender:
    """The gateway's side. A hold ends with the session at the latest."""

    def __init__(self, peer: Peer) -> None:
        self._peer = peer
        self._numbers = count()
        # Each hold's radio, and its calls as they start (True) and end (False). None lets go.
        self._holds: dict[int, tuple[Radio, asyncio.Queue[bool | None]]] = {}

    async def hold(
        self, reader: Reader, uid: str | None, wait: float, priority: str, families: list[str]
    ) -> list[Any] | None:
        """The hold's number and the card. None if a door was waiting for the reader."""
        number, found = next(self._numbers), asyncio.Future[Card]()
        wanted, among = Uid.parse(uid) if uid else None, [*map(Family, families)]

        async def keep() -> None:
            news = asyncio.Queue[bool | None]()
            try:
                async with reader.sitting(wanted, wait, Priority[priority], among) as sitting:
                    self._holds[number] = sitting.radio, news
                    found.set_result(sitting.card)
                    busy: bool | None = False
                    while busy is not None:
                        busy = await asyncio.wait_for(news.get(), None if busy else _IDLE_SECONDS)
            except Exception as error:
                if not found.done():
                    found.set_exception(error)
            finally:
                self._holds.pop(number, None)

        keeping = self._peer.tasks.start(keep())
        try:
            return [number, encode(await found)]
        except DoorWaits:
            return None
        except asyncio.CancelledError:
            keeping.cancel()
            raise

    async def radio(self, hold: int, method: str, arguments: list[Any]) -> list[Any] | None:
        if hold not in self._holds or method not in _METHODS:
            raise HoldEnded
        radio, news = self._holds[hold]
        news.put_nowait(True)
        try:
            return encode(await getattr(radio, method)(*map(decode, arguments)))
        except DoorWaits:
            return None
        finally:
            news.put_nowait(False)

    def release(self, hold: int, _fresh: bool) -> None:
        if hold in self._holds:
            self._holds[hold][1].put_nowait(None)
