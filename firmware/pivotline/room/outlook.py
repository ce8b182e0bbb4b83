"""The step that follows her motion, predicts it, and lays the hull along it."""

from math import sqrt

from pivotline.clock import age_ms
from pivotline.compat import const
from pivotline.manoeuvre.band import swinging
from pivotline.results import Results
from pivotline.room.path import run_on
from pivotline.room.trend import Trend

_LEAST_WAY = const(0.05)  # m/s, times the root of her length: tugs and thrusters need none
_MEAN_L = const(0.3)  # a trend is the lead over the mean of this run
_LONGEST_STEP_MS = const(3000)  # after a longer pause the trends begin again
# The roughness at which a trend is half believed: a few times what a docking log and ROT leave.
_SPIN_NOISE = const(0.0003)
_VELOCITY_NOISE = const(0.0009)

# The change that is still to come, for each unit of lead.
_MORE_SPIN = const(2.0)
_MORE_VELOCITY = const(2.9)
_SKID = const(0.3)  # outwards, for each unit of spin to come
# A swing that has lately been changing is likely to be checked: by up to this share, and by half of
# that when its square is this many times its unrest.
_CHECKED = const(0.73)
_UNREST = const(36.0)

# A changing turn covers the water of a steady one whose sway and spin are less by these.
_LAID_SWAY_BY_SPIN = const(0.39)  # of the spin to come
_LAID_SWAY_BY_SWAY = const(0.33)  # of the sway's lead, as is the next
_LAID_SPIN_BY_SWAY = const(2.25)

_SWUNG_S = const(600.0)  # how long a swing is remembered: a slow half turn
_SWING_AHEAD_S = const(120.0)
_SWING = const(0.35)  # 20 degrees, made or in prospect: 10 a minute is a swing from the start
# In waves, or with no way on, the width takes this long to grow and to shrink.
_WIDENING_S = const(3.0)
_NARROWING_S = const(10.0)


class Outlook:
    """Gives the results their `predicted`, `covered_m` and `swinging`."""

    def __init__(self, results: Results) -> None:
        self._results = results
        self._helms = [helm for option in results.options for helm in option.helms]
        self._stamp_ms = 0

    def look_ahead(self, now_ms: int) -> None:
        results = self._results
        motion, ship = results.motion, results.ship
        surge, sway, rot = motion.surge, motion.sway, motion.rot
        after_ms, self._stamp_ms = age_ms(now_ms, self._stamp_ms), now_ms
        if ship is None or surge is None or sway is None or rot is None or not motion.over_ground:
            results.predicted = results.covered_m = None
            return
        half_m = ship.length_m * 0.5
        velocity, spin = complex(surge, sway), complex(rot * half_m)
        if results.predicted is None or after_ms > _LONGEST_STEP_MS:
            self._velocity = Trend(velocity, _VELOCITY_NOISE)
            self._spin = Trend(spin, _SPIN_NOISE)
            self._swung = 0.0
            results.covered_m = None
            after_ms = 0
        seconds = after_ms * 0.001
        speed = abs(velocity) + _LEAST_WAY * sqrt(ship.length_m)
        mean_s = _MEAN_L * ship.length_m / speed
        self._spin.follow(spin, seconds, mean_s, 1.0)
        # Her skid must not be believed before the turn that causes it, or it points the wrong way.
        self._velocity.follow(velocity, seconds, mean_s, self._spin.calm)
        more_spin = _MORE_SPIN * self._spin.lead.real
        self._swung += (rot - self._swung / _SWUNG_S) * seconds
        self._lay_the_hull(surge, sway, rot, more_spin, half_m, surge / speed, seconds)
        for helm in self._helms:
            more_spin += helm(seconds, mean_s) * self._spin.calm
        self._predict(more_spin, mean_s, half_m, ship.look_ahead_s)

    def _predict(self, more_spin: float, mean_s: float, half_m: float, ahead_s: float) -> None:
        motion, spin = self._results.motion, self._spin.level.real
        unrest = _UNREST * self._spin.unrest * self._spin.calm
        checked = _CHECKED * spin * unrest / (unrest + spin * spin) if unrest else 0.0
        # The current does not turn with her, so its part of the lead is no change of hers.
        current = complex(motion.current_ahead or 0.0, motion.current_starboard or 0.0)
        turned = (spin - self._spin.lead.real) * mean_s / half_m
        lead = self._velocity.lead + current * complex(0, turned)
        more_velocity = lead * _MORE_VELOCITY - complex(0, _SKID * more_spin)
        through_water = self._velocity.level - current
        place, turn = run_on(
            through_water, more_velocity, spin, more_spin, checked, ahead_s, half_m, mean_s
        )
        place += current * ahead_s
        self._results.predicted = place.real, place.imag, turn

    def _lay_the_hull(
        self,
        surge: float,
        sway: float,
        rot: float,
        more_spin: float,
        half_m: float,
        way: float,
        seconds: float,
    ) -> None:
        """`way` is near 1 with good headway, near -1 going astern, and 0 with neither."""
        results = self._results
        swept_m, swing_m = results.worst_sweep(surge, sway, rot)
        # Her bow passed this place a little while ago, and her stern has yet to.
        lead = self._velocity.lead.imag
        sway -= way * (_LAID_SWAY_BY_SPIN * more_spin + _LAID_SWAY_BY_SWAY * lead)
        rot -= way * _LAID_SPIN_BY_SWAY * lead / half_m
        covered_m = max(swept_m, results.worst_sweep(surge, sway, rot)[0])
        share = 0.0
        if swing_m:
            swing = abs(self._swung + self._spin.level.real * _SWING_AHEAD_S / half_m)
            share = min(swing / _SWING, 1) * swinging(swept_m, swing_m, 2 * half_m)
            covered_m *= (swing_m / covered_m) ** share
        if results.covered_m:
            unsteady = max(1 - self._velocity.calm, (1 - abs(way)) ** 3)
            slow_s = unsteady * (_WIDENING_S if covered_m > results.covered_m else _NARROWING_S)
            kept = slow_s / (slow_s + seconds) if seconds else 1
            covered_m += (results.covered_m - covered_m) * kept
            share += (results.swinging - share) * kept
        results.covered_m, results.swinging = covered_m, share
