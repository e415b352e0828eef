"""Keeps text from becoming a formula, a number or a date in a spreadsheet, with apostrophes."""

import re

_FORMULA = r"""['" ]*[=+\-@\uff1d\uff0b\uff0d\uff20]"""
_ACTIVE_START = re.compile(rf"\s|{_FORMULA}")
# A spreadsheet that expects another separator ignores the quotes, and starts a cell here.
_INNER_START = re.compile(rf"(?<=[,;\t\r\n])(?={_FORMULA})")
_INNER_MARK = re.compile(rf"(?<=[,;\t\r\n])'(?={_FORMULA})")
_NUMBER_OR_DATE = re.compile(
    r"true|false|(?=\D*\d)(?:[\W\d年月日]|(?<=[\d.])e(?=[\d+-])|[ap]m"
    r"|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}+)++",
    re.IGNORECASE,
)
# Small whole numbers and UIDs come back from a spreadsheet as they went in.
_SURVIVES = re.compile(r"0|[1-9][0-9]{0,10}|[0-9A-F]{2}(?:-[0-9A-F]{2}){3,}")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


def safe_cell(text: str) -> str:
    """The cell that a spreadsheet shows as text. It still needs a CSV writer's quoting."""
    text = _INNER_START.sub("'", text)
    if _ends_in_space(text):
        text += "'"
    return f"'{text}" if _needs_mark(text) else text


def cell_text(cell: str) -> str:
    """Trim a cell and undo `safe_cell`. Other apostrophes stay, as in 't Hooft."""
    text = cell.strip()
    if formula := _TEXT_FORMULA.fullmatch(text):
        return formula[1].strip()
    if "'" not in text:
        return text
    if text.startswith("'") and _needs_mark(text):
        text = text[1:]
    if _ends_in_space(text):
        text = text[:-1]
    return _INNER_MARK.sub("", text)


def _needs_mark(text: str) -> bool:
    text = text.lstrip("'")
    return bool(
        _ACTIVE_START.match(text)
        or (_NUMBER_OR_DATE.fullmatch(text) and not _SURVIVES.fullmatch(text))
    )


def _ends_in_space(text: str) -> bool:
    return text.rstrip("'")[-1:].isspace()
