"""Finding a file's state folder, and keeping it to one gateway."""

import fcntl
import hashlib
import os
import re
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from tapgate.access.database import StorageFailed
from tapgate.files import BadFile, read_bytes, unicode_encoding

from .yaml_file import MAX_BYTES, path_from


def state_home() -> Path:
    # Path.home() raises for a user who has no home, as in some containers.
    default = os.path.expanduser("~/.local/state")  # noqa: PTH111
    return Path(os.environ.get("XDG_STATE_HOME") or default, "tapgate")


def full_name(file: Path) -> str:
    """The same from any working folder, also if the file is a link that is pointed elsewhere."""
    return str(file.parent.resolve() / file.name)


def leave_signpost(file: Path, state_dir: Path) -> None:
    """A file that is broken later may no longer say where its state is."""
    signpost = _signpost(file)
    with suppress(OSError):
        signpost.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        signpost.unlink(missing_ok=True)
        signpost.symlink_to(state_dir.absolute())


def likely_state_dirs(file: Path) -> list[Path]:
    """Without parsing the file. A home may not be writable, or may be another user's."""
    folders = [_signpost(file)]
    with suppress(BadFile, ValueError):
        data = read_bytes(file, MAX_BYTES)
        text = data.decode(unicode_encoding(data), "replace")
        if named := re.search(r"""^state_dir: *["']?([^"'#\r\n]+)""", text, re.MULTILINE):
            folders.append(path_from(file.parent, named[1]))
    return folders


def _signpost(file: Path) -> Path:
    digest = hashlib.sha256(full_name(file).encode(errors="surrogateescape")).hexdigest()
    return state_home() / ".files" / digest[:16]


@contextmanager
def left_as_it_is(folder: Path) -> Iterator[None]:
    """For reading a folder that no gateway may be running on.

    After a crash, the last connection to close would merge SQLite's write-ahead log into the
    file, unless it is read-only. So one that is stays open to the end.
    """
    try:
        crashed = [at for at in folder.iterdir() if at.name.endswith(".db-wal")]
    except FileNotFoundError:
        crashed = []
    except OSError as error:
        cause = f"{error.strerror}; run this command as the gateway's user"
        raise StorageFailed(path=folder, cause=cause) from None
    with ExitStack() as stack:
        for log in crashed:
            with suppress(sqlite3.Error):  # Whoever reads the file next says what is wrong.
                address = f"{log.with_suffix('.db').absolute().as_uri()}?mode=ro"
                held = stack.enter_context(closing(sqlite3.connect(address, uri=True)))
                held.execute("PRAGMA user_version")
        yield


@contextmanager
def claim(folder: Path) -> Iterator[None]:
    """A second gateway would lock what the first has just released, and repeat its records."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        handle = os.open(folder, os.O_RDONLY)
    except OSError as error:
        raise StorageFailed(path=folder, cause=f"{error.strerror}; check state_dir") from None
    try:
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise StorageFailed(path=folder, cause="another gateway is running on it") from None
        yield
    finally:
        os.close(handle)
