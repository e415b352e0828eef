"""The bytes on a line, for a bug report, without any that could be secret."""

import logging
from typing import Any

from ..protocols.command import Request, Trait
from ..protocols.replies import nothing

# Below DEBUG, since a reader is asked hundreds of times a second.
LEVEL = 5
LOGGER = logging.getLogger(__name__)

# Too few bytes for a key, a page or a password.
_HARMLESS_ARGUMENTS = 3


class Trace:
    """Shows only what is known to be harmless: finding a module, setting it up, finding a card."""

    def __init__(self) -> None:
        self._shown = True
        # A late reply or an echo may belong to an earlier command, until a harmless one is over.
        self._clear = True
        self._label = ""

    def begin(self, request: Request[Any], *, identifies: bool) -> None:
        command = request.command
        plain_reply = identifies or command.reply is nothing or command.traits == Trait.FINDS_CARD
        self._shown = plain_reply and len(request.data) <= _HARMLESS_ARGUMENTS
        self._clear &= self._shown
        self._label = command.name

    def end(self, outcome: str, *, answered: bool) -> None:
        self._clear |= self._shown and answered
        LOGGER.log(LEVEL, "= %s", outcome)

    def opened(self, baud: int) -> None:
        LOGGER.log(LEVEL, "opening at %d baud", baud)

    def sent(self, frame: bytes) -> None:
        if LOGGER.isEnabledFor(LEVEL):
            LOGGER.log(LEVEL, "> %s  (%s)", _spell(frame, self._shown), self._label)

    def received(self, data: bytes) -> None:
        if LOGGER.isEnabledFor(LEVEL):
            LOGGER.log(LEVEL, "< %s", _spell(data, self._clear))


def _spell(data: bytes, shown: bool) -> str:
    return data.hex(" ").upper() if shown else f"[{len(data)} bytes, masked]"
