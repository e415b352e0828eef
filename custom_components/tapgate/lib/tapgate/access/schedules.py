"""Weekly schedules, dated exceptions and holidays, in local wall-clock time."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import Self

from .. import schema

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_HOLIDAY = 7  # An eighth day of the week, which takes the place of another.
_DAY, _DAY_MINUTES = timedelta(1), 24 * 60
_MAX_DAYS = 400
_DATE = r"(\d{4})[-/](\d\d?)[-/](\d\d?)"
_DATES = re.compile(rf"{_DATE}(?: ?(?:\.\.|to|-) ?{_DATE})?", re.ASCII)
_TIMES = re.compile(r"(\d\d?):(\d\d) ?- ?(\d\d?):(\d\d)", re.ASCII)
_ADVICE = 'expected a line such as "mon-fri 08:00-17:00" or "2026-12-24 closed"'

# Minutes from the midnight of the day that the span starts on. The end may be on the next.
Span = tuple[int, int]


@dataclass(frozen=True, slots=True)
class Holidays:
    dates: frozenset[date] = frozenset()
    yearly: frozenset[tuple[int, int]] = frozenset()

    @classmethod
    def parse(cls, raw: object) -> Self:
        lines = schema.many(_holiday)(raw)
        return cls(
            frozenset(day for line in lines if isinstance(line, list) for day in line),
            frozenset(line for line in lines if isinstance(line, tuple)),
        )

    def __contains__(self, day: date) -> bool:
        return day in self.dates or (day.month, day.day) in self.yearly


@dataclass(frozen=True, slots=True)
class Schedule:
    id: str
    # By date, by weekday (Monday is 0) or for holidays.
    spans: Mapping[date | int, tuple[Span, ...]]
    holidays: Holidays = field(default_factory=Holidays)

    def covers(self, moment: datetime) -> bool:
        """Go by the hands of the clock: a skipped hour never comes, a repeated one counts twice."""
        day, minute = moment.date(), moment.hour * 60 + moment.minute
        for start, end in self._starting_on(day):
            if start <= minute < end:
                return True
        for _, end in self._starting_on(day - _DAY):  # noqa: SIM110 (a generator costs twice this)
            if minute + _DAY_MINUTES < end:
                return True
        return False

    def _starting_on(self, day: date) -> tuple[Span, ...]:
        if day in self.spans:
            return self.spans[day]
        return self.spans.get(_HOLIDAY if day in self.holidays else day.weekday(), ())


def parse_spans(raw: object) -> dict[date | int, tuple[Span, ...]]:
    spans: dict[date | int, list[Span]] = {}
    closed: set[date | int] = set()
    for days, times in () if raw is None else schema.many(_line)(raw):
        closed.update(() if times else days)
        for day in days:
            spans.setdefault(day, []).extend(times)
    return {day: () if day in closed else tuple(times) for day, times in spans.items()}


def _tidy(raw: object) -> str:
    typed = raw.isoformat() if isinstance(raw, date) else schema.bounded_text(raw, 200)
    return " ".join(re.sub("[\u2010-\u2015]", "-", typed).lower().split())


def _line(raw: object) -> tuple[list[date | int], list[Span]]:
    line = _tidy(raw)
    times = [_span(*map(int, found)) for found in _TIMES.findall(line)]
    days = _TIMES.split(line)[0].strip(" ,:")
    if not (days or times) or _TIMES.sub("", line).strip(" ,:") != days:
        raise ValueError(_ADVICE)
    if days.endswith("closed") and not times:
        days = days.removesuffix("closed").strip(" ,:")
    elif not times:
        times = [(0, _DAY_MINUTES)]
    return [*(_dates(days) if days[:1].isdigit() else _weekdays(days))], times


def _span(hour: int, minute: int, end_hour: int, end_minute: int) -> Span:
    start, end = hour * 60 + minute, end_hour * 60 + end_minute
    if max(minute, end_minute) > 59 or start >= _DAY_MINUTES or end > _DAY_MINUTES:
        raise ValueError("expected times from 00:00 to 23:59, or 24:00 as an end")
    if start == end:
        raise ValueError("a span cannot end when it starts; a whole day is 00:00-24:00")
    return start, end if end > start else end + _DAY_MINUTES


def _weekdays(typed: str) -> Iterator[int]:
    for part in re.split("[ ,]+", re.sub(" ?- ?", "-", typed)):
        if part in ("", "daily"):
            yield from range(_HOLIDAY + 1)
        elif part in ("holiday", "holidays"):
            yield _HOLIDAY
        else:
            first, dash, last = part.partition("-")
            start, end = _weekday(first), _weekday(last if dash else first)
            yield from ((start + step) % 7 for step in range((end - start) % 7 + 1))


def _weekday(typed: str) -> int:
    for number, name in enumerate(_WEEKDAYS):
        if len(typed) >= 2 and name.startswith(typed):
            return number
    raise ValueError(f"{_ADVICE}; the days are mon to sun, daily and holiday")


def _dates(typed: str) -> list[date]:
    if not (match := _DATES.fullmatch(typed)):
        raise ValueError(f"{_ADVICE}; dates are written 2026-12-24 or 2026-12-24..2026-12-31")
    numbers = [int(part) for part in match.groups() if part]
    try:
        first, last = date(*numbers[:3]), date(*numbers[-3:])
    except ValueError:
        raise ValueError("there is no such date") from None
    if not 0 <= (last - first).days < _MAX_DAYS:
        raise ValueError(f"expected a last day from 0 to {_MAX_DAYS - 1} days after the first")
    return [first + timedelta(step) for step in range((last - first).days + 1)]


def _holiday(raw: object) -> list[date] | tuple[int, int]:
    line = _tidy(raw)
    if yearly := re.fullmatch(r"yearly (\d\d?[-/]\d\d?)", line, re.ASCII):
        day = _dates(f"2028-{yearly[1]}")[0]  # A leap year has every day.
        return day.month, day.day
    if not _DATES.fullmatch(line):
        raise ValueError("expected 2026-12-24, 2026-12-24..2026-12-31 or yearly 12-25")
    return _dates(line)
