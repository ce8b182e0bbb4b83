"""How any ship under helm moves through the water, as terms whose sizes a fit must find.

On a steady course she has no drift. In a turn her sway follows her rate of turn, and settles
within a few lengths. The spreads are one standard deviation. They are judged, and checked
in `pivotline_dev.trials.alignment`.
"""

from math import hypot
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.signal import lfilter

from pivotline_host.calibration.reference import Mask
from pivotline_host.calibration.series import Floats

# In lengths sailed. Clarke's regressions give 0.3 to 0.6 under a rudder, and more under tow.
_SWAY_SETTLES = (0.3, 0.8, 2.0)
_SPEED_SETTLES = (1.0, 3.0, 9.0)
_PIVOT_SHIFT = 0.15  # lengths that the pivot moves as a turn settles, or as it tightens
_PIVOT_BY_SIDE = 0.03  # lengths that a propeller moves it, forward on one side and aft on the other
_SPEED_LOSS = 1.0  # of her speed, in a turn whose radius is her length
_LOSS_BY_SIDE = 0.15  # of the speed that she loses
_HEEL_S2_M = 0.015  # metres that the antenna leans out, for each m/s2 and each metre of her length
_ANTENNA_OFF_CENTRE = 0.05  # lengths
_UNKNOWN_SPEED = 10.0  # m/s
_SMOOTHING_S = 3.0


class Term(NamedTuple):
    shape: Floats
    spread: float


class Hull:
    """From her heading and her speed through the water, each given once a second."""

    def __init__(self, heading: Floats, speed: Floats, length_m: float) -> None:
        self._length_m, self._speed = length_m, speed
        self._rot = np.gradient(heading)
        self._swing = gaussian_filter1d(self._rot, _SMOOTHING_S)
        self._tightness = self._swing * length_m / speed
        self._sailed = np.cumsum(speed) / length_m

    def across(self) -> dict[str, Term]:
        """The terms of the lateral speed at any one station."""
        length_m, rot = self._length_m, self._rot
        shift_m, tight = _PIVOT_SHIFT * length_m, abs(self._tightness)
        usual, side_m = _SWAY_SETTLES[0], _PIVOT_BY_SIDE * length_m
        terms = {
            "pivot": Term(rot, length_m),
            "tightening": Term(self._settled(self._swing * tight, usual), 2 * shift_m),
            "tight settling": Term((self._settled(rot, usual) - self._swing) * tight, shift_m),
            "side": Term(self._settled(abs(self._swing), usual), side_m),
            "tight side": Term(self._settled(abs(self._swing) * tight, usual), side_m),
            "very tight": Term(self._settled(self._swing * tight**2, usual), shift_m),
        }
        for lengths in _SWAY_SETTLES:
            terms[f"settling {lengths}"] = Term(self._settled(rot, lengths) - rot, shift_m)
            terms[f"earlier sway {lengths}"] = Term(
                np.exp(-self._sailed / lengths), shift_m * abs(self._swing[0]) + 1e-6
            )
        return terms

    def heel(self) -> dict[str, Term]:
        """What a masthead adds as she heels into a turn and out of it, which is much like a lag."""
        return {"heel": Term(np.gradient(self._speed * self._swing), _HEEL_S2_M * self._length_m)}

    def ahead(self, speed_lost: float) -> dict[str, Term]:
        """The terms of the speed ahead. `speed_lost` is the most that it changes, in m/s."""
        terms = {
            "speed": Term(np.ones_like(self._rot), _UNKNOWN_SPEED),
            "off centre": Term(self._rot, _ANTENNA_OFF_CENTRE * self._length_m),
        }
        loss = self._tightness**2
        for lengths in _SPEED_SETTLES:
            settled = self._settled(loss, lengths)
            sided = self._settled(loss * np.sign(self._swing), lengths)
            terms[f"loss {lengths}"] = Term(settled, _SPEED_LOSS * float(self._speed.max()))
            terms[f"loss by side {lengths}"] = Term(
                sided / hypot(settled.max(), 1e-6), _LOSS_BY_SIDE * speed_lost + 1e-6
            )
            terms[f"earlier speed {lengths}"] = Term(
                np.exp(-self._sailed / lengths), speed_lost + 1e-6
            )
        return terms

    def strain(self, used: Mask) -> float:
        """Near 0 in easy turns. Near 1 where they are so tight that these terms fit her poorly."""
        speed = self._speed[used]
        return float(min(np.mean(abs(self._tightness[used])), 2 * np.ptp(speed) / speed.max()))

    def _settled(self, values: Floats, lengths: float) -> Floats:
        """What follows `values` with a first-order lag of that many lengths sailed."""
        even, step = np.linspace(self._sailed[0], self._sailed[-1], 4 * len(values), retstep=True)
        first = gaussian_filter1d(values, _SMOOTHING_S)[0]
        gain = step / (2 * lengths + step)  # by the trapezium rule, which adds no delay of its own
        changes = np.interp(even, self._sailed, values) - first
        followed = lfilter([gain, gain], [1, 2 * gain - 1], changes)
        settled: Floats = np.interp(self._sailed, even, followed) + first
        return settled
