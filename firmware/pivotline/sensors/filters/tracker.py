"""A Kalman filter that one wild sample cannot move."""

from pivotline.compat import const
from pivotline.sensors.noise import LEARNING, Noise

_WILD = const(25.0)  # a miss of five standard deviations, squared
_UNLEARNING = 1 - LEARNING
_UNREST = const(0.015)  # the share of each opening that stays on as wander
_CALMING = const(0.985)  # and of that, from one sample to the next


class Tracker:
    """A value and its trend. The owner says how much the trend may wander, and may steer both.

    Misses that keep to one side mean a change of helm or thrust: the covariance is then opened,
    and stays a little open for a while, so that the filter is slow only while the motion is smooth.
    """

    def __init__(self, steepest: float, memory: float, tolerance: float, haste: float) -> None:
        """`steepest` is a steep trend. Each miss has a weight of `memory` in their running mean;
        past `tolerance` times a miss's variance, its square opens the filter by `haste` a second.
        """
        self.started = False
        self.stamp_ms = 0
        self.value = self.trend = 0.0
        self.variance = self._covariance = self._trend_variance = 0.0
        self._steepest = steepest * steepest
        self._opening = 0.5 * memory * memory
        self._fading = 1 - memory
        self._tolerance = tolerance / (memory * memory)
        self._haste = haste
        self._bias = self._unrest = self._wander = 0.0
        self._leapt = False  # the value rests on one sample, which no other has borne out

    def spread(self, seconds: float, wander: float) -> None:
        """Let the uncertainty grow for `seconds`. The owner moves the value."""
        self._unrest *= _CALMING
        self._wander = wander = (wander + self._unrest) * seconds
        self._trend_variance = trend_variance = self._trend_variance + wander
        covariance = self._covariance + trend_variance * seconds
        self.variance += (self._covariance + covariance) * seconds
        self._covariance = covariance

    def variance_after(self, seconds: float) -> float:
        covariance = self._covariance
        trend_variance = self._trend_variance + self._wander
        return self.variance + seconds * (covariance + covariance + seconds * trend_variance)

    def correct(self, sample: float, noise: Noise, seconds: float) -> None:
        """Take a sample of the present value; `seconds` have passed since the one before."""
        scatter = noise.variance
        if not self.started:
            self._restart(sample, noise, self._steepest * 0.1)
            self._unrest = 0.0
            return
        miss = sample - self.value
        distrust = scatter + noise.slow if noise.slow else scatter
        total = self.variance + distrust
        if miss * miss > _WILD * total:
            self._doubt(sample, miss, noise, seconds)
            return
        # What one source had held back was no spike, if another has since borne it out.
        if noise.held and (noise.adrift or not self._leapt) and abs(noise.held) < noise.roughest:
            scatter *= 3
        noise.held = noise.adrift = 0.0
        self._leapt = False

        # Successive misses share the filter's own error, so their difference is the source's.
        change = miss - noise.miss
        noise.miss = miss
        learnt = _UNLEARNING * scatter + noise.learning * change * change
        most = scatter * 1.1
        noise.variance = most if learnt > most else learnt if learnt > noise.floor else noise.floor

        self._bias = bias = self._fading * self._bias + miss
        bias *= bias
        tolerated = self._tolerance * total
        if bias > tolerated:
            excess = (bias - tolerated) * self._opening
            haste = self._haste / seconds if seconds > 1 else self._haste
            self.variance += excess
            total += excess
            excess *= haste
            self._covariance += excess
            excess *= haste
            self._trend_variance += excess
            self._unrest += _UNREST * excess

        gain = self.variance / total
        trend_gain = self._covariance / total
        self.value += gain * miss
        self.trend += trend_gain * miss
        self._trend_variance -= trend_gain * self._covariance
        # Products, not differences, which 32 bits could round to below zero.
        self.variance = gain * distrust
        self._covariance = trend_gain * distrust

    def _doubt(self, sample: float, miss: float, noise: Noise, seconds: float) -> None:
        """Hold a wild sample back, unless it bears out the one before."""
        held = noise.held
        drift = miss - held
        limit = _WILD * (2 * noise.variance + self._steepest * seconds * seconds)
        if held * miss > 0 and drift * drift < limit:
            self._restart(sample, noise, min(miss * miss, self._steepest))
            return
        noise.held = miss
        if self._leapt:
            noise.adrift = 0.25 * miss * miss
        if held:
            # Two wild samples that do not agree: the source is noisier than was thought.
            noise.variance *= 3
            noise.adrift = 0.25 * min(held * held, miss * miss)
            self.trend = 0.0

    def _restart(self, sample: float, noise: Noise, trend_variance: float) -> None:
        self.started = self._leapt = True
        self.value = sample
        self.variance = noise.variance + noise.slow
        self._trend_variance = trend_variance
        self.trend = self._covariance = self._bias = noise.held = noise.miss = noise.adrift = 0.0
