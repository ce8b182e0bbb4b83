"""When a fault is plain in the data. This owes nothing to the firmware.

A reading's error is what was sent, less what the same instrument sent on the same voyage without
the fault. Each witness resolves an error of some size. One that only sees changes, as dead
reckoning does, needs the error to grow by that much within its memory.

A fault becomes plain when a witness has resolved it in 3 of the last 5 seconds. It stays so until
the error has been under that size for 5 seconds.
"""

from cmath import phase, rect
from collections.abc import Iterator
from dataclasses import dataclass
from math import degrees, radians

from pivotline.conversions import DEG_MIN, KNOT
from pivotline.settings.ship import Ship
from pivotline_host.simulation import Instruments
from pivotline_host.simulation.faults import OUTPUTS
from pivotline_host.simulation.instruments import Record
from pivotline_host.simulation.model import metres_a_degree

# What a witness resolves, and its memory in seconds. Each is several times what noise gives it,
# and the third is twice what a real current may do to a ship that crosses its edge.
SPEED_KN = 0.6  # against another velocity over ground
RATE_DEG_MIN = 6.0  # against ROT, or the change of heading
CURRENT_KN, CURRENT_S = 2.0, 20  # between the water track and a velocity over ground
RECKONING_M, RECKONING_S = 15.0, 30  # against dead reckoning
SWING_DEG, SWING_S = 2.0, 20  # a heading against ROT
DRIFT_DEG, DRIFT_S, AT_SPEED_KN = 25.0, 60, 5.0  # between course and heading, above that speed
TWO_SPEEDS_KN = 0.3  # between the log's two speeds, however short the ship

_HITS, _OF_S = 3, 5

# For each second. A velocity or a position is north + east j, or ahead + starboard j.
Series = list[complex]


@dataclass(frozen=True)
class _Witness:
    errors: Series
    resolves: float
    memory_s: int = 0  # 0 if it sees the error itself

    def plain(self) -> Iterator[bool]:
        errors, plain = self.errors, False
        hits = [
            abs(error - (errors[max(0, t - self.memory_s)] if self.memory_s else 0)) > self.resolves
            for t, error in enumerate(errors)
        ]
        for t in range(len(errors)):
            lately = slice(max(0, t + 1 - _OF_S), t + 1)
            plain = plain or sum(hits[lately]) >= _HITS
            plain = plain and any(abs(error) > self.resolves for error in errors[lately])
            yield plain


def plain_for(
    instrument: str, fit: Instruments, ship: Ship, sound: list[Record], faulty: list[Record]
) -> list[int | None]:
    """For each second, how long the fault has been plain; None while it is not."""
    seconds = faulty[-1][0] // 1000 + 1
    witnesses = _witnesses(instrument, fit, ship, _read(sound), _read(faulty))
    verdicts = [list(witness.plain()) for witness in witnesses]
    ages: list[int | None] = []
    age = None
    for t in range(seconds):
        age = (0 if age is None else age + 1) if any(each[t] for each in verdicts) else None
        ages.append(age)
    return ages


def _witnesses(
    instrument: str, fit: Instruments, ship: Ship, sound: dict[str, Series], sent: dict[str, Series]
) -> Iterator[_Witness]:
    def error(name: str) -> Series:
        return [a - b for a, b in zip(sent[name], sound[name], strict=False)]

    def witness(*outputs: str) -> bool:
        return all(fit.has(x) and x not in OUTPUTS[instrument] for x in outputs)

    def at_speed(angles: Series) -> Series:
        fast = all(abs(x) > AT_SPEED_KN for x in sound["course"][: len(angles)])
        return angles if fast else [0] * len(angles)

    for track, other in (("bottom", "water"), ("water", "bottom")):
        if track not in OUTPUTS[instrument] or not fit.has(track):
            continue
        for end in (track, f"{track} aft") if fit.stern_fields else (track,):
            if track == "bottom" and witness("course", "heading"):
                yield _Witness(error(end), SPEED_KN)
            elif witness(other) or witness("course", "heading"):
                yield _Witness(error(end), CURRENT_KN, CURRENT_S)
        if fit.stern_fields and (witness("rot") or witness("heading")):
            span_m = ship.log_x_m - ship.log_stern_x_m
            apart = [a - b for a, b in zip(error(track), error(f"{track} aft"), strict=True)]
            yield _Witness(apart, max(TWO_SPEEDS_KN, RATE_DEG_MIN * DEG_MIN * span_m / KNOT))
    by_log = witness("bottom", "heading")
    if "course" in OUTPUTS[instrument]:
        if by_log or witness("position"):
            yield _Witness(error("course"), SPEED_KN)
        elif witness("heading"):
            yield _Witness(at_speed(_angles(sent["course"], sound["course"])), DRIFT_DEG, DRIFT_S)
    if "position" in OUTPUTS[instrument] and (by_log or witness("course")):
        yield _Witness(error("position"), RECKONING_M, RECKONING_S)
    if instrument == "rot" and witness("heading"):
        yield _Witness(error("rot"), RATE_DEG_MIN)
    if instrument == "heading":
        angles = _angles(sent["heading"], sound["heading"])
        if witness("rot"):
            yield _Witness(angles, SWING_DEG, SWING_S)
        if witness("bottom", "course"):
            turned = zip(error("heading"), sound["course"], strict=False)
            yield _Witness([a * b for a, b in turned], SPEED_KN)
        elif witness("course"):
            yield _Witness(at_speed(angles), DRIFT_DEG, DRIFT_S)


def _angles(sent: Series, sound: Series) -> Series:
    return [degrees(phase(a * b.conjugate())) for a, b in zip(sent, sound, strict=False)]


def _read(records: list[Record]) -> dict[str, Series]:
    """Each instrument speaks once a second."""
    series: dict[str, Series] = {}
    for _, sentence in records:
        for name, value in _values(sentence.decode().partition("*")[0].split(",")):
            series.setdefault(name, []).append(value)
    return series


def _values(fields: list[str]) -> Iterator[tuple[str, complex]]:
    match fields[0][3:]:
        case "HDT":
            yield "heading", rect(1, radians(float(fields[1])))
        case "ROT":
            yield "rot", float(fields[1])
        case "RMC":
            yield "course", rect(float(fields[7]), radians(float(fields[8])))
            lat, lon = _degrees(*fields[3:5]), _degrees(*fields[5:7])
            north_m, east_m = metres_a_degree(50)  # where every voyage is
            yield "position", complex(lat * north_m, lon * east_m)
        case "VBW":
            for track, ahead, aft in (("water", 1, 7), ("bottom", 4, 9)):
                for name, across in ((track, ahead + 1), (f"{track} aft", aft)):
                    if fields[across]:
                        yield name, complex(float(fields[ahead]), float(fields[across]))


def _degrees(text: str, letter: str) -> float:
    whole, minutes = divmod(float(text), 100)
    return (whole + minutes / 60) * (-1 if letter in "SW" else 1)
