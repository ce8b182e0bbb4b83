"""Splits the ship's set into current, leeway and a remainder."""

from math import atan2, sqrt

from pivotline.compat import TYPE_CHECKING
from pivotline.conversions import DEGREE, KNOT
from pivotline.manoeuvre.drift import leeway_factor, leeway_speed
from pivotline.options.forces.wind import wind_from

if TYPE_CHECKING:
    from pivotline.options.forces.sentences import ForceReadings
    from pivotline.sensors.motion import Motion
    from pivotline.settings.ship import Ship

    Velocity = tuple[float, float]

_STEERAGE = KNOT
_WIDEST_LEEWAY = 0.58  # 30 degrees: beyond it the published K gives a set that no ship makes
SLIGHT = 0.15 * KNOT  # a set that a log cannot tell from none


def size(velocity: "Velocity") -> float:
    return sqrt(velocity[0] * velocity[0] + velocity[1] * velocity[1])


class Drift:
    """Each part is a velocity (ahead, to starboard) in m/s, or None for want of its inputs."""

    def __init__(self) -> None:
        self.total: Velocity | None = None
        self.current: Velocity | None = None
        self.leeway: Velocity | None = None
        self.rest: Velocity | None = None  # holds the wind's share too while `leeway` is None
        self.cause = ""  # "CURRENT", "WIND", "TURN", "OTHER", "NONE", or "" when it cannot be told
        self.overstated = False  # she makes under half the estimated leeway
        self.current_kn: float | None = None
        self.current_set_deg: float | None = None
        self.leeway_deg: float | None = None  # positive to starboard

    def update(self, readings: "ForceReadings", motion: "Motion", ship: "Ship") -> None:
        self.total = self.current = self.leeway = self.rest = None
        self.current_kn = self.current_set_deg = self.leeway_deg = None
        self.overstated = False
        surge = motion.water_surge
        ahead, starboard = motion.current_ahead, motion.current_starboard
        if ahead is not None and starboard is not None:
            self.current = ahead, starboard
            self.current_kn = size(self.current) / KNOT
            if motion.heading is not None and self.current_kn >= 0.05:
                self.current_set_deg = (motion.heading + atan2(starboard, ahead)) / DEGREE % 360
        if surge is not None:
            self._find_leeway(readings, motion, surge, ship)
            if motion.over_ground and motion.surge is not None and motion.sway is not None:
                self.total = motion.surge - surge, motion.sway
        self.cause = self._split(motion.mode == "turn")

    def _find_leeway(
        self, readings: "ForceReadings", motion: "Motion", surge: float, ship: "Ship"
    ) -> None:
        # With no way on the leeway formula gives K times the wind, so an observed ratio is a K.
        factor = ship.wind_drift_ratio
        stopped = abs(surge) < _STEERAGE
        wind = wind_from(readings, motion, stopped)
        if not wind:
            return
        if stopped:
            if factor and 3 <= size(wind) <= 15:
                self.leeway = -factor * wind[0], -factor * wind[1]
            return
        if not factor and ship.block_coefficient and ship.draught_m and ship.windage_m2:
            factor = leeway_factor(
                ship.block_coefficient, ship.length_m, ship.draught_m, ship.windage_m2
            )
        if factor and factor > 0 and surge > 0:
            speed = leeway_speed(factor, surge, wind[0], wind[1])
            if ship.wind_drift_ratio or abs(speed) <= _WIDEST_LEEWAY * surge:
                self.leeway = 0.0, speed
                self.leeway_deg = atan2(speed, surge) / DEGREE

    def _split(self, turning: bool) -> str:
        total, current = self.total, self.current
        if not (total and current):
            return ""
        ahead, starboard = total[0] - current[0], total[1] - current[1]
        leeway = self.leeway or (0.0, 0.0)
        self.rest = ahead - leeway[0], starboard - leeway[1]
        # Leeway is only an estimate: the wind is blamed for no more of it than she really makes.
        by_wind = size(leeway)
        if by_wind:
            share = max(0, min(1, (ahead * leeway[0] + starboard * leeway[1]) / by_wind / by_wind))
            self.overstated = share < 0.5 and by_wind > 2 * SLIGHT
            by_wind *= share
            ahead, starboard = ahead - share * leeway[0], starboard - share * leeway[1]
        by_current = size(current)
        largest = max(by_current, by_wind, size((ahead, starboard)))
        if largest < SLIGHT:
            return "NONE"
        if largest == by_current:
            return "CURRENT"
        if largest == by_wind:
            return "WIND"
        return "TURN" if turning else "OTHER"
