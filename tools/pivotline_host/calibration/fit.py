"""Fits the log's lateral speeds to the reference.

A lateral speed is `sign * average(speed across at the antenna + rate of turn * station)`, plus a
share of the speed ahead for a skewed transducer, plus a steady current on water track. Given the
lag and the sign that is linear, so only the lag is searched for.
"""

from dataclasses import dataclass
from math import degrees, hypot

import numpy as np
from scipy.linalg import block_diag
from scipy.ndimage import gaussian_filter1d
from scipy.optimize import least_squares, minimize_scalar

from pivotline.conversions import KNOT
from pivotline_host.calibration.reference import TIMING_DOUBT_S, TURN_MORE, Mask, Reference, is_tame
from pivotline_host.calibration.series import NO_LOG, Estimate, Floats, Series, Unusable

_LAGS_S = np.arange(-4.0, 37.0)
_GNSS_LAGS_S = (-1.0, 5.0, 10.0)  # the samples used must suit any of these
_SMOOTHING_S = 6.0
_SMOOTHING_ROLLS = 0.6  # of her period, which leaves a thousandth of the rolling
_BLOCKS = 12
_STUDENT_95 = 2.201  # for one degree of freedom fewer than the blocks
_SCALE_DOUBT = 0.01  # no fit can tell an error in the log's scale from one in its station
_WORST_LAG_ERROR_S = 3.0
_WORST_MISFIT = 0.3 * KNOT
# About a fixed pivot either sign fits one lateral speed, and noise must not choose between them.
_NOISE_MISFIT = 0.02 * KNOT
_CLEARLY_BETTER = 2.0  # times smaller a sum of squares


