"""The times of arrival and departure in a sheet."""

import re
from collections.abc import Sequence

from pivotline_host.planning.reading.schedule import Times, parse_moment
from pivotline_host.planning.reading.sheet.rows import Row

_DAY_S = 86400


def sheet_times(rows: Sequence[Row], notes: list[str]) -> list[Times]:
    """All of them, or none if one is in a form that could be read two ways."""
    times = []
    last_s = float(_DAY_S)
    for row in rows:
        moments: list[float | None] = []
        for text in (row.cells.get(key, "") for key in ("eta", "etd")):
            try:
                moments.append(_moment(text, last_s))
            except ValueError:
                notes.append(
                    f"The times are not read, for line {row.line} has '{text[:40]}'; "
                    "write 2030-01-31 14:05, or 14:05."
                )
                return [Times()] * len(rows)
            last_s = moments[-1] or last_s
        times.append(Times(moments[0], moments[1]))
    return times


def _moment(text: str, last_s: float) -> float | None:
    """A bare time of day is the first such from `last_s` on."""
    if found := re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?", text):
        hours, minutes, seconds = (int(part or 0) for part in found.groups())
        return last_s + ((hours * 60 + minutes) * 60 + seconds - last_s) % _DAY_S
    return parse_moment(re.sub(r"^(\d\d)\.(\d\d)\.(\d{4})", r"\3-\2-\1", text))
