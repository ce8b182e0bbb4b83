"""The ways in which bare digits may spell a time. Each is a guess, for `bare` to test."""

import re
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

from pivotline_host.logs.dates import DAY_MS, days, fraction_ms


class Spelling(NamedTuple):
    pattern: re.Pattern[bytes]  # its last group is the fraction of a second, if there is one
    to_ms: Callable[..., int]  # of the groups
    unit: str = ""  # in words, unless the digits hold a date, which leaves no doubt of it
    cycle_ms: int = 0  # after which it starts again

    def read(self, text: bytes, place: int) -> tuple[int, bool] | None:
        """The time at this place in `text` (-1 is the last), and whether it has a fraction."""
        matches = self.pattern.finditer(text)
        ordered = matches if place >= 0 else reversed(list(matches))
        found = next(islice(ordered, max(place, ~place), None), None)
        if not found:
            return None
        groups = found.groups()
        try:
            return self.to_ms(*groups), bool(groups[-1])
        except ValueError:  # no such time
            return None


def _clock_ms(hour: bytes, minute: bytes, second: bytes, fraction: bytes | None) -> int:
    hours, minutes, seconds = int(hour), int(minute), int(second)
    if hours > 23 or minutes > 59 or seconds > 59:
        raise ValueError
    return ((hours * 60 + minutes) * 60 + seconds) * 1000 + fraction_ms(fraction)


def _date_ms(year: bytes, month: bytes, day: bytes, *time: bytes) -> int:
    return days(int(year), int(month), int(day)) * DAY_MS + _clock_ms(*time)


def _year_day_ms(year: bytes, day: bytes, *time: bytes) -> int:
    return (days(int(year), 1, 1) + int(day) - 1) * DAY_MS + _clock_ms(*time)


def _seconds_ms(whole: bytes, fraction: bytes | None) -> int:
    return int(whole) * 1000 + fraction_ms(fraction)


def _days_ms(whole: bytes, fraction: bytes) -> int:
    return round(float(whole + b"." + fraction) * DAY_MS)


def _whole(pattern: bytes) -> re.Pattern[bytes]:
    """Not as part of a longer number, or of a network address."""
    return re.compile(rb"(?<!\d)(?<!\d\.)" + pattern + rb"(?!\.?\d)")


_YEAR = rb"((?:19|20)\d\d)"
_POINT = rb"(?:\.|,(?=\d{3}\b|\d+[;\s\"]))"  # a comma may instead part two columns
_FRACTION = rb"(?:" + _POINT + rb"(\d+))?"
_RUN_ON_FRACTION = rb"(?:(?:" + _POINT + rb"|_?(?=(?:\d{3})+(?!\d)))(\d+))?"
_PARTED_TIME = rb"\D{1,3}(\d\d?)\D(\d\d?)\D(\d\d?)(?:(?:\.|\D(?=\d{3}\b))(\d+))?"

# The likelier reading of the same digits comes first.
SPELLINGS = (
    # 20250304101530, 20250304T101530.250
    Spelling(_whole(_YEAR + rb"(\d\d)(\d\d)\D?(\d\d)(\d\d)(\d\d)" + _RUN_ON_FRACTION), _date_ms),
    # 2025-03-04_10-15-30, 2025,3,4,10,15,30
    Spelling(_whole(_YEAR + rb"\D(\d\d?)\D(\d\d?)" + _PARTED_TIME), _date_ms),
    # 2025 063 10 15 30 250
    Spelling(_whole(_YEAR + rb"\D(\d{1,3})" + _PARTED_TIME), _year_day_ms),
    # Since 1970, from 2001 on: seconds, or thousandths and finer
    Spelling(_whole(rb"([1-3]\d{9})" + _RUN_ON_FRACTION), _seconds_ms),
    # A spreadsheet's days since 1900
    Spelling(_whole(rb"([3-6]\d{4})[.,](\d{5,})"), _days_ms, "days"),
    # 101530, perhaps after a date in any order
    Spelling(
        _whole(rb"(?:\d{8}|\d{6})?(\d\d?)(\d\d)(\d\d)" + _RUN_ON_FRACTION),
        _clock_ms,
        "hours, minutes and seconds",
        DAY_MS,
    ),
    Spelling(
        _whole(rb"(\d\d?)[-.h](\d\d)[-.m](\d\d)" + _FRACTION),
        _clock_ms,
        "hours, minutes and seconds",
        DAY_MS,
    ),
    # 15:30.2, which is all that a spreadsheet saves of a time with a fraction
    Spelling(
        _whole(rb"(\d\d):(\d\d)[.,](\d+)"),
        lambda *time: _clock_ms(b"0", *time),
        "minutes and seconds",
        3_600_000,
    ),
    Spelling(_whole(rb"(\d{1,12})" + _FRACTION), _seconds_ms, "seconds"),
    Spelling(_whole(rb"(\d{1,15})"), int, "milliseconds"),
    Spelling(_whole(rb"(\d{1,18})"), lambda digits: int(digits) // 1000, "microseconds"),
)
