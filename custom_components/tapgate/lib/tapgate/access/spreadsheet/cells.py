"""A person's fields as cells, and back."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Any

from ... import schema
from ..people import FIELDS
from .card_numbers import CardFormat, read_cards, spell_card
from .dates import DateOrder, read_moment
from .escaping import cell_text, safe_cell
from .problems import quote

# The kinds of column that fill a field of another name.
FIELD_OF = {"first_name": "name", "last_name": "name", "enabled": "disabled", "status": "disabled"}

_INVISIBLE = re.compile(r"[\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_DASHES = re.compile(r"[\u2010-\u2015\u2212]")
_NOTHING = {"", "-", "n/a", "none", "无"}
_NO_LIMIT = {
    "valid_from": _NOTHING,
    "valid_until": _NOTHING
    | {"unlimited", "never", "forever", "permanent", "永久", "长期", "不限"},
    # Here, none and never could mean 0.
    "max_uses": {"", "-", "n/a", "unlimited", "不限"},
}
_YES = {"true", "yes", "y", "on", "1", "x", "✓", "√", "是", "wahr", "ja", "vrai", "oui"}
_NO = {"false", "no", "n", "off", "0", "否", "falsch", "nein", "faux", "non"}
_BARRED = {"disabled", "inactive", "blocked", "suspended", "禁用", "停用"}
_ADMITTED = {"enabled", "active", "启用", "正常"}
# For each kind of column: what to write for a disabled person and for any other, and what else
# means the same. An empty cell under `enabled` may be a missing tick, so it means neither.
_FLAGS = {
    "disabled": ("yes", "", _YES | _BARRED, _NO | _ADMITTED | _NOTHING),
    "enabled": ("no", "yes", _NO | _BARRED, _YES | _ADMITTED),
    "status": ("disabled", "active", _BARRED, _ADMITTED | _NOTHING),
}
_GROUP_ENDS = r",;|\r\n\uff0c\uff1b、"
_GROUP = re.compile(
    rf'"((?:[^"]|"")*+)"\s*+(?![^{_GROUP_ENDS}])|[^\s{_GROUP_ENDS}][^{_GROUP_ENDS}]*'
)


@dataclass(frozen=True, slots=True)
class Notation:
    """How one file writes its card numbers and dates."""

    card_format: CardFormat | None = None
    date_order: DateOrder | None = None

    def read(self, kind: str, cells: tuple[str, ...]) -> Any:
        """The raw value in the cells of one kind of column. Raises `ValueError`."""
        if kind in ("cards", "lost_cards"):
            typed = [text for text in map(_plain, cells) if text.lower() not in _NOTHING]
            uids = (uid for text in typed for uid in read_cards(text, self.card_format))
            return list(dict.fromkeys(uids))
        if kind == "groups":
            return list(dict.fromkeys(group for cell in cells for group in _groups(cell)))
        if kind == "id" or FIELD_OF.get(kind, kind) == "name":
            return cell_text(cells[0])
        text = _plain(cells[0])
        if kind in _FLAGS:
            return _is_disabled(kind, text)
        if text.lower() in _NO_LIMIT[kind]:
            return None
        if kind == "max_uses":
            return _count(text)
        return read_moment(text, self.date_order)

    def write(self, kind: str, value: Any, width: int = 1) -> list[str]:
        """The cells for a tidy value. A list is spread over `width` columns."""
        if kind in _FLAGS:
            return [_FLAGS[kind][0] if value else _FLAGS[kind][1]]
        if value is None:
            return [""] * width
        if kind in ("valid_from", "valid_until"):
            return [value]
        if not isinstance(value, list):
            return [safe_cell(str(value))]
        items = [
            _spell_group(item) if kind == "groups" else spell_card(item, self.card_format)
            for item in value
        ]
        cells = [*(items + [""] * width)[: width - 1], ", ".join(items[width - 1 :])]
        return [safe_cell(cell) for cell in cells]


def _plain(cell: str) -> str:
    """For what is not free text: full-width and typographic characters become ASCII."""
    if not cell.isascii():
        cell = _DASHES.sub("-", _INVISIBLE.sub("", unicodedata.normalize("NFKC", cell)))
    return cell_text(cell).removeprefix("'").strip()


def _groups(cell: str) -> list[str]:
    return [
        schema.identifier(match[0] if match[1] is None else match[1].replace('""', '"'))
        for match in _GROUP.finditer(cell_text(cell))
    ]


def _spell_group(group: str) -> str:
    if re.search(f'["{_GROUP_ENDS}]', group):
        return '"' + group.replace('"', '""') + '"'
    return group


def _is_disabled(kind: str, text: str) -> bool:
    barred, admitted, also_barred, also_admitted = _FLAGS[kind]
    if text.lower() not in also_barred and text.lower() not in also_admitted:
        raise ValueError(f"{quote(text)}: expected {barred} or {admitted or 'no'}")
    return text.lower() in also_barred


def _count(text: str) -> Any:
    if re.fullmatch(r"[0-9]{1,3}[.,][0-9]{3}", text):
        raise ValueError(f"{quote(text)} may be thousands or a fraction; write only digits")
    try:
        return FIELDS["max_uses"](re.sub(r",00?$|[ ,.'](?=[0-9]{3}\b)", "", text))
    except ValueError as error:
        raise ValueError(f"{quote(text)}: {error}") from None
