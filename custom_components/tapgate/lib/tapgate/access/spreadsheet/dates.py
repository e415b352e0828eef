"""Dates as people and spreadsheets write them. One with two readings is named, never guessed."""

import re
from datetime import date
from enum import StrEnum

from ..people import moment
from .problems import quote


class DateOrder(StrEnum):
    DAY_FIRST = "day_first"
    MONTH_FIRST = "month_first"


_LONGEST = 60
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?(?:Z|[+-]\d\d:\d\d)?)?", re.ASCII)
_TIME = re.compile(
    r"(?:t|[ ,]+(?:at )?|(?<=日))(?P<before>[上下]午)? ?"
    r"(?P<hour>\d\d?)(?::(?P<minute>\d\d)(?P<second>:\d\d)?(?:[.,]\d+)?|(?= ?[ap]\.?m))"
    r" ?(?P<after>[ap](?=\.?m))?(?:\.?m\.?)? ?(?P<offset>z|utc|gmt|[+-]\d\d:?\d\d)?$",
    re.ASCII,
)
_FILLER = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th)\b|\bof\b")
_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    name[:length]: number
    for number, name in enumerate(_MONTHS.split(), 1)
    for length in (3, 4, len(name))
}
_LAYOUTS = {DateOrder.DAY_FIRST: "dmy", DateOrder.MONTH_FIRST: "mdy"}
# From here on, two digits may as well mean the last century.
_SHORT_YEARS = 70


def read_moment(cell: str, order: DateOrder | None) -> str:
    """ISO 8601, with a time only if the cell has one: as an end, a bare date includes its day."""
    try:
        written = cell if _ISO.fullmatch(cell) else _as_iso(cell, order)
        moment(written)
    except ValueError as error:
        raise ValueError(f"{quote(cell)}: {error}") from None
    return written


def _as_iso(cell: str, order: DateOrder | None) -> str:
    """Empty for what is no date."""
    if len(cell) > _LONGEST:
        return ""
    typed, clock = " ".join(cell.lower().split()), ""
    if re.fullmatch(r"\d{5}(?:[.,]\d+)?", typed):
        raise ValueError("this is a spreadsheet's count of days; format the column as dates")
    if time := _TIME.search(typed):
        typed, clock = typed[: time.start()], _clock(time)
    if compact := re.fullmatch(r"((?:19|2\d|99)\d\d)(\d\d)(\d\d)", typed):
        typed = "-".join(compact.groups())
    parts = re.findall(r"\d+|[^\d\s,./年月日号-]+", _FILLER.sub("", typed))
    layouts = ["ymd"] if "年" in typed else _layouts(parts, order)
    days = sorted({day for layout in layouts if (day := _day(parts, layout))})
    if len(days) > 1:
        raise ValueError(
            f"this may be {' or '.join(map(str, days))}; "
            "write it so, or set date_order to day_first or month_first"
        )
    if not days and order and any(_day(parts, layout) for layout in _layouts(parts, None)):
        raise ValueError(f"this does not fit the date_order {order}")
    return f"{days[0]}{clock}" if days else ""


def _layouts(parts: list[str], order: DateOrder | None) -> list[str]:
    if len(parts) != 3 or (parts[0].isdigit() and len(parts[0]) == 4):
        return ["ymd"]
    if parts[0] in _MONTH_NUMBERS:
        return ["mdy"]
    if parts[1] in _MONTH_NUMBERS:
        return ["dmy"]
    if order:
        return [_LAYOUTS[order]]
    return ["dmy", "mdy", "ymd"] if len(parts[0]) == 2 else ["dmy", "mdy"]


def _day(parts: list[str], layout: str) -> date | None:
    try:
        year, month, day = map(dict(zip(layout, parts, strict=True)).__getitem__, "ymd")
        if len(year) == 2 and int(year) < _SHORT_YEARS:
            year = f"20{year}"
        if len(year) == 4:
            return date(int(year), _MONTH_NUMBERS.get(month) or int(month), int(day))
    except (ValueError, OverflowError):
        pass
    return None


def _clock(time: re.Match[str]) -> str:
    hour = int(time["hour"])
    if half := time["before"] or time["after"]:
        if hour > 12:
            raise ValueError("with AM or PM, the hour goes up to 12")
        hour = hour % 12 + (12 if half in ("p", "下午") else 0)
    offset = re.sub("z|utc|gmt", "Z", time["offset"] or "")
    return f" {hour:02}:{time['minute'] or '00'}{time['second'] or ''}{offset}"
