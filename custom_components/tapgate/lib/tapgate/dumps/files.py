"""Dump files. The end of a file's name decides its format."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ..files import BadFile, BadLine, check_writable, decode, read_bytes, replace_file
from .dump import Dump
from .formats import flipper, mct, plain, proxmark
from .formats.text import Malformed

# A 4K card in Proxmark's JSON, the wordiest format, takes about a tenth of this.
MAX_FILE_SIZE = 500_000


class _TextFormat(NamedTuple):
    parse: Callable[[str], Dump]
    format: Callable[[Dump], str]


_BINARY = (".bin", ".mfd", ".dump")
_TEXT = {
    ".eml": _TextFormat(plain.parse_eml, plain.format_eml),
    ".json": _TextFormat(proxmark.parse, proxmark.format_dump),
    ".nfc": _TextFormat(flipper.parse, flipper.format_dump),
    ".mct": _TextFormat(mct.parse, mct.format_dump),
}
SUFFIXES = (*_BINARY, *_TEXT)


def check_name(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise BadFile(
            path=path, problem=f"the name must tell the format: one of {', '.join(SUFFIXES)}"
        )


def marks_unknown(path: Path) -> bool:
    """Whether the format can tell what is unknown from zeros."""
    return path.suffix.lower() not in (*_BINARY, ".eml")


def load_dump(path: Path) -> Dump:
    check_name(path)
    data = read_bytes(path, MAX_FILE_SIZE)
    with _naming(path):
        if not data:
            raise Malformed("the file is empty")
        if text_format := _TEXT.get(path.suffix.lower()):
            return text_format.parse(decode(data, path))
        return plain.parse_binary(data)


def save_dump(dump: Dump, path: Path, *, replace: bool = False) -> None:
    check_name(path)
    text_format = _TEXT.get(path.suffix.lower())
    with _naming(path):
        data = text_format.format(dump).encode() if text_format else plain.format_binary(dump)
    check_writable(path, replace=replace)
    replace_file(path, data, private=True)


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except Malformed as error:
        if error.line is None:
            raise BadFile(path=path, problem=error) from None
        raise BadLine(path=path, line=error.line, problem=error) from None
