"""The ship's outline on the face, and where the LEDs fall on it.

The firmware's LED map and the bezel drawing both come from here. Points are in millimetres from
midships, x to starboard and y forward. The strip closes round the outline, so its length sets
the scale.
"""

from bisect import bisect_right
from dataclasses import dataclass
from itertools import accumulate, pairwise
from math import dist

Point = tuple[float, float]

# The starboard half of a hull one unit long, from the stem aft, as cubic Bezier curves joined by
# straight lines. The stem is blunt so that its two LEDs stand apart; the quarter is round so that
# the strip can follow it.
_BOW = ((0.0, 0.5), (0.055, 0.46), (0.115, 0.35), (0.115, 0.2))
_QUARTER = ((0.115, -0.38), (0.115, -0.46), (0.095, -0.5), (0.04, -0.5))
_TRANSOM = (0.0, -0.5)
_STEPS = 24


@dataclass(frozen=True)
class Outline:
    length_mm: float
    beam_mm: float
    points_mm: tuple[Point, ...]  # clockwise from the stem, which is not repeated
    leds_mm: tuple[Point, ...]  # in the strip's order, also clockwise from the stem


def lay_out(leds: int, pitch_mm: float) -> Outline:
    """Each LED has its twin abeam of it; an odd one out sits in the middle of the transom."""
    shape = [*_curve(_BOW), *_curve(_QUARTER), _TRANSOM]
    length_mm = leds * pitch_mm / 2 / _girths(shape)[-1]
    half = [(x * length_mm, y * length_mm) for x, y in shape]
    starboard = [_along(half, (index + 0.5) * pitch_mm) for index in range(leds // 2)]
    return Outline(
        length_mm=length_mm,
        beam_mm=2 * max(x for x, _ in half),
        points_mm=(*half, *_mirrored(half[1:-1])),
        leds_mm=(*starboard, *half[-1:] * (leds % 2), *_mirrored(starboard)),
    )


def _curve(controls: tuple[Point, ...]) -> list[Point]:
    points = []
    for step in range(_STEPS + 1):
        level = list(controls)
        while len(level) > 1:  # de Casteljau's construction
            level = [_between(a, b, step / _STEPS) for a, b in pairwise(level)]
        points += level
    return points


def _girths(line: list[Point]) -> list[float]:
    return list(accumulate((dist(a, b) for a, b in pairwise(line)), initial=0.0))


def _along(line: list[Point], girth: float) -> Point:
    girths = _girths(line)
    at = bisect_right(girths, girth) - 1
    return _between(line[at], line[at + 1], (girth - girths[at]) / (girths[at + 1] - girths[at]))


def _between(a: Point, b: Point, share: float) -> Point:
    return a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share


def _mirrored(points: list[Point]) -> list[Point]:
    return [(-x, y) for x, y in reversed(points)]
