"""Schedules against a model that walks the clock's hands minute by minute."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tapgate.access.schedules import Holidays, Schedule, parse_spans

DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
MINUTE = timedelta(minutes=1)
# The day on which the clocks change, and by how many minutes.
NIGHTS = [
    ("Europe/Berlin", date(2027, 3, 28), 60),
    ("Europe/Berlin", date(2027, 10, 31), -60),
    ("America/New_York", date(2027, 3, 14), 60),
    ("America/New_York", date(2027, 11, 7), -60),
    ("America/Havana", date(2027, 3, 14), 60),  # A day without a midnight.
    ("America/Santiago", date(2027, 4, 4), -60),  # Back into the day before.
    ("Australia/Lord_Howe", date(2027, 4, 4), -30),
    ("Pacific/Chatham", date(2027, 9, 26), 60),
    ("Asia/Kathmandu", date(2028, 2, 29), 0),
    ("Pacific/Kiritimati", date(2028, 1, 1), 0),
]
minutes = st.integers(0, 1439) | st.sampled_from([0, 30, 60, 120, 150, 165, 180, 1380, 1439])
spans = st.tuples(minutes, minutes | st.just(1440)).filter(lambda span: span[0] != span[1])


def clock(minute):
    return f"{minute // 60:02}:{minute % 60:02}"


def lines_near(day):
    dates = st.dates(day - timedelta(2), day + timedelta(1))
    weekdays = st.sampled_from(DAYS)
    days = st.one_of(
        st.tuples(weekdays, weekdays),
        st.sampled_from(["daily", "holiday"]),
        st.lists(dates, min_size=1, max_size=2).map(sorted),
    )
    times = st.lists(spans, min_size=1, max_size=2) | st.sampled_from(["", "closed"])
    return st.lists(st.tuples(days, times), min_size=1, max_size=5)


def written(days, times):
    if not isinstance(days, str):
        days = "-".join(days) if isinstance(days, tuple) else "..".join(map(str, days))
    if not isinstance(times, str):
        times = ", ".join(f"{clock(start)}-{clock(end)}" for start, end in times)
    return f"{days} {times}"


def names_day(days, day, is_holiday):
    if days == "daily" or is_holiday:
        return days in ("daily", "holiday")
    if not isinstance(days, tuple):
        return False
    week = (DAYS * 2)[DAYS.index(days[0]) :]
    return DAYS[day.weekday()] in week[: week.index(days[1]) + 1]


def open_minutes(lines, holidays, day):
    """What the clock shows during the spans that start on this day."""
    dated = [
        times for days, times in lines if isinstance(days, list) and days[0] <= day <= days[-1]
    ]
    chosen = dated or [times for days, times in lines if names_day(days, day, day in holidays)]
    for times in [] if "closed" in chosen else chosen:
        for start, end in times or [(0, 1440)]:
            hands = datetime.combine(day, time()) + start * MINUTE
            yield hands
            while (hands := hands + MINUTE).hour * 60 + hands.minute != end % 1440:
                yield hands


@pytest.mark.parametrize(("zone", "night", "shift"), NIGHTS)
def test_schedules_agree_with_the_model(zone, night, shift):
    start = datetime.combine(night - timedelta(1), time(12), ZoneInfo(zone))
    moments = [(start.astimezone(UTC) + n * MINUTE).astimezone(start.tzinfo) for n in range(2220)]
    assert moments[-1].utcoffset() - moments[0].utcoffset() == shift * MINUTE
    hands = [moment.replace(tzinfo=None) for moment in moments]
    days = [night + timedelta(step) for step in range(-2, 2)]

    @settings(max_examples=20)
    @given(lines_near(night), st.sets(st.sampled_from(days), max_size=2), st.booleans())
    def agree(lines, holidays, yearly):
        listed = [f"yearly {day:%m-%d}" if yearly else str(day) for day in sorted(holidays)]
        parsed = parse_spans([written(*line) for line in lines])
        schedule = Schedule("test", parsed, Holidays.parse(listed))
        model = {shown for day in days for shown in open_minutes(lines, holidays, day)}
        pairs = zip(moments, hands, strict=True)
        assert [at for at, shown in pairs if schedule.covers(at) != (shown in model)][:1] == []

    agree()


@pytest.mark.parametrize(
    "line",
    [
        "Monday \u2013 Wednesday 8:00 \u2013 17:00",
        "mo,tu, we: 08:00-17:00",
        " MON-WED  08:00-17:00,",
    ],
)
def test_a_line_may_be_typed_in_several_ways(line):
    assert parse_spans(line) == dict.fromkeys(range(3), ((480, 1020),))


@pytest.mark.parametrize(
    "line",
    [
        "", ",", "m", "mon-", "mon 8-17", "mon 08:00", "mon 08:00-08:00", "mon 24:00-06:00",
        "mon 08:00-24:01", "mon 08:60-09:00", "mon 108:00-17:00", "mon 08:00-17:00 tue",
        "mon closed 08:00-09:00", "2027-02-29", "2027-01-02..2027-01-01", "24.12.2027 closed",
    ],
)  # fmt: skip
def test_a_line_that_is_unclear_is_refused(line):
    with pytest.raises(ValueError, match=r"expected|no such date|cannot end"):
        parse_spans(line)
