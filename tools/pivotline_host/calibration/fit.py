"""Fits the log's lateral speeds to the reference.

A lateral speed is `sign * average(speed across at the antenna + rate of turn * station)`, plus a
share of the speed ahead for a skewed transducer, plus a steady current on water track. Given the
lag and the sign that is linear, so only the lag is searched for.
"""

from dataclasses import dataclass
from math import degrees, hypot
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag
from scipy.ndimage import gaussian_filter1d
from scipy.optimize import minimize_scalar

from pivotline.conversions import KNOT
from pivotline_host.calibration.reference import TURN_MORE, Mask, Reference, is_tame
from pivotline_host.calibration.series import Floats, Series, Unusable

_LAGS_S = np.arange(-4.0, 37.0)
_SMOOTHING_S = 6.0
_BLOCKS = 12
_STUDENT_95 = 2.201  # for one degree of freedom fewer than the blocks
# The gyro and the receiver are not stamped at quite the same instant, and no fit can see that.
_TIMING_DOUBT_S = 0.25
_SCALE_DOUBT = 0.01  # nor can it tell an error in the log's scale from one in its station
_WORST_LAG_ERROR_S = 3.0
_WORST_MISFIT = 0.3 * KNOT
_CLEARLY_BETTER = 2.0  # times smaller a sum of squares


class Estimate(NamedTuple):
    value: float
    error: float  # the 95% half-width


@dataclass(frozen=True)
class Calibration:
    lag_s: Estimate
    reversed: bool
    # Forward of the antenna. Without GNSS there is only `spacing_m`, from the stern station.
    station_m: Estimate | None
    stern_station_m: Estimate | None
    spacing_m: Estimate | None
    skew_deg: Estimate | None
    at_transducer: bool
    over_ground: bool
    samples: int
    start_s: float
    end_s: float
    misfit_kn: float


