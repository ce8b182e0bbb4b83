"""Arithmetic on millisecond stamps that wrap as `time.ticks_ms` does, every 12.4 days.

An age is right only while it is under one period, so whoever keeps a stamp must latch what it
means ("stale", "due") instead of asking again for ever.
"""

from pivotline.compat import const

TICKS_MASK = const(0x3FFFFFFF)


def age_ms(now_ms: int, then_ms: int) -> int:
    """Milliseconds from `then_ms` to the same or a later `now_ms`. Never allocates."""
    return (now_ms - then_ms) & TICKS_MASK


def gap_ms(later_ms: int, earlier_ms: int) -> int:
    """The signed time between two stamps that are close together."""
    return ((later_ms - earlier_ms + 0x10000000) & TICKS_MASK) - 0x10000000


def utc_seconds(date: int, day_ms: int) -> int:
    """Seconds since 2000 began, from a date (yyyymmdd, before 2100) and the time of day."""
    # Counted from March, the leap day falls last and the months' lengths repeat.
    months = (date // 10000 - 2000) * 12 + date // 100 % 100 - 3
    year, month = divmod(months, 12)
    days = year * 1461 // 4 + (153 * month + 2) // 5 + date % 100 + 59
    return days * 86400 + day_ms // 1000
