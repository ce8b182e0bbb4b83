"""What the filters learn of a source's noise."""

from pivotline.compat import const

LEARNING = const(0.02)  # it is learnt over some fifty samples


class Noise:
    """How one source of one quantity has been behaving."""

    def __init__(
        self, variance: float, floor: float, roughest: float = 0.0, whiteness: float = 0.42
    ) -> None:
        self.variance = variance
        self.floor = floor  # what its rounding alone amounts to
        self.roughest = roughest  # a spike within this is only noise, or a coarse step
        # `whiteness` is the variance, as a share of that between successive misses.
        self.learning = LEARNING * whiteness
        self.slow = 0.0  # more variance, for errors too slow to show from one sample to the next
        self.miss = 0.0  # the last sample, less what was expected
        self.held = 0.0  # the last miss, if it was wild
        self.adrift = 0.0  # the variance of a value that has been refusing sample after sample
