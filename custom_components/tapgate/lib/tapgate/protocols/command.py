"""A command is data: a code, typed parameters and the shape of its reply."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import Flag, auto
from typing import Any, Generic, ParamSpec, Protocol, Self, TypeVar, overload

from .framing import Framing
from .parameters import Parameter

P = ParamSpec("P")
R = TypeVar("R")
A = TypeVar("A")
B = TypeVar("B")
C = TypeVar("C")
D = TypeVar("D")
E = TypeVar("E")

# Parses a reply's data, or raises ValueError if it has another shape. A one-byte checksum passes
# one corrupt frame in 256, and some replies do not name their command, so shapes matter.
Reply = Callable[[bytes], R]


class Trait(Flag):
    """What someone who runs a command by name has to be protected from, or helped with."""

    NONE = 0
    FINDS_CARD = auto()
    PERMANENT = auto()
    CUTS_LINK = auto()
    # The blocks or the page follow from the arguments.
    READS_BLOCKS = auto()
    WRITES_BLOCKS = auto()
    WRITES_PAGE = auto()
    WRITES_SR = auto()
    PERSONAL = auto()


@dataclass(frozen=True, eq=False)
class Command(Generic[P, R]):
    code: int
    name: str
    reply: Reply[R]
    parameters: tuple[Parameter[Any], ...]
    traits: Trait = Trait.NONE
    # How much longer than most commands it may take.
    extra_seconds: float = 0.0

    def that(self, traits: Trait) -> Self:
        return replace(self, traits=traits)

    def slow(self, extra_seconds: float) -> Self:
        return replace(self, extra_seconds=extra_seconds)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> "Request[R]":
        pairs = zip(self.parameters, args, strict=True)
        return Request(self, b"".join(parameter.pack(value) for parameter, value in pairs))

    def unpack(self, data: bytes) -> list[Any]:
        """Read a request's arguments back, or raise ValueError."""
        values = []
        for parameter in self.parameters:
            size = len(data) if parameter.size is None else parameter.size
            if len(data) < size:
                raise ValueError("too short")
            values.append(parameter.unpack(data[:size]))
            data = data[size:]
        if data:
            raise ValueError("too long")
        return values


@dataclass(frozen=True)
class Request(Generic[R]):
    """A command with its arguments packed."""

    command: Command[..., R]
    data: bytes = field(repr=False)


@overload
def command(code: int, name: str, reply: Reply[R], /) -> Command[[], R]: ...
@overload
def command(code: int, name: str, reply: Reply[R], a: Parameter[A], /) -> Command[[A], R]: ...
@overload
def command(
    code: int, name: str, reply: Reply[R], a: Parameter[A], b: Parameter[B], /
) -> Command[[A, B], R]: ...
@overload
def command(
    code: int, name: str, reply: Reply[R], a: Parameter[A], b: Parameter[B], c: Parameter[C], /
) -> Command[[A, B, C], R]: ...
@overload
def command(
    code: int, name: str, reply: Reply[R],
    a: Parameter[A], b: Parameter[B], c: Parameter[C], d: Parameter[D], /,
) -> Command[[A, B, C, D], R]: ...  # fmt: skip
@overload
def command(
    code: int, name: str, reply: Reply[R],
    a: Parameter[A], b: Parameter[B], c: Parameter[C], d: Parameter[D], e: Parameter[E], /,
) -> Command[[A, B, C, D, E], R]: ...  # fmt: skip
def command(
    code: int, name: str, reply: Reply[R], /, *parameters: Parameter[Any]
) -> Command[..., R]:
    """Declare one row of a command table, such that its calls are type-checked."""
    return Command(code, name, reply, parameters)


class Dialect(Protocol):
    """How a family of modules puts commands into frames."""

    @property
    def framing(self) -> Framing: ...

    def body(self, request: Request[Any]) -> bytes: ...

    def reply_data(self, request: Request[Any], body: bytes) -> bytes:
        """Raise `CommandFailed` for a failure, and ValueError for another command's frame."""
