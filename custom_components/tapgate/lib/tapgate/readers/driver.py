"""What all drivers share: sending a command, and staying in step with the module."""

import logging
from abc import abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar

from ..cards.identity import Card
from ..cards.radio import Capability, Radio
from ..errors import CommandFailed, Refused
from ..protocols.command import Command, Dialect, Request
from ..protocols.replies import ModuleInfo
from .config import ReaderConfig
from .line import Line

_LOGGER = logging.getLogger(__name__)

R = TypeVar("R")

# Most replies take under 100 ms. The rest is room for network bridges.
DEADLINE = 0.6


@dataclass(frozen=True, slots=True)
class Pulse:
    """A signal on a module's buzzer and IO pin."""

    count: int
    on_ms: int
    off_ms: int

    @property
    def seconds(self) -> float:
        return self.count * (self.on_ms + self.off_ms) / 1000


class PulseWouldUnlock(Refused):
    template = (
        "This reader's IO1 pin drives a lock and shares its signal with the buzzer, "
        "so any pulse would open the door. Use unlock."
    )


class Driver(Radio):
    """One module on a line. The caller holds the line's turn."""

    manufacturer: ClassVar[str]
    default_baud: ClassVar[int] = 19200
    commands: ClassVar[tuple[Command[..., Any], ...]]
    _read_info: ClassVar[Command[[], Any]]

    def __init__(self, line: Line, config: ReaderConfig) -> None:
        self._line = line
        self._config = config
        self._dialect = self._choose_dialect()
        self._in_step = True
        self.drives_lock = False

    @abstractmethod
    def _choose_dialect(self) -> Dialect: ...

    async def identify(self) -> ModuleInfo:
        """Ask the module what it is. Changes nothing in it."""
        info: ModuleInfo = await self._exchange(self._read_info(), DEADLINE)
        return info

    async def set_up(self) -> ModuleInfo:
        """Bring a module in any state to where it can scan."""
        return await self.identify()

    async def look(self) -> Card | None:
        """One step of scanning: the card in the field, by the cheapest means."""
        return await self.select()

    async def pulse(self, pulse: Pulse, *, unlock: bool = False) -> None:
        raise self._lacks(Capability.PULSE)

    @property
    def is_pulsing(self) -> bool:
        """Whether silence may be due to a pulse under way."""
        return False

    @abstractmethod
    def _forget_state(self) -> None:
        """Assume nothing about the module or the card: a command failed or went unanswered."""

    async def send(self, request: Request[R], deadline: float = DEADLINE) -> R:
        """Run one command, once."""
        if not self._in_step:
            # A module answers in order. Once it has answered this, no reply to an earlier
            # command is left that could be taken for the next one's.
            await self._exchange(self._read_info(), DEADLINE)
        return await self._exchange(request, deadline)

    async def _exchange(self, request: Request[R], deadline: float) -> R:
        def parse(body: bytes) -> R:
            return request.command.reply(self._dialect.reply_data(request, body))

        self._in_step = False
        try:
            body = self._dialect.body(request)
            result = await self._line.exchange(self._dialect.framing, body, parse, deadline)
        except CommandFailed:
            self._in_step = True
            raise
        except BaseException as error:
            _LOGGER.debug("%s: %s ended with %r", self.name, request.command.name, error)
            self._forget_state()
            raise
        self._in_step = True
        return result

    async def _ask(self, request: Request[R]) -> R | None:
        """Run a command whose failure only means that no card answered."""
        try:
            return await self.send(request)
        except CommandFailed:
            return None
