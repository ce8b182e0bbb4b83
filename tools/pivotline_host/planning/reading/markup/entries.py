"""What RTZ and S-421 share: legs and schedule entries that belong to the waypoint they reach."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from pivotline_host.planning.reading.markup.fields import amount
from pivotline_host.planning.reading.schedule import Times, parse_moment, with_speeds
from pivotline_host.planning.reading.waypoints import Passage, listed, refusal

# By waypoint number, the texts of whichever it has of "speed", "eta", "etd" and "stay".
Schedule = dict[str, dict[str, str]]

_DURATIONS = (
    r"P(?:0+Y)?(?:0+M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?",
    r"(?:(\d+)\.)?(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?Z?",  # RTZ 1.0 gives a stay as a time of day
)


def lane(port_m: float | None, starboard_m: float | None) -> tuple[float | None, float | None]:
    # Some writers put 0 for both where they have none.
    if not (port_m or starboard_m):
        return None, None
    if port_m is None or starboard_m is None:
        raise ValueError("its leg has a lane on one side only; give it to port and to starboard")
    return port_m, starboard_m


def stray_first_leg(first: Mapping[str, str], second: Mapping[str, str]) -> list[str]:
    """A note if the first waypoint has a leg's fields, unless they only repeat the second's."""
    if first.items() <= second.items():
        return []
    return ["A leg belongs to the waypoint that it reaches, so the first waypoint's is not used."]


def scheduled(passage: Passage, schedules: Sequence[Schedule]) -> Passage:
    """With the speeds of the first schedule that has any, or else of the first that has times."""
    filled = [each for each in schedules if any(each.values())]
    with_speed = (each for each in filled if any("speed" in entry for entry in each.values()))
    schedule = next(with_speed, filled[0] if filled else {})
    notes = list(passage.notes)
    if len(filled) > 1:
        place = filled.index(schedule) + 1
        notes.append(f"Of the route's {len(filled)} schedules, only number {place} is used.")
    counts = Counter(waypoint.number for waypoint in passage.waypoints)
    if strays := [number or "(none)" for number in schedule if counts[number] != 1]:
        notes.append(f"Schedule entries for no one waypoint are not used: {listed(strays)}.")
    speeds_kn, times, garbled = [], [], []
    for waypoint in passage.waypoints:
        entry = schedule.get(waypoint.number, {}) if counts[waypoint.number] == 1 else {}
        try:
            speeds_kn.append(amount(entry, "speed") or None)  # some writers put 0 for none
        except ValueError as error:
            raise refusal(waypoint.number, waypoint.name, error) from None
        try:
            eta_s, etd_s = (parse_moment(entry.get(key, "")) for key in ("eta", "etd"))
            times.append(Times(eta_s, etd_s, _duration_s(entry.get("stay", "P0D"))))
        except ValueError:
            times.append(Times())
            garbled.append(waypoint.title)
    if garbled:
        notes.append(f"Times that cannot be read are not used: {listed(garbled)}.")
    if speeds_kn[1:] and speeds_kn[0] not in (None, speeds_kn[1]):
        notes.append(
            "A speed is for the leg that reaches its waypoint, so the first waypoint's "
            f"{speeds_kn[0]:g} kn is not used."
        )
    legs = [
        replace(leg, speed_kn=speed_kn)
        for leg, speed_kn in zip(passage.legs, speeds_kn[1:], strict=True)
    ]
    return with_speeds(replace(passage, legs=legs, notes=notes), times)


def _duration_s(text: str) -> float:
    for pattern in _DURATIONS:
        if found := re.fullmatch(pattern, text):
            days, hours, minutes, seconds = (float(part or 0) for part in found.groups())
            return ((days * 24 + hours) * 60 + minutes) * 60 + seconds
    raise ValueError(text)
