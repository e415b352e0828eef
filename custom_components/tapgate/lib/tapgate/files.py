"""Reading files as people really save them, and writing files that hold secrets."""

import codecs
import os
import tempfile
from pathlib import Path

from .errors import UsageError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class BadFile(UsageError):
    template = "{path}: {problem}"


class BadLine(BadFile):
    template = "{path}, line {line}: {problem}"


class FileExists(UsageError):
    code = "needs_confirmation"
    template = "{path} exists. Choose another name, or add --yes to replace it."


def check_writable(path: Path, *, replace: bool = False) -> None:
    """Refuse a place to which a new file cannot be saved, or only at the cost of an old one."""
    if not os.access(path.parent, os.W_OK | os.X_OK) or not path.parent.is_dir():
        raise BadFile(path=path, problem="its folder is missing, or may not be written to")
    if os.path.lexists(path):
        if path.exists() and not path.is_file():
            raise BadFile(path=path, problem="this is not a regular file")
        if not replace:
            raise FileExists(path=path)


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise BadFile(path=path, problem=getattr(error, "strerror", None) or error) from None
    if len(data) > limit:
        raise BadFile(path=path, problem=f"the file is larger than the limit of {limit:,} bytes")
    return data


def replace_file(path: Path, data: bytes, *, private: bool = False) -> None:
    """All or nothing, also in a power cut. A new file is private.

    An old one keeps its mode, unless `private` is set.
    """
    target = path.resolve()
    try:
        handle, draft = tempfile.mkstemp(prefix=f".{target.name}.", dir=target.parent)
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(data)
                file.flush()
                os.fsync(handle)
                if target.exists() and not private:
                    os.fchmod(handle, target.stat().st_mode & 0o777)
            Path(draft).replace(target)
        finally:
            Path(draft).unlink(missing_ok=True)
        folder = os.open(target.parent, os.O_RDONLY)
        os.fsync(folder)
        os.close(folder)
    except OSError as error:
        raise BadFile(path=path, problem=f"cannot be written: {error.strerror}") from None


def unicode_encoding(data: bytes) -> str:
    """The Unicode encoding that a text shows by its mark or its zero bytes, or else UTF-8."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if even != odd and len(data) % 2 == 0 and max(even, odd) * 10 > min(len(data), 2000):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def decode(data: bytes, path: object) -> str:
    """Decode any form of Unicode. A legacy code page would be a guess, and so is refused."""
    encoding = unicode_encoding(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise BadLine(path=path, line=line, problem="not UTF-8; save the file as UTF-8") from None
