"""A copy of the last files that were good, to start from when an edit has broken them."""

import base64
import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from tapgate.files import BadFile, read_bytes, replace_file

from .config import Config, load_config
from .state_dir import full_name, likely_state_dirs
from .yaml_file import MAX_BYTES

FORMAT_VERSION = 1
_NAME = "last-good.json"


def remember(config: Config, state_dir: Path) -> None:
    """Raises `BadFile`."""
    if _holds(state_dir, config):
        return
    try:
        replace_file(state_dir / _NAME, _copy_of(config))
    except BadFile:
        # An older copy would bring back whoever has been removed since.
        with suppress(OSError):
            (state_dir / _NAME).unlink()
        raise


def replaced_by(config: Config) -> Config | None:
    """What was in force at the last stop, if the files have been edited since."""
    return None if _holds(config.state_dir, config) else _recall(config.path, [config.state_dir])


def load_or_recall(path: Path) -> tuple[Config, BadFile | None]:
    """The file, or else its last good copy and what is wrong with it. Raises without a copy."""
    try:
        return load_config(path), None
    except BadFile as mistake:
        if config := _recall(path, likely_state_dirs(path)):
            return config, mistake
        raise


def _copy_of(config: Config) -> bytes:
    files = {full_name(at): base64.b64encode(data).decode() for at, data in config.sources.items()}
    return json.dumps({"version": FORMAT_VERSION, "files": files}).encode()


def _holds(state_dir: Path, config: Config) -> bool:
    with suppress(OSError):
        return (state_dir / _NAME).read_bytes() == _copy_of(config)
    return False


def _recall(path: Path, folders: Iterable[Path]) -> Config | None:
    for folder in folders:
        with suppress(BadFile, ValueError, LookupError, TypeError):
            stored = json.loads(read_bytes(folder / _NAME, 3 * MAX_BYTES))
            if stored["version"] == FORMAT_VERSION:
                files = stored["files"]
                return load_config(path, lambda at: base64.b64decode(files[full_name(at)]))  # noqa: B023
    return None
