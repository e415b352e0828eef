"""A command is data: a code, typed parameters and the shape of its reply."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, ParamSpec, Protocol, TypeVar, overload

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


@dataclass(frozen=True, eq=False)
class Command(Generic[P, R]):
    code: int
    name: str
    reply: Reply[R]
    parameters: tuple[Parameter[Any], ...]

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
