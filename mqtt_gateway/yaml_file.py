"""YAML, with every value as the text that was typed and with the line that it stands on."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from tapgate import schema
from tapgate.errors import Invalid, Place
from tapgate.files import BadFile, BadLine, decode, read_bytes
from tapgate.limits import MAX_DEPTH, MAX_VALUES

MAX_BYTES = 16 * 2**20
_MAX_SECRET_BYTES = 4096
_NULLS = ("", "~", "null", "Null", "NULL")
_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
# What copying from a page or typing with another keyboard leaves, and the parser does not name.
_SLIPS = {
    r"^ *\t\s*[^\s#]": "a tab in the indentation; YAML needs spaces",
    r"^```": "the fence of a code block; remove this line",
    r"^( *|[^#]*:)[\xa0\u3000]": "a no-break or full-width space; type a plain space there",
    r"^[^#:]*\uff1a": "a full-width colon; type a plain colon and a space",
}


class YamlFile:
    """YAML's own types would read `01234567` as octal and `12:34:56:10` in base 60.

    `!env NAME` and `!file PATH` stand for a secret that is kept elsewhere.
    """

    def __init__(self, path: Path, text: str | None = None) -> None:
        self.path = path
        self._lines: dict[Place, int] = {(): 1}
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._values = 0
        text = decode(read_bytes(path, MAX_BYTES), path) if text is None else text
        self._events: Iterator[Any] = yaml.parse(text, _Loader)
        try:
            self.data = self._document()
        except yaml.MarkedYAMLError as error:
            # The error's own text quotes the line, which could hold a key.
            mark, began = error.problem_mark, error.context_mark
            context = f" ({error.context}, from line {began.line + 1})" if began else ""
            line = mark.line + 1 if mark else 1
            line, problem = _slip(text, line) or (line, f"{error.problem}{context}")
            raise BadLine(path=path, line=line, problem=problem) from None
        except yaml.reader.ReaderError as error:
            line = text.count("\n", 0, text.find(chr(error.character))) + 1
            raise BadLine(path=path, line=line, problem="a control character") from None

    def locate(self, mistake: Invalid) -> BadLine:
        """Give a mistake the line of its place, or of the nearest place around it."""
        place = mistake.place
        while place not in self._lines:
            place = place[:-1]
        return BadLine(path=self.path, line=self._lines[place], problem=mistake)

    def _document(self) -> Any:
        next(self._events)
        if isinstance(next(self._events), yaml.StreamEndEvent):
            return None
        data = self._value(next(self._events), ())
        next(self._events)
        if not isinstance(event := next(self._events), yaml.StreamEndEvent):
            raise self._error(event, "a second document; remove the ---")
        return data

    def _value(self, event: Any, place: Place) -> Any:
        before = self._values
        self._values += 1
        if len(place) > MAX_DEPTH:
            raise self._error(event, f"nested deeper than the limit of {MAX_DEPTH}")
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._error(event, "an alias without an anchor; put text with * in quotes")
            value, size = self._anchors[event.anchor]
            self._values += size
        elif isinstance(event, yaml.ScalarEvent):
            value = self._scalar(event)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._list(place)
        else:
            value = self._mapping(place, inline=bool(event.flow_style))
        if self._values > MAX_VALUES:
            raise self._error(event, f"more than the limit of {MAX_VALUES:,} values")
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self._anchors[event.anchor] = value, self._values - before
        return value

    def _list(self, place: Place) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            self._lines[*place, len(items)] = _line(event)
            items.append(self._value(event, (*place, len(items))))
        return items

    def _mapping(self, place: Place, *, inline: bool) -> dict[str, Any]:
        own: dict[str, Any] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self._error(event, "expected a name before the colon")
            key = event.value
            if key in own:
                raise self._error(event, f"{key} is already on line {self._lines[*place, key]}")
            self._lines[*place, key] = _line(event)
            own[key] = self._value(next(self._events), (*place, key))
            # `{password:secret}` is one name to YAML, and a later message would repeat it.
            if inline and own[key] is None and not event.style and re.search(r"[:\s]", key):
                raise self._error(event, "expected a colon and a space after the name")
        merged = own.pop("<<", [])
        for other in merged if isinstance(merged, list) else [merged]:
            if not isinstance(other, dict):
                raise self.locate(Invalid((*place, "<<"), "expected a mapping to merge"))
            own = {**other, **own}
        return own

    def _scalar(self, event: Any) -> str | None:
        value: str = event.value
        if event.tag == "!env":
            if value not in os.environ:
                raise self._error(event, f"the environment variable {value} is not set")
            return os.environ[value]
        if event.tag == "!file":
            path = self.path.parent / os.path.expandvars(value)
            try:
                return decode(read_bytes(path, _MAX_SECRET_BYTES), path).rstrip("\r\n")
            except BadFile as error:
                raise self._error(event, str(error)) from None
        if event.tag not in (None, "tag:yaml.org,2002:str"):
            raise self._error(
                event, "expected !env or !file; put text that starts with ! in quotes"
            )
        return None if event.implicit[0] and value in _NULLS else value

    def _error(self, event: Any, problem: str) -> BadLine:
        return BadLine(path=self.path, line=_line(event), problem=problem)


def path_from(folder: Path, raw: object) -> Path:
    """A path that the file in `folder` names."""
    try:
        return folder / Path(schema.identifier(raw, 1000)).expanduser()
    except RuntimeError:
        raise ValueError("the home folder after ~ is not known; write the whole path") from None


def parse_inline(text: str, option: str) -> Any:
    """The value of a command's option, in YAML or JSON."""
    return YamlFile(Path(f"--{option}"), text).data


def _slip(text: str, failed_at: int) -> tuple[int, str] | None:
    """The parser may stumble only a line or two after the cause."""
    lines = list(enumerate(text.splitlines()[:failed_at], 1))
    for number, line in lines[-3:]:
        for pattern, problem in _SLIPS.items():
            if re.search(pattern, line):
                return number, problem
    return None


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1
