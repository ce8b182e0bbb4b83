"""The pivot to show: divided out last, with its error, and withheld where it would mislead."""

from math import sqrt

from pivotline.compat import TYPE_CHECKING, const
from pivotline.manoeuvre.pivot import pivot_from_sway
from pivotline.sensors.budget.terms import TERMS, total
from pivotline.sensors.filters.speeds import Speeds
from pivotline.sensors.filters.turning import Turning
from pivotline.sensors.motion import Motion

if TYPE_CHECKING:
    from collections.abc import Callable

_WIDTH = const(2.15)  # standard deviations; over 1.96, since the errors' tails are not normal
# She is turning if that moves her ends at 0.2 kn, twice a log's step; or, however short she is,
# at about 4 degrees a minute.
_SLOWEST_ENDS = const(0.11)
_SLOWEST = const(1.1e-3)
# The widest error shown from noise, waves and disagreement, as a share of her length or of the
# distance to a pivot further off. With the allowances it may be the whole of that.
_VAGUEST = const(0.7)
_VAGUEST_SLOW = const(0.25)  # in a gentle swing nobody is waiting for the figure
_GENTLE = const(2.6e-3)  # 9 degrees a minute
_KEEP = const(1.3)  # a pivot that is showing may be this much worse, so that it does not blink
_SETTLED_MS = const(10000)


class Pivot:
    def __init__(self, length_m: float) -> None:
        self._length_m = length_m
        self._settled_m = 0.02 * length_m
        self._slowest = min(_SLOWEST, 2 * _SLOWEST_ENDS / length_m)
        self._anchor_m = 0.0
        self._steady_ms = 0

    def update(
        self,
        motion: Motion,
        budget: "Callable[[bool], tuple[Speeds, list[float]]]",
        turning: Turning,
        yawing: bool,
        after_ms: int,
    ) -> None:
        """`budget` gives the filter and the allowances: through the water, or over the ground."""
        shown, shown_ground = motion.pivot_m is not None, motion.pivot_ground_m is not None
        motion.pivot_m = motion.pivot_err_m = motion.pivot_ref = motion.pivot_ground_m = None
        motion.pivot_settled = False
        rot = motion.rot
        if motion.pivot_reason or rot is None or motion.sway is None:
            return
        if abs(rot) * (_KEEP if shown else 1) < self._slowest:
            motion.pivot_reason = "NOT TURNING"
            return
        if yawing:
            motion.pivot_reason = "ONLY YAWING"
            return

        found, water = None, motion.water_sway is not None
        if motion.water_sway is not None:
            found = self._find(motion, motion.water_sway, budget(True), turning, shown)
        if found and motion.over_ground:
            motion.pivot_ground_m = pivot_from_sway(motion.sway, 0.0, rot)
        elif motion.over_ground:
            largest = motion.largest_error
            over_ground = self._find(motion, motion.sway, budget(False), turning, shown_ground)
            motion.pivot_ground_m = over_ground[0] if over_ground else None
            if water:
                motion.largest_error = largest
            else:
                found = over_ground
        if not found:
            motion.pivot_reason = "TOO UNCERTAIN"
            return
        pivot_m, error_m = found
        motion.pivot_m, motion.pivot_err_m = found
        motion.pivot_ref = "water" if water else "ground"
        if shown and abs(pivot_m - self._anchor_m) < self._settled_m + 0.7 * error_m:
            self._steady_ms = min(self._steady_ms + after_ms, _SETTLED_MS)
            motion.pivot_settled = self._steady_ms == _SETTLED_MS
        else:
            self._anchor_m, self._steady_ms = pivot_m, 0

    def _find(
        self,
        motion: Motion,
        sway: float,
        made_from: "tuple[Speeds, list[float]]",
        turning: Turning,
        shown: bool,
    ) -> tuple[float, float] | None:
        (frame, allowances), rot = made_from, motion.rot or 0.0
        pivot_m = pivot_from_sway(sway, 0.0, rot) or 0.0
        # The rate's error tells by the pivot's lever, and by the transducer's.
        lever_m = pivot_m - frame.quiet_m
        levers = lever_m * lever_m
        if frame.source is not None and (x_m := frame.source.x_m):
            levers += 0.3 * x_m * x_m
        spread = turning.spread()
        terms = allowances + [_WIDTH * sqrt(frame.variance + turning.variance * levers)]
        if spread:
            terms[-2] = abs(terms[-2]) + spread * sqrt(levers)
        motion.largest_error = TERMS[terms.index(max(terms, key=abs))]
        rate = abs(rot)
        error_m = total(terms) / rate
        if spread:  # the true rate may be that much less
            error_m *= rate / max(rate - spread, 0.1 * rate)
        scale_m = max(self._length_m, abs(pivot_m)) * (_KEEP if shown else 1)
        # A steady allowance leaves a steady figure, which is still worth showing with its bar.
        unsteady_m = total(terms[-3:]) / rate
        steady = unsteady_m < scale_m * (_VAGUEST if rate > _GENTLE else _VAGUEST_SLOW)
        return (pivot_m, error_m) if steady and error_m < scale_m else None
