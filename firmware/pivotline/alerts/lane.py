"""Which way the lane runs, how much of it she takes up, and when a suspension ends.

See `docs/reference/alerts.md`.
"""

from math import atan, cos, pi, sin

from pivotline.compat import const
from pivotline.results import Results

_UNDER_WAY = const(1)  # m/s. Any faster, she is following the lane, and her band lies across it
_BAND_DECIDES = const(-1)  # metres to spare, which excuse no band
# A turn is laid this far ahead, which gives tugs time to check it. Anything slower may be a sheer.
_TURN_AHEAD_S = const(120)
_SHEER_AHEAD_S = const(30)
# The share of its angle to her that the lane gives up each second: in 20 minutes when she has no
# way on, which is longer than a swing takes, and in 2 when the tide turns her about her anchor.
_FADING = const(0.0008)
_RIDING = const(0.008)
_ANCHOR_PIVOT = const(0.4)  # lengths ahead of midships; a tug aft turns her about 0.3
_SUSPENDED_S = const(1800)  # time to swing and berth. Each metre that she runs counts as a second


class Lane:
    """It is taken to run the way that she has come over her last length."""

    def __init__(self) -> None:
        self.spare_m: float = _BAND_DECIDES  # beside her hull, however wide her band
        self._angle = 0.0  # her heading less the lane's direction
        self._heading: float | None = None
        self._suspended_s = 0.0

    def follow(self, results: Results) -> None:
        """Call it once a second."""
        ship, motion = results.ship, results.motion
        surge, sway, rot = motion.surge or 0.0, motion.sway or 0.0, motion.rot or 0.0
        speed = abs(surge)
        self._suspended_s = self._suspended_s + 1 + speed if results.lane_suspended else 0
        if self._suspended_s > _SUSPENDED_S:
            results.lane_suspended = False
        heading, before = motion.heading, self._heading
        self._heading = heading
        self.spare_m = _BAND_DECIDES
        if not ship:
            return
        length_m = ship.bow_m - ship.stern_m
        # A lane runs both ways, so half a turn brings her back into line.
        angle = self._angle + (rot if heading is None or before is None else heading - before)
        angle = (angle + pi / 2) % pi - pi / 2
        if surge:
            angle -= (angle + atan(sway / surge)) * min(speed / length_m, 1)
        turning = motion.mode == "turn"
        riding = not turning and (sway + rot * length_m * _ANCHOR_PIVOT) * rot < 0
        self._angle = angle = angle - angle * (_RIDING if riding else _FADING)
        if results.lane_m and speed < _UNDER_WAY:
            soon = angle + rot * (_TURN_AHEAD_S if turning else _SHEER_AHEAD_S)
            angle = min(max(abs(angle), abs(soon)), pi / 2)
            across_m = length_m * sin(angle) + ship.beam_m * cos(angle)
            self.spare_m = results.lane_m - across_m - 2 * results.fix_error_m
