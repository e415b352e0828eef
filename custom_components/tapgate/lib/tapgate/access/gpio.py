"""Relays and inputs on GPIO lines, through gpiod."""

import asyncio
import errno
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from typing import TYPE_CHECKING, Any

from .. import schema
from ..links.gpio import claim_lines
from ..links.worker import Worker
from ..problems import Problem, Problems
from ..tasks import Tasks
from .gpio_input import read_line
from .inputs import InputKind, Level, Watch
from .locks import Lock, LockKind, LockUnreachable
from .policy import Policy

if TYPE_CHECKING:
    from gpiod import LineRequest

_GPIO = "gpio"
_RETRY_SECONDS = 1.0
_LINE = {"chip": schema.integer(0, 9999), "line": schema.integer(0, 9999)}
_FAILURES = (OSError, ValueError, ImportError)
_CAUSES: Mapping[int | None, str] = {
    errno.ENOENT: "there is no such chip; gpiodetect lists them",
    errno.EACCES: "permission denied; add this user to the group that owns the chip, often gpio",
    errno.EBUSY: "it is in use; gpioinfo tells by what",
}


# A chip, and a line of it.
_Place = tuple[int, int]


class UnusableLine(Problem):
    code = "gpio_unusable"
    title = "A GPIO line cannot be used"
    template = "Cannot use line {line} of GPIO chip {chip}: {cause}."


def _explain(chip: int, line: int, error: Exception) -> UnusableLine:
    cause = "install Tapgate's gpio extra" if isinstance(error, ImportError) else str(error)
    if isinstance(error, OSError):
        cause = _CAUSES.get(error.errno, error.strerror or cause)
    return UnusableLine(line=line, chip=chip, cause=cause)


class _Relay(Lock):
    def __init__(self, gpio: "Gpio", settings: Mapping[str, Any]) -> None:
        self._gpio = gpio
        self.place: _Place = settings[_GPIO]["chip"], settings[_GPIO]["line"]
        self.invert = bool(settings.get("invert"))

    def require_reachable(self) -> None:
        """Only driving the line can tell."""

    async def release(self, seconds: float) -> None:
        await self._gpio.drive(*self.place, high=not self.invert)

    async def secure(self) -> None:
        await self._gpio.drive(*self.place, high=self.invert)


class Gpio:
    """Keeps each output claimed until `close`, since a line that is let go may float."""

    def __init__(self) -> None:
        self._worker = Worker()
        self._outputs: dict[_Place, tuple[LineRequest, ExitStack]] = {}
        self._failed: set[_Place] = set()
        self._problems = Problems()
        self._tasks = Tasks()
        target = schema.section(_LINE)
        self.locks = LockKind(_GPIO, target, self._relay, {"invert": schema.flag})
        self.inputs = InputKind(_GPIO, target, self._input)

    def start(self, problems: Problems, policy: Callable[[], Policy]) -> None:
        self._problems = problems
        self._tasks.start(self._claim_relays(policy))

    async def close(self) -> None:
        await self._tasks.finish()
        await self._worker.call(lambda: self._let_go(*self._outputs))
        await self._worker.close()

    async def drive(self, chip: int, line: int, *, high: bool, if_free: bool = False) -> None:
        def drive() -> None:
            from gpiod import LineSettings
            from gpiod.line import Direction, Value

            value = Value.ACTIVE if high else Value.INACTIVE
            if (chip, line) in self._outputs:
                if if_free:
                    return
                with suppress(OSError):
                    self._outputs[chip, line][0].set_value(line, value)
                    return
                # A chip that was unplugged, or whose driver was reloaded, must be claimed anew.
                self._let_go((chip, line))
            settings = LineSettings(direction=Direction.OUTPUT, output_value=value)
            handles = ExitStack()
            self._outputs[chip, line] = claim_lines(handles, chip, [line], settings), handles

        try:
            await self._worker.call(drive)
        except _FAILURES as error:
            self._failed.add((chip, line))
            self._problems.report(problem := _explain(chip, line, error), f"out {chip} {line}")
            raise LockUnreachable(cause=problem) from error
        self._failed.discard((chip, line))
        self._problems.clear(UnusableLine, f"out {chip} {line}")

    async def _claim_relays(self, policy: Callable[[], Policy]) -> None:
        """A chip may come late, and its lines must not float until the next tap."""
        while True:
            await asyncio.sleep(_RETRY_SECONDS)
            locks = (door.lock for door in policy().doors.values())
            relays = [_Relay(self, lock.settings) for lock in locks if lock and lock.kind == _GPIO]
            for chip, line in self._failed - {relay.place for relay in relays}:
                self._problems.clear(UnusableLine, f"out {chip} {line}")
            for relay in relays:
                if relay.place in self._failed:
                    with suppress(LockUnreachable):
                        # An unlock may be claiming it at this moment, and must not be undone.
                        await self.drive(*relay.place, high=relay.invert, if_free=True)

    def _let_go(self, *places: _Place) -> None:
        for place in places:
            with suppress(OSError):
                self._outputs.pop(place)[1].close()

    def _relay(self, settings: Mapping[str, Any]) -> Lock:
        """Until a line is driven it floats, and some relay boards take that for on."""
        relay = _Relay(self, settings)

        async def rest() -> None:
            with suppress(LockUnreachable):
                await relay.secure()

        self._tasks.start(rest())
        return relay

    def _input(self, settings: Mapping[str, Any]) -> Watch:
        def watch(report: Callable[[Level], None]) -> Callable[[], object]:
            return self._tasks.start(self._watch(report, **settings[_GPIO])).cancel

        return watch

    async def _watch(self, report: Callable[[Level], None], chip: int, line: int) -> None:
        subject = f"in {chip} {line}"

        def read(level: Level) -> None:
            self._problems.clear(UnusableLine, subject)
            report(level)

        try:
            while True:
                try:
                    await read_line(read, chip, line)
                except _FAILURES as error:
                    report(None)
                    self._problems.report(_explain(chip, line, error), subject)
                await asyncio.sleep(_RETRY_SECONDS)
        finally:
            self._problems.clear(UnusableLine, subject)
