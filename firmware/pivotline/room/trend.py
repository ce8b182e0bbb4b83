"""How a speed has lately been changing, with the waves left out."""

from pivotline.compat import const

_MEMORY_S = const(30.0)  # two or three waves
_WAVES_S = const(18.0)  # the mean over this long leaves a tenth of a 12 s wave
# Roughness over unrest is about the square of the angular frequency. That is 0.25 rad/s or more for
# waves, and under 0.13 for the helm.
_HELM = const(0.017)
_LEAP = const(0.06)  # 0.25 m/s in a second, squared. No ship does that; a change of source does


class Trend:
    """Follows a speed in m/s. It must be complex, since MicroPython's floats have no `real`."""

    def __init__(self, value: complex, noise: float) -> None:
        """`noise` is a roughness that sound instruments stay well below."""
        self.level = self._mean = self._last = value  # the speed now, less the waves
        self.lead = 0j  # how far that is ahead of its mean
        self.unrest = 0.0  # the mean square of the lead
        self.calm = 1.0  # or down to 0, as waves take over
        self._noise = noise
        self._roughness = 0.0  # the mean square of the changes that the trend did not explain

    def follow(self, value: complex, seconds: float, mean_s: float, calmest: float) -> None:
        """Take the next value, `seconds` after the last. In calm water the mean is over `mean_s`.

        `calm` is kept below `calmest`.
        """
        mean_s = _WAVES_S + (mean_s - _WAVES_S) * self.calm
        step = (value - self._mean) * (seconds / (mean_s + seconds))
        jolt = abs(value - self._last - step) ** 2
        self._last = value
        self._mean += step
        if jolt > _LEAP and self.calm > 0.9:
            # One leap is no trend. If more soon follow, they are waves.
            self._mean, jolt = value, _LEAP * 0.1
        lead = value - self._mean
        share = seconds / _MEMORY_S
        self._roughness += (jolt - self._roughness) * share
        self.unrest += (abs(lead) ** 2 - self.unrest) * share
        waves = self._roughness / (self._noise + _HELM * self.unrest)
        self.calm = calmest / (1 + waves * waves)
        self.lead = lead * self.calm
        self.level = self._mean + self.lead
