"""Finds one instrument's alignment and lag from the gyro alone, by how a hull must move.

The drift that it reports on a steady course, less current and leeway, is its alignment. Its lag
shows in how its lateral speed follows the beginning and the end of a turn.
"""

from collections.abc import Mapping
from math import atan, degrees, hypot
from typing import NamedTuple

import numpy as np
from scipy.fft import dct
from scipy.ndimage import convolve1d, gaussian_filter1d, minimum_filter1d, uniform_filter1d

from pivotline.conversions import KNOT
from pivotline_host.calibration import weather
from pivotline_host.calibration.hull import Hull, Term
from pivotline_host.calibration.reference import (
    TIMING_DOUBT_S,
    antenna_speeds,
    busiest_span,
    is_heard,
    is_tame,
)
from pivotline_host.calibration.regression import Equation, Solution, regress
from pivotline_host.calibration.series import Estimate, Floats, Series

_LEAST_SPEED = 2 * KNOT  # below this she is moved by tugs and thrusters, and not as a hull
_FEWEST_SECONDS = 90
_TAPER_S = 15
_SPEED_SMOOTHING_S = 8.0
_SHORTEST_PERIOD_S = 14
_FEWEST_FREQUENCIES = 24
_ABOVE_NOISE = 10  # times the power of the gyro's noise, for a frequency to be of use
_PASSES = 6
_LAG_SPREAD_S = 10.0
_SETTLED_S = 0.1
_DEVIATIONS_95 = 2.4  # more than 1.96, because the noise is itself estimated
_PROPELLER_DRIFT_DEG = 0.35  # 95%; a single screw holds her at a small angle on a steady course
# What the hull's terms miss: set for 95% on 200 ships other than those of the trial.
_STRAINED_DRIFT_DEG = 2.0
_QUICK_SWAY_S = 0.4


class Alone(NamedTuple):
    drift_deg: Estimate  # what it reports when there is none, positive to starboard
    lag_s: Estimate | None


def receiver_alone(series: Series, length_m: float, lag_s: float | None = None) -> Alone | None:
    """None if she has too little headway. Give `lag_s` if it is known."""
    return _Fit(series, length_m, is_log=False).run(lag_s)


def log_alone(series: Series, length_m: float, lag_s: float | None = None) -> Alone | None:
    """Likewise, for a log whose signs are the right way round."""
    return _Fit(series, length_m, is_log=True).run(lag_s)