class _Problem:
    """The least-squares problem on some of the log's samples."""

    def __init__(self, series: Series, reference: Reference, speeds: Floats, used: Mask) -> None:
        if used.sum() < 3 * _BLOCKS:
            raise Unusable(f"it has only {used.sum()} usable log speeds in turns; {TURN_MORE}")
        self.t, self._speeds = series.log_t[used], speeds[:, used]
        self._reference = reference
        self._gnss = bool(len(series.gnss_t))
        # Rows of `Reference.averaged` that get a coefficient: the station's comes first.
        self._terms = [2] if not self._gnss else [2, 0] if series.over_ground else [2, 0, 3, 4]
        self._width = _SMOOTHING_S / max(0.05, float(np.median(np.diff(self.t))))

    def _smooth(self, rows: Floats) -> Floats:
        # Both sides alike. Otherwise a long average would win just by smoothing the reference.
        smooth: Floats = gaussian_filter1d(rows, self._width, axis=-1)
        return smooth

    def _system(self, lag_s: float, sign: int) -> tuple[Floats, Floats]:
        averaged = self._reference.averaged(self.t, lag_s)
        terms = self._smooth(averaged[self._terms]).T
        return terms, self._smooth(sign * self._speeds - averaged[1]).T

    def solve(self, lag_s: float, sign: int) -> tuple[Floats, Floats]:
        """The coefficients and the residuals, with a column for each of the log's speeds."""
        terms, observed = self._system(lag_s, sign)
        coefficients = np.linalg.lstsq(terms, observed, rcond=None)[0].astype(float)
        return coefficients, observed - terms @ coefficients

    def best_lag(self, sign: int) -> tuple[float, float]:
        """The lag, and the mean square left over."""

        def left_over(lag_s: float) -> float:
            return float(np.mean(self.solve(lag_s, sign)[1] ** 2))

        coarse = min(_LAGS_S, key=left_over)
        best = minimize_scalar(left_over, bounds=(coarse - 1, coarse + 1), options={"xatol": 0.01})
        return float(best.x), float(best.fun)

    def errors(self, lag_s: float, sign: int) -> tuple[float, Floats]:
        """95% half-widths of the lag and the coefficients.

        Residuals are correlated for tens of seconds, so the usual formula would claim far too
        much. This is a jackknife: it leaves out one whole stretch at a time, and sees what moves.
        """
        coefficients, residuals = self.solve(lag_s, sign)
        later, earlier = self._system(lag_s + 0.5, sign), self._system(lag_s - 0.5, sign)
        by_lag = (later[0] - earlier[0]) @ coefficients - (later[1] - earlier[1])
        terms = self._system(lag_s, sign)[0]
        speeds = len(self._speeds)
        slopes = np.column_stack((by_lag.T.ravel(), block_diag(*[terms] * speeds)))
        blocks = np.tile(np.arange(len(self.t)) * _BLOCKS // len(self.t), speeds)
        moves = [
            np.linalg.lstsq(slopes[blocks != b], residuals.T.ravel()[blocks != b], rcond=None)[0]
            for b in range(_BLOCKS)
        ]
        errors = _STUDENT_95 * np.sqrt(_BLOCKS - 1) * np.std(moves, axis=0)
        return float(errors[0]), errors[1:].reshape(speeds, -1).T


def calibrate(series: Series) -> Calibration:
    gnss = bool(len(series.gnss_t))
    if series.stern is None:
        if not gnss:
            raise Unusable(
                "it has neither GNSS course and speed (RMC or VTG) nor the log's stern field, so"
                " there is nothing to compare the log with; record the GNSS too"
            )
        speeds = np.array([series.lateral])
    else:
        speeds = np.array(
            [series.lateral, series.stern] if gnss else [series.lateral - series.stern]
        )
    reference = Reference(series)
    tame = np.all([is_tame(row) for row in speeds], axis=0)

    # Which samples have an unbroken average behind them depends on the lag, so go round twice.
    rough = _Problem(series, reference, speeds, tame & reference.covers(series.log_t, 0))
    sign = _find_sign(series, reference, rough) if gnss else 1
    used = tame & reference.covers(series.log_t, rough.best_lag(sign)[0])
    problem = _Problem(series, reference, speeds, used)
    lag_s, mean_square = problem.best_lag(sign)
    if mean_square > _WORST_MISFIT**2:
        raise Unusable(
            f"its log and gyro or GNSS disagree by {mean_square**0.5 / KNOT:.1f} kn whatever the"
            " lag and station; check the instruments, and record on bottom track in calm water"
        )
    coefficients = problem.solve(lag_s, sign)[0]
    lag_error, errors = problem.errors(lag_s, sign)
    if not _LAGS_S[0] < lag_s < _LAGS_S[-1]:
        raise Unusable("no lag from 0 to 35 s fits its log; check the recording's time stamps")
    if lag_error + _TIMING_DOUBT_S > _WORST_LAG_ERROR_S:
        raise Unusable(f"it holds too little turning to fix the lag within 3 s; {TURN_MORE}")
    speed = float(np.mean(abs(reference.averaged(problem.t, lag_s)[0])))
    stations = [
        Estimate(float(value), hypot(error, speed * _TIMING_DOUBT_S, value * _SCALE_DOUBT))
        for value, error in zip(coefficients[0], errors[0], strict=True)
    ]
    return Calibration(
        lag_s=Estimate(lag_s, lag_error + _TIMING_DOUBT_S),
        reversed=sign < 0 if gnss else stations[0].value < 0,
        station_m=stations[0] if gnss else None,
        stern_station_m=stations[1] if len(stations) > 1 else None,
        spacing_m=None if gnss else Estimate(abs(stations[0].value), stations[0].error),
        skew_deg=Estimate(degrees(coefficients[1, 0]), degrees(errors[1, 0])) if gnss else None,
        at_transducer=series.at_transducer,
        over_ground=series.over_ground,
        samples=len(problem.t),
        start_s=float(problem.t[0]),
        end_s=float(problem.t[-1]),
        misfit_kn=mean_square**0.5 / KNOT,
    )


def _find_sign(series: Series, reference: Reference, problem: _Problem) -> int:
    """By the speed ahead where she has way on, and by the lateral speeds' fit as well."""
    normal, inverted = problem.best_lag(1)[1], problem.best_lag(-1)[1]
    across = int(inverted > _CLEARLY_BETTER * normal) - int(normal > _CLEARLY_BETTER * inverted)
    made_good = reference.averaged(series.log_t, 0)[0]
    moving = reference.covers(series.log_t, 0) & (abs(made_good) > KNOT)
    # A current alone carries her over the ground, but gives no speed through the water.
    moving &= abs(series.ahead) > 0.6 * abs(made_good)
    agreeing = np.sign(series.ahead * made_good)[moving]
    ahead = round(0.7 * float(agreeing.mean())) if len(agreeing) >= _BLOCKS else 0
    if ahead * across < 0:
        wrong, right = ("lateral speeds", "speed ahead")[::ahead]
        raise Unusable(
            f"its log has the wrong sign for the {wrong} but not the {right}, which log_reversed"
            " cannot mend; correct it in the log's own settings"
        )
    if not (ahead or across):
        raise Unusable(f"either sign fits its log; {TURN_MORE}")
    return ahead or across
