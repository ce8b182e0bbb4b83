"""Where a ship lies across a curved track. See `docs/navigator/track.md`.

Offsets, angles and curvature (one over the radius) are all positive to starboard.
"""

from math import atan2, cos, pi, sin, sqrt


def wrapped(angle: float) -> float:
    """The same direction, within half a turn either way."""
    return (angle + pi) % (2 * pi) - pi


def arc_offset(ahead_m: float, abeam_m: float, curvature: float) -> tuple[float, float]:
    """How far along an arc, and how far off it, lies a point so placed from the arc's start."""
    x = curvature * ahead_m
    y = 1 - curvature * abeam_m
    # The radius less the distance from the centre, in a form that holds as the arc straightens.
    off_m = (abeam_m * (1 + y) - x * ahead_m) / (1 + sqrt(x * x + y * y))
    return ahead_m / y if abs(x) < y * 0.001 else atan2(x, y) / curvature, off_m


def hull_edges(
    angle: float, curvature: float, bow_m: float, stern_m: float, beam_m: float
) -> tuple[float, float]:
    """The hull's farthest offsets to port and starboard of midships, at `angle` to the track."""
    sine, cosine = sin(angle), cos(angle)
    bend = curvature * cosine * cosine * 0.5
    bow = bow_m * (sine - bend * bow_m)
    stern = stern_m * (sine - bend * stern_m)
    # On a curve the innermost point may be on her side, and not at either end.
    side = sine * sine / (4 * bend) if bend and stern_m < sine / (2 * bend) < bow_m else bow
    half_m = abs(cosine) * beam_m * 0.5
    return min(bow, stern, side) - half_m, max(bow, stern, side) + half_m


def stray(speed: float, angle: float, rate: float, seconds: float) -> float:
    """How far off she goes, moving at `angle` to the track and turning off it at `rate`."""
    half = rate * seconds * 0.5
    return speed * seconds * sin(angle + half) * (sin(half) / half if abs(half) > 0.01 else 1)
