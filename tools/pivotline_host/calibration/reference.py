"""What a perfect log at the antenna would have read, by the gyro and GNSS."""

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter1d, maximum_filter1d, median_filter, uniform_filter1d
from scipy.signal import find_peaks, welch

from pivotline.conversions import DEG_MIN, KNOT
from pivotline_host.calibration.series import Floats, Series, Unusable

Mask = NDArray[np.bool_]

LONGEST_STRETCH_S = 1800
# The gyro and the receiver are not stamped at quite the same instant, and no fit can see that.
TIMING_DOUBT_S = 0.25
_STEP_S = 0.25
_MARGIN_S = 80  # more than the longest average
_LONGEST_GAP_S = 6.5
_TURNING = 5 * DEG_MIN
_NEAR_TURN_S = 120
_LEAST_SWING_DEG = 15
_WILD = 0.5 * KNOT
_WILD_IN_A_SEAWAY = 4  # times what four samples in five keep within
_LONGEST_ROLL_S = 33
_LEAST_ROLL = 0.2 * KNOT  # RMS at the antenna
_SPECTRUM_SAMPLES = 512
TURN_MORE = "record a zigzag, or a turn of 60 degrees or more with a steady run before and after"


def is_tame(speeds: Floats) -> Mask:
    """False where a sample is missing, or far from those around it."""
    known = ~np.isnan(speeds)
    tame = known.copy()
    if known.any():
        off = abs(speeds[known] - median_filter(speeds[known], 7, mode="nearest"))
        tame[known] = off < max(_WILD, _WILD_IN_A_SEAWAY * float(np.quantile(off, 0.8)))
    return tame


def antenna_speeds(series: Series, lag_s: float) -> tuple[Floats, Floats, Floats]:
    """The times at which the receiver's tame speeds were true, and those ahead and across."""
    t = series.gnss_t - lag_s
    drift = series.gnss_course - np.interp(t, series.heading_t, series.heading)
    ahead, across = series.gnss_speed * np.cos(drift), series.gnss_speed * np.sin(drift)
    tame = is_tame(ahead) & is_tame(across)
    return t[tame], ahead[tame], across[tame]


class Reference:
    """Covers the half hour of the recording in which the ship turned most."""

    def __init__(self, series: Series, gnss_lag_s: float = 0.0) -> None:
        start, end = busiest_span(series)
        self._t = t = np.arange(start - _MARGIN_S, end + _MARGIN_S, _STEP_S)
        heading = np.interp(t, series.heading_t, series.heading)
        heard = is_heard(t, series.heading_t)
        ahead = across = np.zeros_like(t)
        if len(series.gnss_t):
            gnss_t, ahead, across = antenna_speeds(series, gnss_lag_s)
            ahead, across = np.interp(t, gnss_t, ahead), np.interp(t, gnss_t, across)
            heard &= is_heard(t, gnss_t)
        self.roll_period_s = _roll_period_s(across[heard])
        rot = np.gradient(heading, _STEP_S)
        rates = np.array([ahead, across, rot, np.cos(heading), np.sin(heading)])
        self._integrals = (np.cumsum(rates, axis=1) - rates / 2) * _STEP_S
        self._unheard = np.cumsum(~heard)

        heard &= is_heard(t, series.speeds_t, 2 * _LONGEST_GAP_S)
        turning = heard & (abs(gaussian_filter1d(rot * heard, 8 / _STEP_S)) > _TURNING)
        swing = np.degrees(np.ptp(np.cumsum(np.append(0, rot * turning)))) * _STEP_S
        if swing < _LEAST_SWING_DEG:
            raise Unusable(
                f"it holds too little turning ({swing:.0f} degrees at over 5 degrees a minute, with"
                f" every instrument heard); {TURN_MORE}"
            )
        near = maximum_filter1d(turning, round(2 * _NEAR_TURN_S / _STEP_S))
        self._wanted = near & (start <= t) & (t <= end)

    def averaged(self, times: Floats, lag_s: float) -> Floats:
        """Rows of speed ahead, speed across, rate of turn, and the heading's cosine and sine.

        Each is the moving average, up to each of `times`, whose mean delay is `lag_s`.
        """
        half = max(abs(lag_s), _STEP_S)
        first, last = times - lag_s - half, times - lag_s + half
        sums = [np.interp(last, self._t, i) - np.interp(first, self._t, i) for i in self._integrals]
        return np.array([total / (2 * half) for total in sums])

    def covers(self, times: Floats, lag_s: float) -> Mask:
        """Which times are near a turn, with no gap in the gyro or GNSS during their average."""
        before = np.interp(times - 2 * max(lag_s, 0) - 1, self._t, self._unheard)
        covered: Mask = before == np.interp(times + 1, self._t, self._unheard)
        covered &= np.interp(times, self._t, self._wanted, left=0, right=0) > 0
        return covered


def _roll_period_s(across: Floats) -> float:
    """Of the antenna's swaying, or 0 if there is too little to matter."""
    if len(across) < 2 * _SPECTRUM_SAMPLES:
        return 0.0
    hertz, power = welch(across, 1 / _STEP_S, nperseg=_SPECTRUM_SAMPLES, scaling="spectrum")
    peaks = find_peaks(power, height=_LEAST_ROLL**2)[0]
    peaks = peaks[hertz[peaks] > 1 / _LONGEST_ROLL_S]
    return float(1 / hertz[peaks[power[peaks].argmax()]]) if len(peaks) else 0.0


def is_heard(t: Floats, samples: Floats, longest_gap_s: float = _LONGEST_GAP_S) -> Mask:
    gaps = np.concatenate(([np.inf], np.diff(samples), [np.inf]))
    return gaps[np.searchsorted(samples, t)] <= longest_gap_s


def busiest_span(series: Series) -> tuple[float, float]:
    start = _busiest_start(series)
    return start, min(start + LONGEST_STRETCH_S, float(series.speeds_t[-1]))


def _busiest_start(series: Series) -> float:
    """Changes in the rate of turn are what show a lag, so those are what is counted."""
    first, step = float(series.speeds_t[0]), 10
    if series.speeds_t[-1] - first <= LONGEST_STRETCH_S:
        return first
    t = np.arange(first, series.speeds_t[-1], step)
    heard = is_heard(t, series.heading_t) & is_heard(t, series.speeds_t, 2 * _LONGEST_GAP_S)
    if len(series.gnss_t):
        heard &= is_heard(t, series.gnss_t)
    rot = np.gradient(np.interp(t, series.heading_t, series.heading)) * heard
    change = np.gradient(gaussian_filter1d(rot, 2)) ** 2
    busy = uniform_filter1d(change, (LONGEST_STRETCH_S - 2 * _NEAR_TURN_S) // step, mode="constant")
    return max(first, float(t[busy.argmax()]) - LONGEST_STRETCH_S / 2)
