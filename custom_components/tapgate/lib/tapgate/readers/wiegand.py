"""Shengju's MW100 and MWT100, which only send each card's number on two wires."""

from typing import Any

from ..cards.identity import Card, Family
from ..cards.radio import Capability
from ..protocols import wiegand
from ..protocols.command import Request
from ..protocols.replies import ModuleInfo
from .driver import Driver
from .line import DEADLINE


class _OneWay:
    framing = wiegand.BIT_LINES

    def body(self, request: Request[Any]) -> bytes:
        raise ValueError("nothing can be sent on Wiegand")

    def reply_data(self, request: Request[Any], body: bytes) -> bytes:
        raise ValueError("nothing on Wiegand is a reply")


class Wiegand(Driver):
    """Online means that the GPIO lines are held: the module itself cannot be asked."""

    model = "mut100"
    name = "MW100"
    manufacturer = "Shengju"
    can_push = True
    at_most = frozenset()
    commands = ()

    def _choose_dialect(self) -> _OneWay:
        return _OneWay()

    @property
    def pushes(self) -> bool:
        return True

    def forget_state(self) -> None:
        """There is none."""

    async def identify(self, deadline: float = DEADLINE) -> ModuleInfo:
        self._line.listen(self.dialect.framing)
        return ModuleInfo(self.name, "", "")

    async def select(self, family: Family) -> Card | None:
        raise self._lacks(Capability.COMMANDS)

    def pushed_card(self, body: bytes) -> Card:
        return wiegand.card(body)
