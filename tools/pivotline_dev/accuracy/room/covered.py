"""The truth, by plain geometry on her true track. Places are complex: north, plus j times east."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from pivotline_host.simulation import Truth

Places = NDArray[np.complex128]
Figures = NDArray[np.float64]

_PARTS = 4  # the hull is laid down this many times a second
_PASSING_L = 0.7  # the run, each way, in which some part of her may cross the cut
_ROUND_THE_HULL = ((1, 1), (1, -1), (-1, -1), (-1, 1))


def corners(length_m: float, beam_m: float) -> Places:
    return np.array([complex(x * length_m, y * beam_m) / 2 for x, y in _ROUND_THE_HULL])


def track(truth: Sequence[Truth]) -> tuple[Places, Figures]:
    """Midships and the heading, each second."""
    places = np.array([complex(now.north_m, now.east_m) for now in truth])
    return places, np.array([now.heading for now in truth])


def widths(truth: Sequence[Truth], length_m: float, beam_m: float) -> Figures:
    """The water that the hull covers in passing, on a cut through midships square to her course.

    NaN near the ends of the record, which do not hold the whole of her passing.
    """
    places, headings = track(truth)
    seconds = np.arange(len(truth))
    times = np.arange((len(truth) - 1) * _PARTS + 1) / _PARTS
    midships = np.interp(times, seconds, places)
    pointing = np.exp(1j * np.interp(times, seconds, headings))
    hulls = midships[:, None] + pointing[:, None] * corners(length_m, beam_m)
    run_m = np.concatenate([[0], np.cumsum(abs(np.diff(midships)))])
    reach_m = _PASSING_L * length_m
    found = np.full(len(truth), np.nan)
    for t, now in enumerate(truth):
        here_m = run_m[t * _PARTS]
        if reach_m < here_m < run_m[-1] - reach_m:
            first, last = np.searchsorted(run_m, [here_m - reach_m, here_m + reach_m])
            course = now.heading + np.arctan2(now.sway, now.surge)
            points = (hulls[first:last] - places[t]) * np.exp(-1j * course)
            # The cut is crossed by her sides and ends, and by the paths of her corners.
            sides, paths = (points, np.roll(points, 1, axis=1)), (points[1:], points[:-1])
            found[t] = np.ptp(np.concatenate([_crossings(*sides), _crossings(*paths)]))
    return found


def _crossings(starts: Places, ends: Places) -> Figures:
    """Where these segments cross the imaginary axis."""
    crossing = starts.real * ends.real < 0
    a, b = starts[crossing], ends[crossing]
    return np.asarray(a.imag + (b.imag - a.imag) * a.real / (a.real - b.real))
