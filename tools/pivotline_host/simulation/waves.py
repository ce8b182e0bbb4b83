"""An irregular to and fro, such as the sea gives a ship."""

import random
from math import cos, sin, tau

# Each part's frequency over the main one, and its share of the greatest swing.
_PARTS = ((1.0, 0.5), (0.87, 0.2), (1.11, 0.2), (1.31, 0.1))


class Swell:
    """It comes in groups, the highest of which reach `greatest`."""

    def __init__(self, greatest: float, period_s: float, chance: random.Random) -> None:
        self._parts = [
            (greatest * share, tau * pace / period_s, chance.uniform(0, tau))
            for pace, share in _PARTS
        ]

    def at(self, t: float) -> float:
        return sum(size * sin(pace * t + phase) for size, pace, phase in self._parts)

    def rate(self, t: float) -> float:
        return sum(size * pace * cos(pace * t + phase) for size, pace, phase in self._parts)
