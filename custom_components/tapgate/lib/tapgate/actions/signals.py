"""The action that drives a reader's buzzer and IO pin."""

from ..cards.radio import Capability
from ..readers.driver import Pulse
from .action import Action, ReaderCall, Result, Subject
from .fields import Field, Number


async def _pulse(call: ReaderCall, count: int, on_ms: int, off_ms: int) -> Result:
    await call.reader.pulse(Pulse(count, on_ms, off_ms))
    return {}


ACTIONS = (
    Action(
        "pulse",
        "Pulse",
        "Pulses a MUT100's buzzer and IO1 pin, which are one signal. "
        "Refused on a reader that is a door's lock.",
        Subject.READER,
        _pulse,
        (
            Field("count", "Count", "How many pulses.", Number(1, 255), default=1),
            Field("on_ms", "On time", "Each pulse's length.", Number(10, 2500, "ms"), default=100),
            Field(
                "off_ms", "Off time", "The pause after each.", Number(0, 2490, "ms"), default=100
            ),
        ),
        Capability.PULSE,
    ),
)
