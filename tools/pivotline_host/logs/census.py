"""How many of each sentence a log held, and a few of each from all through it."""

from collections import Counter

_MOST_ADDRESSES = 200  # noise must not grow the count without end
_MOST_SAMPLES = 32


class Census:
    def __init__(self) -> None:
        self.counts: Counter[bytes] = Counter()  # garbled addresses count as b""
        self.samples: dict[bytes, list[bytes]] = {}
        self._strides: dict[bytes, int] = {}

    def add(self, name: bytes, sentence: bytes) -> None:
        if name not in self.samples:
            if len(self.samples) >= _MOST_ADDRESSES:
                name = b""
            self.samples.setdefault(name, [])
            self._strides.setdefault(name, 1)
        count = self.counts[name]
        self.counts[name] = count + 1
        if not count % self._strides[name]:
            samples = self.samples[name]
            samples.append(sentence)
            if len(samples) > _MOST_SAMPLES:
                # By thirds, so that two instruments taking turns under one address are both kept.
                samples[:] = samples[::3]
                self._strides[name] *= 3
