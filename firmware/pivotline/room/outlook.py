"""Carries the motion forward. See `docs/reference/method.md`.

A velocity or a place is a complex number in her own axes: ahead, plus j times to starboard.
"""

from math import cos, exp, sin, sqrt

from pivotline.clock import age_ms
from pivotline.compat import const
from pivotline.sensors.motion import Motion
from pivotline.settings.ship import Ship

_TREND_S = const(13.0)  # a trend is the mean over this long
_FADING = const(1.2)  # and dies away in this many seconds, times the root of her length
_STEPS = const(3)


class Outlook:
    def __init__(self) -> None:
        self.predicted: tuple[float, float, float] | None = None
        self._velocity = 0j
        self._rot = 0.0
        self._stamp_ms = 0

    def update(self, motion: Motion, ship: Ship, now_ms: int) -> None:
        surge, sway, rot = motion.surge, motion.sway, motion.rot
        if surge is None or sway is None or rot is None or not motion.over_ground:
            self.predicted = None
            return
        velocity = complex(surge, sway)
        share = 1.0
        if self.predicted is not None:
            share = min(age_ms(now_ms, self._stamp_ms) * 0.001 / _TREND_S, 1.0)
        self._stamp_ms = now_ms
        self._velocity += (velocity - self._velocity) * share
        self._rot += (rot - self._rot) * share
        fading_s = _FADING * sqrt(ship.length_m)
        more_velocity = (velocity - self._velocity) * (fading_s / _TREND_S)
        more_rot = (rot - self._rot) * (fading_s / _TREND_S)
        step_s = ship.look_ahead_s / _STEPS
        place, turn = 0j, 0.0
        for step in range(_STEPS):
            come = 1 - exp(-(step + 0.5) * step_s / fading_s)
            half = (rot + more_rot * come) * step_s * 0.5
            turn += half
            chord_s = step_s * sin(half) / half if half else step_s
            place += (velocity + more_velocity * come) * complex(cos(turn), sin(turn)) * chord_s
            turn += half
        self.predicted = place.real, place.imag, turn