class _Fit:
    def __init__(self, series: Series, length_m: float, *, is_log: bool) -> None:
        self._series, self._length_m, self._is_log = series, length_m, is_log
        start, end = busiest_span(series)
        self._t = np.arange(max(start, series.heading_t[0]), end)
        self._heading = np.interp(self._t, series.heading_t, series.heading)
        steps = abs(np.diff(series.heading))
        self._heading_step = float(min(steps[steps > 1e-6], default=0))

    def run(self, known_lag_s: float | None) -> Alone | None:
        if len(self._t) < _FEWEST_SECONDS:
            return None
        lag_s, step_s = known_lag_s or 0.0, 0.0
        solution = Solution({}, {})
        for _ in range(_PASSES):
            if not (better := self._pass(lag_s, solution.values, free_lag=known_lag_s is None)):
                return None
            solution, strain = better
            step_s = solution.values.get("lag", 0.0)
            lag_s += step_s
        # A gyro that is sent in whole degrees may be out by half of one for a whole leg.
        drift = Estimate(
            degrees(atan(solution.values["drift"])),
            hypot(
                degrees(_DEVIATIONS_95 * solution.deviations["drift"]),
                degrees(self._heading_step / 2),
                _PROPELLER_DRIFT_DEG,
                _STRAINED_DRIFT_DEG * strain,
            ),
        )
        if known_lag_s is not None or abs(step_s) > _SETTLED_S:
            return Alone(drift, None)
        lag_error = hypot(
            _DEVIATIONS_95 * solution.deviations["lag"], TIMING_DOUBT_S, _QUICK_SWAY_S
        )
        return Alone(drift, Estimate(lag_s, lag_error))

    def _pass(
        self, lag_s: float, found: Mapping[str, float], *, free_lag: bool
    ) -> tuple[Solution, float] | None:
        """One linear fit about the last, and the hull's strain. Its "lag" is to add to `lag_s`."""
        t, heading = self._t, self._heading
        sampled_t, ahead, across = self._speeds(lag_s)
        if len(sampled_t) < _FEWEST_FREQUENCIES:
            return None
        ahead, across = np.interp(t, sampled_t, ahead), np.interp(t, sampled_t, across)
        set_ahead, set_across = weather.current(heading, found)
        if self._is_log and not self._series.over_ground:
            set_ahead, set_across = {}, {}
        speed = gaussian_filter1d(ahead - _total(set_ahead, found), _SPEED_SMOOTHING_S)
        usable = is_heard(t, sampled_t) & is_heard(t, self._series.heading_t)
        usable &= np.minimum(speed, ahead) > _LEAST_SPEED
        inner = minimum_filter1d(usable, 2 * _TAPER_S + 1, mode="constant")
        if inner.sum() < _FEWEST_SECONDS:
            return None
        taper = np.convolve(inner, np.hanning(2 * _TAPER_S + 1) / _TAPER_S, "same")

        hull = Hull(heading, np.maximum(speed, _LEAST_SPEED), self._length_m)
        sway = hull.across()
        if self._is_log:
            sway = {name: Term(_averaged(x, lag_s), spread) for name, (x, spread) in sway.items()}
        lateral = sway | set_across | weather.leeway(heading, found) | {"drift": Term(ahead, 1.0)}
        if not self._is_log:
            lateral |= hull.heel()
        if free_lag:
            lateral["lag"] = Term(-np.gradient(_total(sway, found)), _LAG_SPREAD_S)
        forward = hull.ahead(float(np.ptp(speed[inner]))) | set_ahead
        equations = [
            Equation(observed, {name: term.shape for name, term in terms.items()})
            for observed, terms in ((across, lateral), (ahead, forward))
        ]
        spreads = {name: term.spread for name, term in (lateral | forward).items()}
        return regress(equations, spreads, taper, self._frequencies(taper)), hull.strain(inner)

    def _speeds(self, lag_s: float) -> tuple[Floats, Floats, Floats]:
        """Times, and speeds ahead and across in the axes that the instrument takes for hers."""
        series = self._series
        if not self._is_log:
            return antenna_speeds(series, lag_s)
        tame = is_tame(series.ahead) & is_tame(series.lateral)
        return series.log_t[tame] - lag_s, series.ahead[tame], series.lateral[tame]

    def _frequencies(self, taper: Floats) -> int:
        """How many carry her turning. Above them the gyro's noise would pass for a sharp turn."""
        rot = (np.gradient(self._heading) * taper)[taper > 0]
        pace = np.pi * np.arange(len(rot)) / len(rot)
        power = dct(rot, norm="ortho") ** 2
        quick = slice(len(rot) // 4, 3 * len(rot) // 4)
        noise = max(np.mean(power[quick] / np.sin(pace[quick]) ** 2), self._heading_step**2 / 12)
        clear = uniform_filter1d(power, 9) > _ABOVE_NOISE * noise * pace**2
        clear &= pace < 2 * np.pi / _SHORTEST_PERIOD_S
        return max(_FEWEST_FREQUENCIES, int(np.flatnonzero(clear).max(initial=0)))


def _total(terms: Mapping[str, Term], found: Mapping[str, float]) -> Floats:
    total: Floats = np.sum([term.shape * found.get(name, 0) for name, term in terms.items()], 0)
    return total


def _averaged(values: Floats, lag_s: float) -> Floats:
    """Blurred as by a log's moving average, but with its delay already taken off."""
    half = max(lag_s, 0.5)
    reach = np.arange(-int(half) - 1, int(half) + 2)
    window = np.clip(half + 0.5 - abs(reach), 0, 1)
    averaged: Floats = convolve1d(values, window / window.sum(), mode="nearest")
    return averaged
