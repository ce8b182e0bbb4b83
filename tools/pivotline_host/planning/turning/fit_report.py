"""A ship's turning data from her recorded turns: the ship-file lines, and how good they are."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import degrees
from statistics import fmean

import numpy as np

from pivotline.conversions import KNOT
from pivotline_host.errors import UserError
from pivotline_host.planning.turning import doubts
from pivotline_host.planning.turning.fit_errors import FitErrors, evidence
from pivotline_host.planning.turning.fitted_constants import fit_response
from pivotline_host.planning.turning.joint_fit import JointFit, fit_model
from pivotline_host.planning.turning.manoeuvres import (
    CIRCLES_DISAGREE,
    Circle,
    Helmsman,
    NoAnswerError,
    circle_misses,
)
from pivotline_host.planning.turning.model import Evidence, as_keys
from pivotline_host.planning.turning.possible_turns import USUAL_RUDDER_DEG
from pivotline_host.planning.turning.recorded_turn import RecordedTurn

_WORST_MISFIT = 0.05  # of the range of her heading; model tests and simulations are under 0.02
_UNDETERMINED_PCT = 25
_RATE_GRACE = 1.1  # so that the model's own error does not bend constants that are sound

Lines = dict[str, float | list[float]]


@dataclass(frozen=True)
class Report:
    lines: Lines
    remarks: list[str]


def report(
    turns: Sequence[RecordedTurn],
    logged: Sequence[Circle],
    posted: Sequence[Circle],
    length_m: float,
) -> Report:
    """The circles are those measured from these logs, and those given as figures."""
    fit = fit_model(turns, posted, length_m)
    length_s = length_m / fmean(turn.speed for turn in turns)
    _refuse_misfits(fit, turns, [*posted, *logged], length_m, length_s)
    errors = FitErrors(fit, length_s)
    covered = evidence(errors, turns, posted)
    trial = min(turns, key=lambda t: (not t.steady_s, abs(abs(t.rudder_deg) - USUAL_RUDDER_DEG)))
    remarks = list(map(_how_closely, turns, fit.misfits_deg))
    remarks += _how_well(errors, covered, trial.rudder_deg)
    return Report(_constants(fit, trial, length_m) | as_keys(fit.model, covered), remarks)


def _refuse_misfits(
    fit: JointFit,
    turns: Sequence[RecordedTurn],
    circles: Sequence[Circle],
    length_m: float,
    length_s: float,
) -> None:
    share, misfit_deg, name = max(
        (misfit_deg / degrees(np.ptp(turn.swing[: turn.usable_s + 1])), misfit_deg, turn.name)
        for turn, misfit_deg in zip(turns, fit.misfits_deg, strict=True)
    )
    cure = "give only trials of one loading, each from a steady course and speed"
    if share > _WORST_MISFIT:
        raise UserError(
            f"{name}: the model misses her heading by {misfit_deg:.1f} degrees; "
            f"check the times, and {cure}"
        )
    for circle in circles:
        if max(map(abs, circle_misses(fit.model, circle, length_m, length_s))) > CIRCLES_DISAGREE:
            raise UserError(
                f"the circle with {circle.rudder_deg:g} degrees of rudder disagrees with her other "
                f"trials; check that it is in metres, and {cure}"
            )


def _how_closely(turn: RecordedTurn, misfit_deg: float) -> str:
    side = "starboard" if turn.side > 0 else "port"
    return (
        f"{turn.name}: {abs(turn.rudder_deg):g} degrees of rudder to {side}"
        f"{', then checked' if turn.was_checked else ''}; "
        f"the model's heading is within {misfit_deg:.2f} degrees (RMS)."
    )


def _how_well(errors: FitErrors, covered: Evidence, rudder_deg: float) -> list[str]:
    advance_pct, rate_pct = (
        max(error(side * rudder_deg) for side in (-1, 1))
        for error in (errors.advance_pct, errors.rate_pct)
    )
    remarks = [
        f"With {abs(rudder_deg):g} degrees of rudder her advance is {_within(advance_pct)}, "
        f"and her rate of turn is {_within(rate_pct)}."
    ]
    if max(advance_pct, rate_pct) > _UNDETERMINED_PCT:
        remarks.append("A circle with about that much rudder would settle them.")
    if covered.most_checked_deg:
        rudders = doubts.span(covered.least_checked_deg, covered.most_checked_deg)
        remarks.append(
            f"With {rudders} degrees, the time of counter-rudder is "
            f"{_within(covered.counter_error_pct)}. With other angles it is a guess."
        )
    else:
        remarks.append(doubts.NEVER_CHECKED)
    return remarks


def _within(error_pct: float) -> str:
    if error_pct <= _UNDETERMINED_PCT:
        return f"good to {error_pct:.0f}%"
    return "NOT DETERMINED" if error_pct >= 100 else f"ROUGH (to {error_pct:.0f}%)"


def _constants(fit: JointFit, trial: RecordedTurn, length_m: float) -> Lines:
    """The published three, for one of the turns, at a rate that she can really reach."""
    rudder_deg, length_s = abs(trial.rudder_deg), length_m / trial.speed
    try:
        fastest = Helmsman(fit.model.to_side(trial.side), rudder_deg, length_s).fastest_rate()
    except NoAnswerError:
        raise UserError(
            f"{trial.name}: her swing is not the rudder's doing; record a turn in calm weather"
        ) from None
    response = fit_response(trial, _RATE_GRACE * fastest / length_s)
    return {
        "trial_rudder_deg": rudder_deg,
        "trial_speed_kn": round(trial.speed / KNOT, 2),
        "steady_turn_deg_s": round(degrees(response.steady_rate), 4),
        "t1_s": round(response.slow_s, 2),
        "t2_s": round(response.quick_s, 2),
        "turn_pivot_m": round(response.pivot_m, 1),
        "turn_speed_pct": round(100 * response.speed_left),
    }
