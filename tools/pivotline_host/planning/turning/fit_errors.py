"""How well a joint fit is determined: its figures' 95% errors, and what its trials covered."""

from collections.abc import Callable, Sequence
from math import degrees, hypot, inf, log, pi, radians

import numpy as np

from pivotline_host.planning.turning.doubts import BEYOND_THE_SWING
from pivotline_host.planning.turning.joint_fit import JointFit
from pivotline_host.planning.turning.manoeuvres import Circle, Helmsman, NoAnswerError
from pivotline_host.planning.turning.model import HIGHEST, LOWEST, Evidence, Model
from pivotline_host.planning.turning.recorded_turn import RecordedTurn

# One standard deviation that more logs would not shrink, since no ship is quite this model.
# `pivotline_dev.trials.turning_data` counts how often the errors then hold the truth.
_COUNTER_FLOOR, _CIRCLE_FLOOR = 0.05, 0.025
_STRAY_RUDDER = radians(0.5)  # whatever else turns her; it tells most if she is hard to check
_NUDGE = 0.1  # of a deviation, to find a slope
_SMALLEST_TURN_DEG = 20  # of those for which the counter-rudder's error is worked
_MOST_ERROR_PCT = 999


class FitErrors:
    """`length_s` is the time that she took to run her length in the trials."""

    def __init__(self, fit: JointFit, length_s: float) -> None:
        self._model, self._length_s = fit.model, length_s
        self._nudged = [
            Model(*np.clip(fit.model + _NUDGE * deviation, LOWEST, HIGHEST).tolist())
            for deviation in fit.deviations
        ]
        self._nudged.append(fit.model._replace(neutral=fit.model.neutral + _NUDGE * _STRAY_RUDDER))

    def counter_pct(self, rudder_deg: float, angle: float) -> float:
        """Of the time for which counter-rudder is held, in a turn of `angle`."""
        try:
            held = self._helmsman(self._model, rudder_deg).alteration(angle).held
        except NoAnswerError:
            return inf
        return self._error_pct(
            lambda h: h.checked_after(held).countered, rudder_deg, _COUNTER_FLOOR
        )

    def advance_pct(self, rudder_deg: float) -> float:
        return self._error_pct(lambda h: h.circle()[-1].place.real, rudder_deg, _CIRCLE_FLOOR)

    def rate_pct(self, rudder_deg: float) -> float:
        return self._error_pct(Helmsman.fastest_rate, rudder_deg, _CIRCLE_FLOOR)

    def _helmsman(self, model: Model, rudder_deg: float) -> Helmsman:
        """`rudder_deg` is negative to port."""
        return Helmsman(model.to_side(1 if rudder_deg > 0 else -1), abs(rudder_deg), self._length_s)

    def _error_pct(
        self, figure: Callable[[Helmsman], float], rudder_deg: float, floor: float
    ) -> float:
        try:
            best, *others = (
                figure(self._helmsman(model, rudder_deg)) for model in (self._model, *self._nudged)
            )
        except NoAnswerError:
            return inf
        return 200 * hypot(floor, *(log(other / best) / _NUDGE for other in others))


def evidence(
    errors: FitErrors, turns: Sequence[RecordedTurn], circles: Sequence[Circle]
) -> Evidence:
    swings = [float(np.max(abs(turn.swing[: turn.usable_s + 1]))) for turn in turns]
    swing = max(*swings, pi / 2 if circles else 0)
    checked = sorted({abs(turn.rudder_deg) for turn in turns if turn.was_checked})
    if not checked:
        return Evidence(0, 0, 0, round(degrees(swing)))
    # The error is greatest at a corner of what is covered. Past a right angle her swing is steady.
    error_pct = max(
        errors.counter_pct(side * rudder_deg, angle)
        for side in (-1, 1)
        for rudder_deg in {checked[0], checked[-1]}
        for angle in (radians(_SMALLEST_TURN_DEG), min(BEYOND_THE_SWING * swing, pi / 2))
    )
    error_pct = round(min(error_pct, _MOST_ERROR_PCT))
    return Evidence(checked[0], checked[-1], error_pct, round(degrees(swing)))
