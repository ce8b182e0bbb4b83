"""Time stamps whose punctuation shows what they are. `bare` has the others."""

import re
from contextlib import suppress
from functools import lru_cache

from pivotline_host.logs.dates import DAY_MS, days, fraction_ms, nearest

# A comma may instead part two columns, and a colon the bytes of a network address.
_FRACTION = rb"(?:(?::?\.|,(?=\d{3}\b|\d+(?![\d,]))|:(?=\d{3}\b))(\d{1,3})\d*)?"
_TIME = rb"(\d\d?):([0-5]\d):([0-5]\d|60)" + _FRACTION
_HALF_DAY = rb"(?: ?([APap])\.?[Mm]\b)?"
_YEAR_FIRST = re.compile(
    rb"(\d{4}[-/.]\d\d?[-/.]\d\d?)[\W_]{0,3}T?"
    + (_TIME + _HALF_DAY)
    + rb"(?: ?([-+]\d\d):?(\d\d))?"
)
_YEAR_AND_DAY = re.compile(
    rb"(?<!\d)(\d\d(?=\+)|(?:19|20)\d\d)[-+:/.](\d{3})[:T\s,]" + _TIME,
)
_YEAR_LAST = re.compile(rb"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)\W{1,3}" + _TIME + _HALF_DAY)
_TIME_ALONE = re.compile(rb"(?:(?<![\d:])|(?<=\d{3}:))" + _TIME + rb"(?!:\w\w:)" + _HALF_DAY)
_TAG_TIME = re.compile(rb"[\\,]c:(\d{10})(?:\.?(\d{3})|\.(\d\d?))?(?:\d{3})*[,*\\]")
_SIGNAL_K = re.compile(rb"\W*(\d{13});\w;")


class Stamps:
    """Reads stamps. Only their differences matter, so no zone or date order need be known."""

    def __init__(self) -> None:
        self.whole_seconds = False  # the last had no fraction
        self._last_ms = 0
        self._readings: dict[str, int] = {}  # the last ambiguous date, read each way
        self._day = 0

    def read(self, text: bytes) -> int | None:
        """The time in `text`, in milliseconds: since 1970 if it has a date."""
        try:
            stamp = self._parse(text)
        except (ValueError, OverflowError):  # no such date
            return None
        if stamp is not None:
            self._last_ms = stamp
        return stamp

    def _parse(self, text: bytes) -> int | None:
        if found := _SIGNAL_K.match(text):
            self.whole_seconds = False
            return int(found[1])
        if found := _YEAR_FIRST.search(text):
            day, *time, zone_h, zone_min = found.groups()
            stamp = _day_of(day) * DAY_MS + self._time_ms(*time)
            if zone_h:
                stamp -= (int(zone_h) * 60 + int(zone_h[:1] + zone_min)) * 60_000
            return stamp
        if found := _YEAR_AND_DAY.search(text):
            year, day, *time = found.groups()
            return (days(_year(year), 1, 1) + int(day) - 1) * DAY_MS + self._time_ms(*time)
        if found := _YEAR_LAST.search(text):
            first, second, year, *time = found.groups()
            day = self._follow(int(first), int(second), _year(year))
            return day * DAY_MS + self._time_ms(*time)
        if found := _TAG_TIME.search(text):
            fraction = found[2] or found[3]
            self.whole_seconds = not fraction
            return int(found[1]) * 1000 + fraction_ms(fraction)
        if found := _TIME_ALONE.search(text):
            return nearest(self._time_ms(*found.groups()), self._last_ms)
        return None

    def _time_ms(
        self, hour: bytes, minute: bytes, second: bytes, fraction: bytes | None, half: bytes = b""
    ) -> int:
        self.whole_seconds = not fraction
        hours = int(hour) % 12 + 12 * (half in b"Pp") if half else int(hour)
        return ((hours * 60 + int(minute)) * 60 + int(second)) * 1000 + fraction_ms(fraction)

    def _follow(self, first: int, second: int, year: int) -> int:
        """The day of `12/06/2018`, in whichever order makes the least move from the last date."""
        readings = {}
        for order, month, day in (("month", first, second), ("day", second, first)):
            with suppress(ValueError):
                readings[order] = days(year, month, day)
        moves = [day - self._readings[by] for by, day in readings.items() if by in self._readings]
        self._day = self._day + min(moves, key=abs) if moves else min(readings.values())
        self._readings = readings
        return self._day


def _year(digits: bytes) -> int:
    year = int(digits)
    return year if year > 99 else year + (1900 if year >= 70 else 2000)


@lru_cache(maxsize=4)
def _day_of(text: bytes) -> int:
    return days(*map(int, re.split(rb"[-/.]", text)))
