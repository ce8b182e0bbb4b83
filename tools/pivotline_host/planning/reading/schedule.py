"""Each leg's speed: its own, or else from the times at its ends, or else its limit."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from pivotline.conversions import KNOT
from pivotline_host.planning.reading.waypoints import FASTEST_KN, SLOWEST_KN, Passage, listed

# How far times and speeds may differ unremarked. Times are often whole minutes, and an ECDIS
# measures round its arcs.
_SLACK_S, _SLACK_SHARE = 120, 0.2


@dataclass(frozen=True)
class Times:
    """At one waypoint, in seconds on any one clock."""

    eta_s: float | None = None
    etd_s: float | None = None
    stay_s: float = 0

    @property
    def arrival_s(self) -> float | None:
        return self.etd_s - self.stay_s if self.eta_s is None and self.etd_s else self.eta_s

    @property
    def departure_s(self) -> float | None:
        return self.eta_s + self.stay_s if self.etd_s is None and self.eta_s else self.etd_s


def parse_moment(text: str) -> float | None:
    """An ISO 8601 date and time, in UTC unless it says. Raises ValueError if it is not one."""
    if not text:
        return None
    if not re.match(r"\d{4}-\d\d-\d\d[T ]\d", text):
        raise ValueError(text)
    moment = datetime.fromisoformat(text)
    # Programs write the first day of their calendar for "none".
    if moment.year <= 1970:
        return None
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()


def with_speeds(passage: Passage, times: Sequence[Times]) -> Passage:
    """`times` has an entry for each waypoint."""
    waypoints, legs, notes = passage.waypoints, list(passage.legs), list(passage.notes)
    timed, unfit = 0, []
    for first, last, under_way_s in _stretches(times):
        lengths_m = {
            n: legs[n].line(waypoints[n], waypoints[n + 1]).length_m for n in range(first, last)
        }
        bare = [n for n in lengths_m if not legs[n].speed_kn]
        left_s = under_way_s - sum(
            length_m / (speed_kn * KNOT)
            for n, length_m in lengths_m.items()
            if (speed_kn := legs[n].speed_kn)
        )
        needed_kn = sum(lengths_m[n] for n in bare) / left_s / KNOT if left_s > 0 else 0
        if SLOWEST_KN <= needed_kn <= FASTEST_KN:
            timed += len(bare)
            for n in bare:
                legs[n] = replace(legs[n], speed_kn=needed_kn)
        elif bare or abs(left_s) > _SLACK_S + _SLACK_SHARE * abs(under_way_s):
            unfit.append(waypoints[last].title)
    if timed:
        notes.append(f"The speeds of {timed} of {len(legs)} legs are from the route's times.")
    if sum(at.arrival_s is not None for at in times) == 1 and not all(x.speed_kn for x in legs):
        notes.append("Only one waypoint has a time, which gives no speed.")
    if unfit:
        notes.append(
            f"Times that do not suit the distance and speed are not used: {listed(unfit)}."
        )
    if stops := [waypoints[n].title for n in range(1, len(legs)) if _stay_s(times[n]) > _SLACK_S]:
        notes.append(f"She is planned to pass without the scheduled stop at {listed(stops)}.")
    return _within_limits(replace(passage, legs=legs, notes=notes))


def _stay_s(at: Times) -> float:
    return at.etd_s - at.eta_s if at.etd_s and at.eta_s else at.stay_s


def _stretches(times: Sequence[Times]) -> Iterator[tuple[int, int, float]]:
    """From each waypoint that has a time to the next that has one, and the seconds under way."""
    first, left_at_s = 0, None
    for n, at in enumerate(times):
        if at.arrival_s is None:
            continue
        if left_at_s is not None:
            stays_s = sum(between.stay_s for between in times[first + 1 : n])
            yield first, n, at.arrival_s - left_at_s - stays_s
        first, left_at_s = n, at.departure_s


def _within_limits(passage: Passage) -> Passage:
    legs, at_limit, over = [], 0, []
    for leg, end in zip(passage.legs, passage.waypoints[1:], strict=True):
        # Some writers put 99 for "no limit".
        limit_kn = leg.limit_kn if leg.limit_kn and leg.limit_kn <= FASTEST_KN else None
        if limit_kn and leg.speed_kn is None:
            at_limit += 1
        elif limit_kn and round(leg.speed_kn or 0, 1) > limit_kn:
            over.append(end.title)
        legs.append(replace(leg, speed_kn=limit_kn) if leg.speed_kn is None else leg)
    notes = list(passage.notes)
    if at_limit:
        notes.append(
            f"{at_limit} of {len(legs)} legs have only a speed limit, and are planned at it."
        )
    if over:
        notes.append(f"The speed is above the route's own limit on the way to {listed(over)}.")
    return replace(passage, legs=legs, notes=notes)
