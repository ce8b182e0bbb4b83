"""The turning constants and the turning circle that a recorded turn gives."""

from math import inf, pi

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import least_squares

from pivotline.manoeuvre.turn import Response
from pivotline_host.planning.turning.manoeuvres import Circle
from pivotline_host.planning.turning.recorded_turn import RecordedTurn, Series


def fit_response(turn: RecordedTurn, fastest_rate: float) -> Response:
    """Until her rate levels off, any steady rate fits with a T1 to match; hence `fastest_rate`."""
    # Late in a circle she has lost so much way that she no longer answers as at its start.
    end_s = turn.checked_s or min(
        turn.held_s, int(np.searchsorted(turn.swing[: turn.held_s], pi / 2))
    )
    rudder_s = turn.held_s if turn.checked_s else inf
    swing = turn.swing[: end_s + 1]

    def misses(guess: Series) -> Series:
        response = Response(guess[0], guess[1], guess[2], turn.speed)
        return np.array([response.checked(t, rudder_s)[1] - seen for t, seen in enumerate(swing)])

    first = [0.9 * fastest_rate, min(end_s / 4, 500) + 0.2, min(end_s / 40, 50)]
    bounds = [0, 0.1, 0], [fastest_rate, 1000, 1000]
    steady_rate, t1_s, t2_s = least_squares(misses, first, bounds=bounds, x_scale=first).x.tolist()
    slowing = np.log(np.maximum(turn.surge[: end_s + 1] / turn.speed, 0.05))
    right_angles = np.minimum(abs(swing), pi) / (pi / 2)
    speed_left = np.exp(slowing @ right_angles / (right_angles @ right_angles))
    return Response(
        steady_rate,
        t1_s,
        t2_s,
        turn.speed,
        max(_pivot_m(turn, end_s), 0),
        float(np.clip(speed_left, 0.1, 1)),
    )


def _pivot_m(turn: RecordedTurn, end_s: int) -> float:
    """How far she slipped outwards for each radian that she turned."""
    # Sideslip lags the swing. Short of a whole alteration, the later part shows it best.
    first, last = (0, turn.steady_s) if turn.steady_s else (end_s // 2, end_s)
    slip_m = -np.sum(turn.sway[first:last] + turn.sway[first + 1 : last + 1]) / 2
    return float(slip_m / (turn.swing[last] - turn.swing[first]))


def measure_circle(turn: RecordedTurn) -> Circle | None:
    """None if the rudder was not held through a right angle."""
    swing, surge, sway = (
        series[: turn.held_s + 1] for series in (turn.swing, turn.surge, turn.sway)
    )
    if swing[-1] < pi / 2:
        return None
    path = cumulative_trapezoid((surge + 1j * sway) * np.exp(1j * swing), initial=0)
    rising = np.maximum.accumulate(swing)
    quarter, half = np.interp([pi / 2, pi], rising, path)
    steady_m = None
    if swing[-1] > 1.9 * pi:
        last_quarter = rising > rising[-1] - pi / 2
        run_m = np.sum(abs(np.diff(path[last_quarter])))
        steady_m = float(2 * run_m / np.ptp(rising[last_quarter]))
    tactical_m = float(half.imag) if swing[-1] >= pi else None
    return Circle(turn.rudder_deg, quarter.real, quarter.imag, tactical_m, steady_m)
