"""What all drivers share: sending a command, and staying in step with the module."""

import logging
from abc import abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar

from ..cards.identity import Card, Family
from ..cards.radio import FAMILY_NEEDS, Capability, Radio
from ..errors import CommandFailed, NotSupported, ReaderOffline, Refused
from ..protocols.command import Command, Dialect, Request
from ..protocols.replies import ModuleInfo
from .config import ReaderConfig, ScanMode
from .line import DEADLINE, Line

_LOGGER = logging.getLogger(__name__)

R = TypeVar("R")

# ISO 14443-3 has a card lose its state after 5.1 ms without a field, and be ready 5 ms after.
FIELD_SETTLE_SECONDS = 0.006


@dataclass(frozen=True, slots=True)
class Pulse:
    """A signal on a module's buzzer and IO pin."""

    count: int
    on_ms: int
    off_ms: int


@dataclass(frozen=True, slots=True)
class Setting:
    """Something stored in the module that a person may change. No `limits` means on or off."""

    name: str
    read: Callable[[Any], int]  # From the module's information.
    write: Callable[[int], Request[None]]
    limits: range | None = None


class PulseWouldUnlock(Refused):
    template = (
        "This reader's IO1 pin drives a lock and shares its signal with the buzzer, "
        "so any pulse would open the door. Use unlock."
    )


class Driver(Radio):
    """One module on a line. The caller holds the line's turn."""

    model: ClassVar[str]
    manufacturer: ClassVar[str]
    # The default comes first.
    baud_rates: ClassVar[tuple[int, ...]] = (19200,)
    # Of the links that are not a serial line, by scheme.
    other_links: ClassVar[frozenset[str]] = frozenset()
    can_push: ClassVar[bool] = False
    has_address: ClassVar[bool] = False
    # What the best variant can do, and what each variant, by its name, lacks.
    at_most: ClassVar[frozenset[Capability]]
    _variants_lack: ClassVar[Mapping[str, frozenset[Capability]]] = {}
    commands: ClassVar[tuple[Command[..., Any], ...]]
    settings: ClassVar[tuple[Setting, ...]] = ()
    _read_info: ClassVar[Command[[], Any]]

    def __init__(self, line: Line, config: ReaderConfig) -> None:
        self._line = line
        self._config = config
        self.dialect = self._choose_dialect()
        self._in_step = True
        self._last_family: Family | None = None
        self.capabilities = self.capabilities_for(config)
        self.drives_lock = False
        self.on_link_error: Callable[[], None] = lambda: None

    @classmethod
    def capabilities_for(cls, config: ReaderConfig) -> frozenset[Capability]:
        if config.scan_mode is ScanMode.PUSH:
            return cls.at_most & {Capability.PULSE, Capability.COMMANDS}
        return cls.at_most

    @classmethod
    def recognises(cls, info: Any) -> bool:
        """Tell this model from the others that speak its frames."""
        return True

    @abstractmethod
    def _choose_dialect(self) -> Dialect: ...

    @abstractmethod
    def forget_state(self) -> None:
        """Assume nothing of the module or the card: a reply was lost."""

    @property
    def pushes(self) -> bool:
        return self._config.scan_mode is ScanMode.PUSH

    @property
    def is_pulsing(self) -> bool:
        """Whether silence may be due to a pulse under way."""
        return False

    async def identify(self, deadline: float = DEADLINE) -> ModuleInfo:
        """Ask the module what it is. Changes nothing in it."""
        info: ModuleInfo = await self._exchange(self._read_info(), deadline)
        return info

    async def set_up(self, info: ModuleInfo) -> None:
        """Bring a module in any state to where it can scan."""
        self.capabilities -= self._variants_lack.get(info.name, frozenset())
        for family in self._config.families:
            if not self.finds(family):
                raise NotSupported(model=info.name, feature=FAMILY_NEEDS[family])

    async def look(self, *, live: bool = False) -> Card | None:
        """One step of scanning. While a card is there, its family is asked first."""
        for family in sorted(self._config.families, key=lambda f: f is not self._last_family):
            if card := await self.select(family):
                self._last_family = family
                return card
        return None

    async def keep_pushing(self) -> None:
        """In push mode: prove that the module is there, and that it pushes."""
        await self.identify(self._line.look_deadline)

    def pushed_card(self, body: bytes) -> Card:
        """The card in an unrequested frame. Raises ValueError or `CommandFailed` if none is."""
        raise ValueError("this model pushes nothing")

    async def pause(self) -> None:
        """Stop the module from looking for cards by itself."""

    def resume_after_commands(self) -> None:
        """Commands that were run by name may have left the module and the card in any state."""
        self.forget_state()

    async def pulse(self, pulse: Pulse, *, unlock: bool = False) -> None:
        raise self._lacks(Capability.PULSE)

    async def send(self, request: Request[R], deadline: float | None = None) -> R:
        """Run one of the model's commands, once."""
        command = request.command
        if command not in self.commands:
            raise NotSupported(model=self.name, feature=f"the command {command.name}")
        self._line.give_way()
        if not self._in_step:
            # A module answers in order. Once it has answered this, no reply to an earlier
            # command is left that could be taken for the next one's.
            await self.identify(self._line.look_deadline)
        return await self._exchange(request, deadline or DEADLINE + command.extra_seconds)

    async def _exchange(self, request: Request[R], deadline: float) -> R:
        def parse(body: bytes) -> R:
            try:
                return request.command.reply(self.dialect.reply_data(request, body))
            except CommandFailed:
                if request.command is self._read_info:
                    raise ValueError("an earlier command's failure") from None
                raise

        self._in_step, trace, excused = False, self._line.trace, self.is_pulsing
        trace.begin(request, identifies=request.command is self._read_info)
        try:
            body = self.dialect.body(request)
            result = await self._line.exchange(self.dialect.framing, body, parse, deadline)
        except CommandFailed as failure:
            trace.end(failure.details["reason"], answered=True)
            self._in_step = True
            raise
        except BaseException as error:
            _LOGGER.debug("%s: %s ended with %r", self.name, request.command.name, error)
            trace.end(type(error).__name__, answered=False)
            if isinstance(error, ReaderOffline) and not excused:
                self.on_link_error()
            self.forget_state()
            raise
        trace.end("ok", answered=True)
        self._in_step = True
        return result

    async def _ask(self, request: Request[R], deadline: float | None = None) -> R | None:
        """Run a command whose failure only means that no card answered."""
        try:
            return await self.send(request, deadline)
        except CommandFailed:
            return None


def usable_pupi(card: Card | None) -> Card | None:
    """Every resident ID card answers a type B request with a PUPI of zeros."""
    return card if card and any(card.uid.raw) else None
