"""Least squares on time series whose errors wander, with a prior spread for every coefficient.

It works on cosine transforms, and weighs each frequency by what is left over there. So rolling
and slow errors count for little, and the ranges allow for both.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.fft import dct

from pivotline_host.calibration.series import Floats

_REWEIGHINGS = 4
_NEIGHBOURS = 4  # of the lowest frequencies, that share one estimate of their noise
_NEIGHBOURS_GROWTH = 0.2  # and this share of its number more for each higher one
_LEAST_NOISE = 0.003  # m/s: the rounding of a speed sent in hundredths of a knot


class Equation(NamedTuple):
    """A speed, and the terms whose weighted sum it is. Equations share terms by name."""

    observed: Floats
    terms: dict[str, Floats]


class Solution(NamedTuple):
    values: dict[str, float]
    deviations: dict[str, float]


def regress(
    equations: Sequence[Equation], spreads: Mapping[str, float], taper: Floats, frequencies: int
) -> Solution:
    """Samples count by `taper`, and only the lowest `frequencies` of them are used.

    `spreads` holds one standard deviation of each coefficient, about zero, before the fit.
    """
    names, scale = list(spreads), np.array(list(spreads.values()))
    kept, absent = taper > 0, np.zeros_like(taper)
    rows = np.array(
        [[observed, *(terms.get(name, absent) for name in names)] for observed, terms in equations]
    )
    spectra = dct((rows * taper)[..., kept], norm="ortho")[..., :frequencies]
    observed, terms = spectra[:, 0], spectra[:, 1:].transpose(0, 2, 1) * scale
    number = np.arange(observed.shape[1])
    width = _NEIGHBOURS + _NEIGHBOURS_GROWTH * number
    nearness = np.exp(-0.5 * ((number[:, None] - number) / width) ** 2)
    noise = np.full(observed.shape, 10 * _LEAST_NOISE)
    for _ in range(_REWEIGHINGS):
        weighed = (terms / noise[..., None]).reshape(-1, len(names))
        covariance = np.linalg.inv(weighed.T @ weighed + np.eye(len(names)))
        values = covariance @ weighed.T @ (observed / noise).ravel()
        # The fit swallows some of the noise, and most at the lowest frequencies.
        freedom = 1 - np.sum(weighed @ covariance * weighed, axis=1).reshape(noise.shape)
        left_over = (observed - terms @ values) ** 2
        noise = np.sqrt(left_over @ nearness / (freedom @ nearness) + _LEAST_NOISE**2)
    deviations = np.sqrt(np.diag(covariance))
    return Solution(
        dict(zip(names, (values * scale).tolist(), strict=True)),
        dict(zip(names, (deviations * scale).tolist(), strict=True)),
    )
