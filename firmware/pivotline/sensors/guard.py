"""A plain filter in integers that one wild sample cannot move."""


class Guard:
    """A lightly smoothed integer. It leaps only when two samples running lie beyond `gate`."""

    def __init__(self, gate: int, smoothing_ms: int = 1000) -> None:
        self.value: int | None = None
        self._gate = gate
        self._smoothing_ms = smoothing_ms
        self._held = False

    def take(self, sample: int, after_ms: int) -> int:
        value = self.value
        if value is not None:
            miss = sample - value
            if abs(miss) <= self._gate:
                after_ms += 1
                # Rounded away from `value`, so that it ends exactly on a steady sample.
                left = abs(miss) * self._smoothing_ms // (self._smoothing_ms + after_ms)
                sample += -left if miss > 0 else left
            elif not self._held:
                self._held = True
                return value
        self._held = False
        self.value = sample
        return sample
