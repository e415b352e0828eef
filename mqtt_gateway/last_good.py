"""A copy of the last files that were good, to start from when an edit has broken them."""

import base64
import hashlib
import json
import re
from contextlib import suppress
from pathlib import Path

from tapgate.files import BadFile, read_bytes, replace_file, unicode_encoding

from .config import Config, load_config, read_source, state_home
from .yaml_file import MAX_BYTES

FORMAT_VERSION = 1
_NAME = "last-good.json"


def remember(config: Config) -> None:
    """Raises `BadFile`."""
    copy = config.state_dir / _NAME
    files = {_name(path): base64.b64encode(data).decode() for path, data in config.sources.items()}
    content = json.dumps({"version": FORMAT_VERSION, "files": files}).encode()
    with suppress(OSError):
        if copy.read_bytes() == content:
            content = b""
    try:
        if content:
            replace_file(copy, content)
    except BadFile:
        # An older copy would bring back whoever has been removed since.
        with suppress(OSError):
            copy.unlink()
        raise
    with suppress(OSError):
        signpost = _signpost(config.path)
        signpost.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        signpost.unlink(missing_ok=True)
        signpost.symlink_to(config.state_dir.absolute())


def recall(path: Path) -> Config | None:
    for folder in _state_dirs(path):
        with suppress(BadFile, ValueError, LookupError, TypeError):
            stored = json.loads(read_bytes(folder / _NAME, 3 * MAX_BYTES))
            if stored["version"] == FORMAT_VERSION:
                files = stored["files"]
                return load_config(path, lambda at: base64.b64decode(files[_name(at)]))  # noqa: B023
    return None


def load_or_recall(path: Path) -> tuple[Config, BadFile | None]:
    """The file, or else its last good copy and what is wrong with it. Raises without a copy."""
    try:
        return load_config(path), None
    except BadFile as mistake:
        if config := recall(path):
            return config, mistake
        raise


def _state_dirs(path: Path) -> list[Path]:
    """The broken file may no longer say where its state is, and a home may not be writable."""
    folders = [_signpost(path)]
    with suppress(BadFile):
        data = read_source(path)
        text = data.decode(unicode_encoding(data), "replace")
        for named in re.findall(r"""^state_dir: *["']?([^"'#\r\n]+)""", text, re.MULTILINE):
            folders.append(path.parent / Path(named.strip()).expanduser())
    return folders


def _signpost(path: Path) -> Path:
    digest = hashlib.sha256(_name(path).encode(errors="surrogateescape")).hexdigest()
    return state_home() / ".files" / digest[:16]


def _name(path: Path) -> str:
    return str(path.parent.resolve() / path.name)
