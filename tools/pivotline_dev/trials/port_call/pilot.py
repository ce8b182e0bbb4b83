"""A pilot takes her from the anchorage to the berth. Plain kinematics, a second at a time."""

from cmath import rect
from dataclasses import dataclass, replace
from math import atan, copysign, cos, pi, radians, sin, sqrt, tau

import shapely  # type: ignore[import-untyped]

from pivotline.conversions import DEG_MIN, KNOT
from pivotline_dev.trials.port_call.harbour import (
    BENDS_DEG,
    LAGS_L,
    PIVOT_L,
    RADIUS_L,
    TRIAL_RUDDER_DEG,
    Harbour,
)

_SHEER_S = 600
_SHEER = radians(15)
_HARD_OVER_DEG = 35
_RUDDER_DEG_S = 2.3
_SWING = 15 * DEG_MIN
_SIDEWAYS = 0.35 * KNOT
_EASING_S = 20  # in which tugs bring about two thirds of a change
_OUTLINE = [complex(x, y) / 2 for x in (-1, -0.5, 0, 0.5, 1) for y in (-1, 1)]


@dataclass
class Pilot:
    """A copy can go on by itself. The last five fields are the ways in which he can go wrong."""

    harbour: Harbour
    at: complex
    stage: str = "anchor"  # then "passage", "stopping", "swing", "berthing" and "alongside"
    t: int = 0
    leg: int = 0
    heading: float = 0.0
    surge: float = 0.0  # through the water
    sway: float = 0.0
    rot: float = 0.0
    rudder_deg: float = 0.0
    most_deg: float = TRIAL_RUDDER_DEG  # the rudder that he is willing to use
    _building: float = 0.0  # the rate of turn after the first of her two lags
    _swung: float = 0.0

    held_deg: float | None = None  # the rudder stays here
    current: complex = 0j  # he makes no allowance for it
    early_m: float = 0.0
    stop_short_m: float = 0.0
    sideways: float = _SIDEWAYS

    def step(self) -> None:
        getattr(self, "_" + self.stage)()
        self._move()

    def _move(self) -> None:
        self.at += complex(self.surge, self.sway) * rect(1, self.heading + self.rot / 2)
        self.at += self.current
        self.heading += self.rot
        self.t += 1

    def afloat(self) -> bool:
        ship, turned = self.harbour.ship, rect(1, self.heading)
        hull = [complex(p.real * ship.length_m, p.imag * ship.beam_m) * turned for p in _OUTLINE]
        north, east = zip(
            *((p.real + self.at.real, p.imag + self.at.imag) for p in hull), strict=True
        )
        return bool(shapely.contains_xy(self.harbour.water, north, east).all())

    def from_end(self, leg: int) -> complex:
        """Metres past the end of this leg, plus j times metres to starboard of it."""
        return (self.at - self.harbour.corners[leg + 1]) / rect(1, self.harbour.courses[leg])

    def to_wheel_over_m(self) -> float:
        wheel_over_m = self.harbour.pilots_plan.bends[self.leg + 1].room_m[0]
        return -self.from_end(self.leg).real - wheel_over_m

    def steer(self, heading: float) -> None:
        """He meets her swing before she is on the heading."""
        length_m = self.harbour.length_m
        to_go = heading - self.heading - 0.75 * self.rot * length_m / max(self.surge, 0.5)
        order_deg = max(-self.most_deg, min(250 * to_go, self.most_deg))
        if self.held_deg is not None:
            order_deg = self.held_deg
        self.rudder_deg += max(-_RUDDER_DEG_S, min(order_deg - self.rudder_deg, _RUDDER_DEG_S))
        # Her rate goes as the root of a large rudder angle, as turning tables have it.
        share = self.rudder_deg / TRIAL_RUDDER_DEG
        share = copysign(min(abs(share), sqrt(abs(share))), share)
        pace = self.surge / length_m
        self._building += (share * pace / RADIUS_L - self._building) * pace / LAGS_L[1]
        self.rot += (self._building - self.rot) * pace / LAGS_L[0]
        self.sway = -PIVOT_L * length_m * self.rot

    def can_be_saved(self) -> bool:
        """Whether steadying her on this leg or the last, with any helm, keeps her in the lane."""
        return any(
            replace(self, leg=leg, most_deg=most_deg, held_deg=None)._recovers()
            for leg in {self.leg, max(self.leg - 1, 0)}
            for most_deg in (_HARD_OVER_DEG, TRIAL_RUDDER_DEG)
        )

    def _recovers(self) -> bool:
        for _ in range(round(5 * self.harbour.length_m / self.surge)):
            if self.leg < len(BENDS_DEG) and self.to_wheel_over_m() < 0:
                self.leg += 1
            course = self.harbour.courses[self.leg]
            self.steer(course - (self.current / rect(self.surge, course)).imag)
            self._move()
            if not self.afloat():
                return False
        return True

    def _anchor(self) -> None:
        """She sheers twice, her bow ranging an eighth of her length to each side."""
        length_m, angle = self.harbour.length_m, tau * self.t / _SHEER_S
        self.rot = _SHEER * tau / _SHEER_S * cos(angle)
        self.sway = length_m * (tau / _SHEER_S * cos(angle - 0.6) / 8 - self.rot / 2)
        if self.t >= 1.25 * _SHEER_S:
            self.stage = "passage"

    def _passage(self) -> None:
        harbour = self.harbour
        speed = harbour.speed_kn * KNOT
        self.surge = min(self.surge + speed * speed / (8 * harbour.length_m), speed)
        if self.leg < len(BENDS_DEG):
            if self.to_wheel_over_m() < self.early_m:
                self.leg += 1
        elif self._to_stop_m() < 6 * harbour.length_m:
            self.stage = "stopping"
        self._keep_the_leg()

    def _keep_the_leg(self) -> None:
        course = self.harbour.courses[self.leg]
        off_m = self.from_end(self.leg).imag
        # He leaves her offset alone while she is turning, or is set without his knowing.
        heeded = abs(course - self.heading) < 0.25 or not self.leg
        if heeded and not self.current:
            course -= atan(off_m / (3.5 * self.harbour.length_m))
        self.steer(course)

    def _to_stop_m(self) -> float:
        return (
            -self.from_end(len(BENDS_DEG) + 1).real
            - 1.5 * self.harbour.length_m
            - self.stop_short_m
        )

    def _stopping(self) -> None:
        self.surge -= self.surge * self.surge / (2 * max(self._to_stop_m(), self.surge))
        self._keep_the_leg()
        if self.surge < 0.1:
            self.stage = "swing"

    def _swing(self) -> None:
        self._swung += abs(self.rot)
        self._tugs(0, self.harbour.hand * _SWING)
        if self._swung > pi - _SWING * _EASING_S:
            self.stage = "berthing"

    def _berthing(self) -> None:
        """The quay is the basin's edge."""
        harbour = self.harbour
        angle = self.heading - harbour.courses[-1]
        hull_m = (harbour.ship.beam_m + harbour.length_m * abs(sin(angle))) / 2
        gap_m = harbour.basin_m / 2 - abs(self.from_end(len(BENDS_DEG) + 1).imag) - hull_m - 1
        careful = self.sideways == _SIDEWAYS
        self._tugs(harbour.hand * (min(_SIDEWAYS, gap_m / 80) if careful else self.sideways), 0)
        if careful and gap_m < 0.5:
            self.stage = "alongside"

    def _alongside(self) -> None:
        self._tugs(0, 0)

    def _tugs(self, sway: float, rot: float) -> None:
        self.surge -= self.surge / _EASING_S
        self.sway += (sway - self.sway) / _EASING_S
        self.rot += (rot - self.rot) / _EASING_S
