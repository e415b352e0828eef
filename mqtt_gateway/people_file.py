"""People who are kept in a CSV file beside the gateway's own."""

from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, Self

from tapgate import schema
from tapgate.access import spreadsheet
from tapgate.access.keeper import Written
from tapgate.files import BadFile

from .yaml_file import path_from

_NOTATION = {
    "card_format": schema.choice(list(spreadsheet.CardFormat)),
    "date_order": schema.choice(list(spreadsheet.DateOrder)),
}


@dataclass(frozen=True)
class PeopleFile:
    path: Path
    notation: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def named_by(cls, raw: object, folder: Path) -> Self | None:
        """None if `people` lists them itself. A person called file is a mapping, not text."""
        named = {"file": raw} if isinstance(raw, str) else raw
        if not (isinstance(named, dict) and isinstance(named.get("file"), str)):
            return None
        options = schema.section({"file": partial(path_from, folder)}, _NOTATION)
        given = schema.validate(options, named, ("people",))
        return cls(given.pop("file"), given)

    def parse(self, content: bytes) -> Written:
        try:
            return spreadsheet.read_people(content, **self.notation)
        except spreadsheet.BadSpreadsheet as bad:
            raise BadFile(path=self.path, problem=bad) from None

    def rewritten(self, content: bytes, people: Written) -> bytes:
        return spreadsheet.rewrite(content, people, **self.notation)
