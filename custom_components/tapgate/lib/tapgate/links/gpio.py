"""Claiming lines of a GPIO chip, with version 2 of gpiod."""

from collections.abc import Iterable
from contextlib import ExitStack
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gpiod import LineRequest, LineSettings

# The most that Linux grants. Its default of 16 for each line is less than one Wiegand 34 number.
_QUEUED_EDGES = 1024


def claim_lines(
    handles: ExitStack, chip: int, lines: Iterable[int], settings: "LineSettings"
) -> "LineRequest":
    """Blocks, so call it in `Worker.open`. The lines are held until the worker closes."""
    import gpiod

    try:
        request = gpiod.request_lines(
            f"/dev/gpiochip{chip}",
            {tuple(lines): settings},
            consumer="tapgate",
            event_buffer_size=_QUEUED_EDGES,
        )
    except ValueError as error:
        raise ValueError(f"chip {chip} has no such line; gpioinfo lists its lines") from error
    handles.callback(request.release)
    return request
