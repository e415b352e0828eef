"""Checks for what people type, in a file or in a request.

A check takes a raw value and returns the parsed one, or raises `ValueError` saying what was
expected. Files deliver every scalar as text and JSON delivers numbers, so checks take both.
No message repeats the value: it could be a key typed in the wrong place.
"""

import difflib
import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import islice
from typing import Any, TypeVar

import voluptuous as vol

from .errors import Invalid, Place

T = TypeVar("T")
Check = Callable[[Any], T]

MAX_ID_LENGTH = 100
_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def validate(check: Check[T], raw: object, place: Place = ()) -> T:
    """Run a check; its failure becomes an `Invalid` that says where."""
    try:
        return check(raw)
    except vol.Invalid as error:
        path = (step.schema if isinstance(step, vol.Marker) else step for step in error.path)
        steps = (step if isinstance(step, int) else str(step) for step in path)
        raise Invalid((*place, *steps), error.msg) from None
    except ValueError as error:
        raise Invalid(place, str(error)) from None


def at(step: str | int, check: Check[T], raw: object) -> T:
    """Run a check on one part of a larger value."""
    try:
        return check(raw)
    except vol.Invalid as error:
        raise vol.Invalid(error.msg, [step, *error.path]) from None
    except ValueError as error:
        raise vol.Invalid(str(error), [step]) from None


def one_of(known: Iterable[object], typed: object = "") -> str:
    """Tell what would have been right, starting from what was typed."""
    names = [str(name) for name in islice(known, 1000)]
    if close := difflib.get_close_matches(str(typed)[:MAX_ID_LENGTH], names, n=1):
        return f"did you mean {close[0]}?"
    if not names:
        return "none is defined"
    return f"expected one of {', '.join(names[:20])}{', ...' if len(names) > 20 else ''}"


def section(
    required: Mapping[str, Check[Any]], optional: Mapping[str, Check[Any]] | None = None
) -> Check[dict[str, Any]]:
    """A mapping with fixed keys. An optional one that is left empty counts as absent."""
    checks = {**required, **(optional or {})}

    def check(raw: object) -> dict[str, Any]:
        if raw is None:
            raw = {}
        if not isinstance(raw, Mapping):
            raise ValueError(f"expected a mapping with {', '.join(checks) or 'nothing in it'}")
        for key in raw:
            if key not in checks:
                raise vol.Invalid(f"unknown option; {one_of(checks, key)}", [str(key)[:60]])
        for key in required:
            if raw.get(key) is None:
                raise vol.Invalid("required, but missing", [key])
        return {key: at(key, checks[key], value) for key, value in raw.items() if value is not None}

    return check


def by_id(item: Check[T]) -> Check[dict[str, T]]:
    """A mapping whose keys the user chooses."""

    def check(raw: object) -> dict[str, T]:
        if not isinstance(raw, Mapping):
            raise ValueError("expected a mapping of `id: settings`")
        items: dict[str, T] = {}
        for key, value in raw.items():
            name = at(str(key), identifier, key)
            if name in items:
                raise vol.Invalid("this id appears twice", [name])
            items[name] = at(name, item, value)
        return items

    return check


def many(item: Check[T]) -> Check[tuple[T, ...]]:
    """A list, or a single item in its place."""

    def check(raw: object) -> tuple[T, ...]:
        if not isinstance(raw, list | tuple):
            return (item(raw),)
        return tuple(at(index, item, value) for index, value in enumerate(raw))

    return check


def text(raw: object) -> str:
    if isinstance(raw, bool) or not isinstance(raw, str | int | float):
        raise ValueError("expected text; put it in quotes")
    try:
        return str(raw).encode().decode()
    except UnicodeEncodeError:
        raise ValueError("expected valid Unicode text") from None


def bounded_text(raw: object, longest: int) -> str:
    if len(typed := text(raw)) > longest:
        raise ValueError(f"expected at most {longest:,} characters")
    return typed


def identifier(raw: object, longest: int = MAX_ID_LENGTH) -> str:
    """An id, in any script."""
    name = text(raw).strip()
    if not 0 < len(name) <= longest or re.search(r"[\x00-\x1f\x7f-\x9f]", name):
        raise ValueError(f"expected 1 to {longest} printable characters")
    return name


def flag(raw: object) -> bool:
    if not isinstance(raw, bool | str) or (value := _FLAGS.get(str(raw).lower())) is None:
        raise ValueError("expected true or false")
    return value


def _as_float(raw: object) -> float:
    if isinstance(raw, bool) or not isinstance(raw, str | int | float):
        return math.nan
    try:
        return float(int(raw, 16) if isinstance(raw, str) and raw[:2].lower() == "0x" else raw)
    except (ValueError, OverflowError):
        return math.nan


def number(low: float, high: float) -> Check[float]:
    def check(raw: object) -> float:
        if not low <= (value := _as_float(raw)) <= high:
            raise ValueError(f"expected a number from {low:g} to {high:g}")
        return value

    return check


def integer(low: int, high: int) -> Check[int]:
    def check(raw: object) -> int:
        if not low <= (value := _as_float(raw)) <= high or not value.is_integer():
            raise ValueError(f"expected a whole number from {low} to {high}")
        return int(value)

    return check


def choice(options: Collection[T]) -> Check[T]:
    """One of some names, in any letter case."""
    spelled = {str(option).lower(): option for option in options}

    def check(raw: object) -> T:
        name = text(raw).strip().lower()
        if name not in spelled:
            raise ValueError(f"expected one of {', '.join(map(str, options))}")
        return spelled[name]

    return check


def hex_bytes(size: int | range) -> Check[bytes]:
    """Hex in either case, with spaces, colons, dashes or `0x` between bytes. Never padded."""
    sizes = size if isinstance(size, range) else range(size, size + 1)
    wanted = f"{sizes[0]} to {sizes[-1]}" if len(sizes) > 1 else str(sizes[0])

    def check(raw: object) -> bytes:
        if not isinstance(raw, str):
            raise ValueError(f"expected {wanted} bytes of hex, as text; put it in quotes")
        groups = [group.removeprefix("0x") for group in re.split(r"[\s:,-]+", raw.lower())]
        if not all(re.fullmatch(r"[0-9a-f]*", group) for group in groups):
            raise ValueError(f"expected {wanted} bytes of hex, made of 0-9 and A-F")
        if any(len(group) % 2 for group in groups):
            raise ValueError(f"expected {wanted} bytes of hex, two digits to each byte")
        data = bytes.fromhex("".join(groups))
        if len(data) not in sizes:
            raise ValueError(f"expected {wanted} bytes of hex, got {len(data)}")
        return data

    return check


def member(known: Mapping[str, T], what: str) -> Check[T]:
    """An id, which arrives as the thing that it names."""

    def check(raw: object) -> T:
        name = identifier(raw)
        if name not in known:
            raise ValueError(f"there is no {what} {name}; {one_of(known, name)}")
        return known[name]

    return check


def refuse_empty(raw: object, key: str, advice: str) -> None:
    """For an option whose default is the weaker choice, which a slip must not select."""
    if isinstance(raw, Mapping) and key in raw and raw[key] is None:
        raise vol.Invalid(f"is empty; {advice}", [key])
