"""Relays and inputs on GPIO lines, through gpiod."""

import asyncio
import errno
import logging
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from datetime import timedelta
from typing import TYPE_CHECKING, Any

from .. import schema
from ..links.gpio import claim_lines
from ..links.worker import Worker
from ..tasks import Tasks
from .inputs import InputKind, Level, Watch
from .locks import Lock, LockKind, LockUnreachable

if TYPE_CHECKING:
    from gpiod import LineRequest

_LOGGER = logging.getLogger(__name__)

_GPIO = "gpio"
_DEBOUNCE = timedelta(milliseconds=30)
# A line rises once its pull-up is on, and the kernel reports that only after the debounce.
_SETTLE_SECONDS = 0.1
_RETRY_SECONDS = 1.0
_LINE = {"chip": schema.integer(0, 9999), "line": schema.integer(0, 9999)}
_FAILURES = (OSError, ValueError, ImportError)
_CAUSES: Mapping[int | None, str] = {
    errno.ENOENT: "there is no such chip; gpiodetect lists them",
    errno.EACCES: "permission denied; add this user to the group that owns the chip, often gpio",
    errno.EBUSY: "it is in use; gpioinfo tells by what",
}


def _explain(chip: int, line: int, error: Exception) -> str:
    cause = "install Tapgate's gpio extra" if isinstance(error, ImportError) else str(error)
    if isinstance(error, OSError):
        cause = _CAUSES.get(error.errno, error.strerror or cause)
    return f"Cannot use line {line} of GPIO chip {chip}: {cause}."


class _Relay(Lock):
    def __init__(self, gpio: "Gpio", settings: Mapping[str, Any]) -> None:
        self._gpio = gpio
        self._place = settings[_GPIO]["chip"], settings[_GPIO]["line"]
        self._invert = bool(settings.get("invert"))

    def require_reachable(self) -> None:
        """Only driving the line can tell."""

    async def release(self, seconds: float) -> None:
        await self._gpio.drive(*self._place, high=not self._invert)

    async def secure(self) -> None:
        await self._gpio.drive(*self._place, high=self._invert)


class Gpio:
    """Keeps each output claimed until `close`, since a line that is let go may float."""

    def __init__(self) -> None:
        self._worker = Worker()
        self._outputs: dict[tuple[int, int], tuple[LineRequest, ExitStack]] = {}
        self._tasks = Tasks()
        target = schema.section(_LINE)
        self.locks = LockKind(_GPIO, target, self._relay, {"invert": schema.flag})
        self.inputs = InputKind(_GPIO, target, self._input)

    async def close(self) -> None:
        await self._tasks.finish()
        await self._worker.call(lambda: self._let_go(*self._outputs))
        await self._worker.close()

    async def drive(self, chip: int, line: int, *, high: bool) -> None:
        def drive() -> None:
            from gpiod import LineSettings
            from gpiod.line import Direction, Value

            value = Value.ACTIVE if high else Value.INACTIVE
            if (chip, line) in self._outputs:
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
            raise LockUnreachable(cause=_explain(chip, line, error)) from error

    def _let_go(self, *places: tuple[int, int]) -> None:
        for place in places:
            with suppress(OSError):
                self._outputs.pop(place)[1].close()

    def _relay(self, settings: Mapping[str, Any]) -> Lock:
        """Until a line is driven it floats, and some relay boards take that for on."""
        relay = _Relay(self, settings)

        async def rest() -> None:
            try:
                await relay.secure()
            except LockUnreachable as failure:
                _LOGGER.warning("%s", failure)

        self._tasks.start(rest())
        return relay

    def _input(self, settings: Mapping[str, Any]) -> Watch:
        def watch(report: Callable[[Level], None]) -> Callable[[], object]:
            return self._tasks.start(self._watch(report, **settings[_GPIO])).cancel

        return watch

    async def _watch(self, report: Callable[[Level], None], chip: int, line: int) -> None:
        said = ""
        while True:
            try:
                await self._read(report, chip, line)
            except _FAILURES as error:
                report(None)
                if said != (said := _explain(chip, line, error)):
                    _LOGGER.warning("%s", said)
            await asyncio.sleep(_RETRY_SECONDS)

    async def _read(self, report: Callable[[Level], None], chip: int, line: int) -> None:
        """High is on. With the pull-up, that is a switch to ground that is open."""
        from gpiod import LineSettings
        from gpiod.line import Bias, Direction, Edge, Value

        settings = LineSettings(
            direction=Direction.INPUT,
            edge_detection=Edge.BOTH,
            bias=Bias.PULL_UP,
            debounce_period=_DEBOUNCE,
        )
        loop, moved, worker = asyncio.get_running_loop(), asyncio.Event(), Worker()
        request = await worker.open(lambda handles: claim_lines(handles, chip, [line], settings))
        fd = request.fd

        def baseline() -> bool:
            while request.wait_edge_events(0):
                request.read_edge_events()
            return request.get_value(line) is Value.ACTIVE

        try:
            await asyncio.sleep(_SETTLE_SECONDS)
            report(await worker.call(baseline))
            loop.add_reader(fd, moved.set)
            while await moved.wait():
                moved.clear()
                # The descriptor stays readable until the edges are read, so it may wake us twice.
                for edge in request.read_edge_events() if request.wait_edge_events(0) else ():
                    report(edge.event_type is edge.Type.RISING_EDGE)
        finally:
            loop.remove_reader(fd)
            await worker.close()
