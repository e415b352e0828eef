"""Keeping a state folder to one gateway."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tapgate.access.database import StorageFailed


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
