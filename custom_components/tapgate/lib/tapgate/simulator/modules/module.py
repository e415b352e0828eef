"""What all simulated modules share: a serial port with its timing, a field and faults."""

import asyncio
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, TypeVar

from ...cards.keys import Key, KeyType
from ...protocols.command import Command
from ...protocols.framing import Decoder, Framing
from ..cards.card import Nak, SimCard
from ..cards.classic import SimClassic
from ..faults import Faults
from ..field import Field

if TYPE_CHECKING:
    from ..wire import Wire

C = TypeVar("C", bound=SimCard)
T = TypeVar("T")

_BITS_PER_BYTE = 10
# Assumed: a module gives up on a frame whose bytes stop coming.
_FRAME_GAP_SECONDS = 0.05


class CardTimes(NamedTuple):
    """Seconds that a module and a card need together."""

    request: float
    authenticate: float
    read: float
    write: float


class Heard(NamedTuple):
    command: str
    arguments: list[Any]


class Module(ABC):
    """A command named `x` in the table is served by `_x`, which returns the reply's data."""

    framing: Framing
    commands: tuple[Command[..., Any], ...]
    # Assumed, where a manual gives no figures.
    times: ClassVar[CardTimes] = CardTimes(0.003, 0.004, 0.003, 0.007)
    baud = 19200
    wire: "Wire"

    def __init__(self) -> None:
        self.field = Field()
        self.faults = Faults()
        self.timing = True
        self.heard: deque[Heard] = deque(maxlen=10_000)
        self._decoder: Decoder | None = None
        self._last_byte = 0.0
        self._overslept = 0.0
        self._inbox: asyncio.Queue[bytes] = asyncio.Queue()

    @property
    def port(self) -> str:
        return self.wire.port

    def present(self, card: SimCard) -> None:
        self.field.present(card)

    def remove(self, card: SimCard | None = None) -> None:
        self.field.remove(card)

    async def tap(self, card: SimCard, seconds: float = 0.5) -> None:
        """Hold a card to the reader, and stay away long enough for the next tap to be one."""
        self.present(card)
        await asyncio.sleep(seconds)
        self.remove(card)
        await asyncio.sleep(0.5)

    def power_cycle(self) -> None:
        """Lose all but the stored settings, as in a dip too short to miss a command."""
        self.field.switch(False)
        self.field.switch(True)

    def receive(self, data: bytes) -> None:
        now = asyncio.get_running_loop().time()
        if self._decoder is None or now - self._last_byte > _FRAME_GAP_SECONDS:
            self._decoder = Decoder(self.framing)
        self._last_byte = now
        for body in self._decoder.feed(data):
            if not self.faults.silent:
                self._inbox.put_nowait(body)

    async def run(self) -> None:
        while True:
            body = await self._inbox.get()
            self._overslept = 0.0
            await self._transmit_time(self.framing.wrap(body))
            baud = self.baud  # A new rate holds only after the reply.
            if answer := await self._answer(body):
                name, reply = answer
                if delay := self.faults.delay(name):
                    await asyncio.sleep(delay)
                if not self.faults.lose_reply(name):
                    await self._send(reply, baud)

    @abstractmethod
    async def _answer(self, body: bytes) -> tuple[str, bytes] | None:
        """The command's name and the reply's body, unless the frame is for another module."""

    def _name_of(self, code: int) -> str | None:
        return next((command.name for command in self.commands if command.code == code), None)

    async def _execute(self, code: int, data: bytes) -> bytes:
        """Serve a command. Raises `Nak`, also for an unknown or malformed one."""
        for command in self.commands:
            if command.code != code:
                continue
            try:
                arguments = command.unpack(data)
            except ValueError:
                continue
            self.heard.append(Heard(command.name, arguments))
            return await getattr(self, f"_{command.name}")(*arguments) or b""
        raise Nak

    async def _send(self, body: bytes, baud: int) -> None:
        for piece in self.faults.pieces(self.framing.wrap(body)):
            await self._transmit_time(piece, baud)
            if not self.faults.silent:
                self.wire.send(piece)
            await asyncio.sleep(0)

    async def _transmit_time(self, data: bytes, baud: int | None = None) -> None:
        await self._take(len(data) * _BITS_PER_BYTE / (baud or self.baud))

    async def _take(self, seconds: float) -> None:
        """A timer fires up to a millisecond late, which a command's next step makes up for."""
        if self.timing:
            loop = asyncio.get_running_loop()
            due = loop.time() + seconds - self._overslept
            await asyncio.sleep(due - loop.time())
            self._overslept = loop.time() - due

    async def _talk(self, seconds: float, kind: type[C], command: Callable[[C], T]) -> T:
        await self._take(seconds)
        return self.field.talk(kind, command)

    async def _classic_authenticate(self, block: int, key_type: KeyType, key: Key) -> None:
        await self._talk(
            self.times.authenticate, SimClassic, lambda c: c.authenticate(block, key_type, key)
        )

    async def _classic_read(self, block: int) -> bytes:
        return await self._talk(self.times.read, SimClassic, lambda card: card.read(block))

    async def _classic_write(self, block: int, data: bytes) -> None:
        await self._talk(self.times.write, SimClassic, lambda card: card.write(block, data))

    async def _classic_transfer(self, source: int, target: int, change: int) -> None:
        seconds = self.times.read + self.times.write
        await self._talk(seconds, SimClassic, lambda card: card.transfer(source, target, change))
