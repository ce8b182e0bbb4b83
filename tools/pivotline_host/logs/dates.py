"""Dates and times of day, as milliseconds since 1970."""

from datetime import date

DAY_MS = 86_400_000
YEAR_2000_MS = 946_684_800_000

_EPOCH_DAY = date(1970, 1, 1).toordinal()


def nearest(time_ms: int, last_ms: int, cycle_ms: int = DAY_MS) -> int:
    """A time of day, on whichever day puts it nearest to `last_ms`. That crosses midnight."""
    return last_ms + (time_ms - last_ms + cycle_ms // 2) % cycle_ms - cycle_ms // 2


def fraction_ms(digits: bytes | None) -> int:
    return int(digits[:3].ljust(3, b"0")) if digits else 0


def days(year: int, month: int, day: int) -> int:
    """Since 1970."""
    return date(year, month, day).toordinal() - _EPOCH_DAY
