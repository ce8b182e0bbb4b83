"""Recognises waves in a lateral speed, and takes them out.

Rolling swings a high antenna from side to side far faster than the hull ever moves. It is told from
a manoeuvre by its rhythm, and removed by following one wave of that period.
"""

from math import cos, pi, sin, sqrt

from pivotline.compat import const

# From one extreme to the next. Ships roll with periods of 6 to 40 s, and no helm is so quick.
_SHORTEST_S = const(2.5)
_LONGEST_S = const(16.0)
_LONGEST_SCALE = const(1.5)  # times the root of her length, if that is more
_SLOWEST_SAMPLES_S = const(2.5)  # slower samples cannot follow a wave, and count as noise
_LEAST_SWING = const(0.0144)  # 0.12 m/s, squared
_NOISE_SWING = const(25.0)  # and five standard deviations of the noise, squared
_PROOF = const(3)  # swings
_MOST_PROOF = const(8)
_LEARNING = const(0.3)  # each swing's weight in the period and the height
_LEVEL_GAIN = const(0.25)  # the level between the waves moves this much slower than they do
# This much of a wave, in m/s, may have been the hull's own sway. More is the swing of a mast.
_HULL_SWAY = const(0.15)
_LEFT_S = const(20.0)  # over which what the one wave fails to explain is averaged
_LEFT_SAMPLES = const(4)  # and for how many samples together that keeps to one side


class Seaway:
    def __init__(self, length_m: float) -> None:
        self._longest_s = max(_LONGEST_S, _LONGEST_SCALE * sqrt(length_m))
        self._extreme = self._turned = 0.0
        self._way = 1
        self.forget()

    def forget(self) -> None:
        self._swing_s = self._since_s = self._half_s = self._level = 0.0
        self._calm()

    def _calm(self) -> None:
        self.height = 0.0  # the waves' amplitude in m/s, or 0 in calm water
        self.error = 0.0  # what they may leave in the filter's figure, at 95%
        self.slow = 0.0  # what remains of them, as a variance for the filter
        self._left = 0.0
        self._swings = 0
        self._wave = 0j

    def calmed(self, sample: float, seconds: float, variance: float) -> float:
        """The sample less the waves. `variance` is that of its noise."""
        if not 0 < seconds < _SLOWEST_SAMPLES_S:
            if not self._swings:
                self._extreme = self._turned = sample
            return sample - self._wave.real
        self._since_s += seconds
        if self.height:
            angle = pi * seconds / self._half_s
            self._wave *= complex(cos(angle), sin(angle))
        rise = (sample - self._extreme) * self._way
        if rise > 0:
            self._extreme = sample
            self._swing_s += self._since_s
            self._since_s = 0.0
        elif rise * rise > max(_LEAST_SWING, _NOISE_SWING * variance):
            self._count_swing(sample)
        if self._swings and self._swing_s + self._since_s > self._longest_s * (
            3 if self.height else 1.5
        ):
            self._calm()
        if not self.height:
            return sample
        sample -= self._wave.real
        miss = sample - self._level
        self._left += (miss * miss - self._left) * (seconds / _LEFT_S)
        self.slow = _LEFT_SAMPLES * self._left
        self.error = min(self.height, _HULL_SWAY) + sqrt(self._left)
        miss *= min(pi * seconds / self._half_s, 0.8)
        self._wave += miss
        self._level += _LEVEL_GAIN * miss
        return sample

    def _count_swing(self, sample: float) -> None:
        """It has turned back from an extreme."""
        extreme, swing_s = self._extreme, self._swing_s
        reach = (extreme - self._turned) * 0.5
        self._turned, self._extreme, self._way = extreme, sample, -self._way
        self._swing_s, self._since_s = self._since_s, 0.0
        if not _SHORTEST_S <= swing_s <= self._longest_s:
            self._swings -= 2
            if self._swings <= 0 or not self.height:
                self._calm()
            return
        self._swings = min(self._swings + 1, _MOST_PROOF)
        self._half_s += (swing_s - self._half_s) * max(_LEARNING, 1 / self._swings)
        if self.height:
            self.height += (abs(reach) - self.height) * _LEARNING
        elif self._swings == _PROOF:
            self.height, self._level = abs(reach), extreme - reach
            self._left = 0.1 * reach * reach
            angle = pi * self._swing_s / self._half_s
            self._wave = complex(cos(angle), sin(angle)) * reach
        elif self._swings > 1 or abs(reach) > _HULL_SWAY:
            self.error = 1.5 * abs(reach)  # they may be waves, and the filter is following them