class Vague(Unusable):
    """Nothing is wrong with the log, but its lag does not show."""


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
        interval_s = max(0.05, float(np.median(np.diff(self.t))))
        self._width = max(_SMOOTHING_S, _SMOOTHING_ROLLS * reference.roll_period_s) / interval_s
        self._taper = np.ones(len(self.t))
        if reference.roll_period_s:
            # A roll that is cut short at an end or a gap would not be smoothed away.
            broken = np.diff(self.t, prepend=-np.inf, append=np.inf) > reference.roll_period_s / 2
            ends = self.t[broken[:-1] | broken[1:]]
            clear_s = abs(self.t[:, None] - ends).min(axis=1)
            self._taper = (
                np.sin(np.pi / 2 * np.minimum(clear_s / reference.roll_period_s / 2, 1)) ** 2
            )

    def _smooth(self, rows: Floats) -> Floats:
        # Both sides alike. Otherwise a long average would win just by smoothing the reference.
        smooth: Floats = gaussian_filter1d(rows * self._taper, self._width, axis=-1)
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
        """95% half-widths of the lag and the coefficients."""
        coefficients, residuals = self.solve(lag_s, sign)
        later, earlier = self._system(lag_s + 0.5, sign), self._system(lag_s - 0.5, sign)
        by_lag = (later[0] - earlier[0]) @ coefficients - (later[1] - earlier[1])
        slopes = np.column_stack((by_lag.T.ravel(), self.terms(lag_s)))
        errors = self.jackknife(slopes, residuals.T.ravel())
        return float(errors[0]), errors[1:].reshape(len(self._speeds), -1).T

    def jackknife(self, slopes: Floats, residuals: Floats) -> Floats:
        """95% half-widths, from a row of `slopes` for each sample of each speed in turn.

        Residuals are correlated for tens of seconds, so the usual formula would claim far too
        much. This leaves out one whole stretch at a time, and sees what moves.
        """
        blocks = np.tile(np.arange(len(self.t)) * _BLOCKS // len(self.t), len(self._speeds))
        moves = [
            np.linalg.lstsq(slopes[blocks != b], residuals[blocks != b], rcond=None)[0]
            for b in range(_BLOCKS)
        ]
        errors: Floats = _STUDENT_95 * np.sqrt(_BLOCKS - 1) * np.std(moves, axis=0)
        return errors

    def terms(self, lag_s: float) -> Floats:
        """A row for each sample of each speed in turn, and a column for each coefficient."""
        terms: Floats = block_diag(*[self._system(lag_s, 1)[0]] * len(self._speeds))
        return terms


def receiver_lag(series: Series, rough: Calibration) -> Estimate:
    """The receiver's lag, against a log with a stern field.

    The difference of the log's two speeds times it by the gyro, and so it can time the receiver.
    One speed could not: it would fit as well with both lags wrong.
    """
    assert series.stern is not None
    speeds, sign = np.array([series.lateral, series.stern]), -1 if rough.reversed else 1
    used = is_tame(series.lateral) & is_tame(series.stern)
    for gnss_lag_s in _GNSS_LAGS_S:
        used &= Reference(series, gnss_lag_s).covers(series.log_t, rough.lag_s.value)

    def problem(gnss_lag_s: float) -> _Problem:
        return _Problem(series, Reference(series, gnss_lag_s), speeds, used)

    def left_over(lags_s: Floats) -> Floats:
        return problem(lags_s[0]).solve(lags_s[1], sign)[1].T.ravel()

    def slopes(lags_s: Floats) -> Floats:
        # Across a whole second, so that the noise of single samples does not count.
        steps = np.eye(2) / 2
        return np.column_stack([left_over(lags_s + s) - left_over(lags_s - s) for s in steps])

    start = [0.0, rough.lag_s.value]
    best = least_squares(left_over, start, slopes, ftol=1e-4, xtol=1e-3, max_nfev=10)
    fitted = problem(best.x[0])
    error = fitted.jackknife(np.column_stack((best.jac, fitted.terms(best.x[1]))), best.fun)[0]
    return Estimate(float(best.x[0]), hypot(error, TIMING_DOUBT_S))


def calibrate(
    series: Series, gnss_lag_s: float = 0.0, *, strict: bool = True, sign: int = 0
) -> Calibration:
    """The log's figures, if the receiver is late by `gnss_lag_s`.

    With `strict` off, poor ones are not refused. A `sign` of 1 or -1 is taken as known.
    """
    if not len(series.log_t):
        raise Unusable(NO_LOG)
    gnss = bool(len(series.gnss_t))
    if series.stern is None:
        if not gnss:
            raise Vague(
                "it has neither GNSS course and speed (RMC or VTG) nor the log's stern field, so"
                " there is nothing to compare the log with; record the GNSS too"
            )
        speeds = np.array([series.lateral])
    else:
        speeds = np.array(
            [series.lateral, series.stern] if gnss else [series.lateral - series.stern]
        )
    reference = Reference(series, gnss_lag_s)
    tame = np.all([is_tame(row) for row in speeds], axis=0)

    # Which samples have an unbroken average behind them depends on the lag, so go round twice.
    rough = _Problem(series, reference, speeds, tame & reference.covers(series.log_t, 0))
    sign = sign or (_find_sign(series, reference, rough) if gnss else 1)
    used = tame & reference.covers(series.log_t, rough.best_lag(sign)[0])
    problem = _Problem(series, reference, speeds, used)
    lag_s, mean_square = problem.best_lag(sign)
    if strict and mean_square > _WORST_MISFIT**2:
        raise Unusable(
            f"its log and gyro or GNSS disagree by {mean_square**0.5 / KNOT:.1f} kn whatever the"
            " lag and station; check the instruments, and record on bottom track in calm water"
        )
    coefficients = problem.solve(lag_s, sign)[0]
    lag_error, errors = problem.errors(lag_s, sign)
    if strict and not _LAGS_S[0] < lag_s < _LAGS_S[-1]:
        raise Unusable("no lag from 0 to 35 s fits its log; check the recording's time stamps")
    if strict and lag_error + TIMING_DOUBT_S > _WORST_LAG_ERROR_S:
        raise Vague(f"it holds too little turning to fix the lag within 3 s; {TURN_MORE}")
    speed = float(np.mean(abs(reference.averaged(problem.t, lag_s)[0])))
    stations = [
        Estimate(float(value), hypot(error, speed * TIMING_DOUBT_S, value * _SCALE_DOUBT))
        for value, error in zip(coefficients[0], errors[0], strict=True)
    ]
    return Calibration(
        lag_s=Estimate(lag_s, lag_error + TIMING_DOUBT_S),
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
    normal, inverted = (problem.best_lag(sign)[1] + _NOISE_MISFIT**2 for sign in (1, -1))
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
