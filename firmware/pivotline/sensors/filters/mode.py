"""Straight, turning or stopped. All in integers: milliseconds and microradians."""

from pivotline.compat import const
from pivotline.sensors.filters.turning import Turning
from pivotline.sensors.guard import Guard
from pivotline.sensors.witnesses.source import Source

_LONGEST_YAW_MS = const(15000)  # a swing that comes back sooner is the sea's doing
_PROOF_S = const(9)  # a turn has swung her as far as the yaw limit would in this time,
_PROOF_MS = const(5000)  # or half as far, if it has kept above the limit for this long
_LINGER_MS = const(3000)
_SWUNG_ON_THE_SPOT = const(70000)  # 4 degrees
_WILDEST = const(12000)  # 41 degrees a minute: one wild sample is no great swing
_ENOUGH = const(1000000)  # counting on would only end in a long integer

# The fastest measured speed, in thousandths of a knot. A log's noise alone makes about 70.
_STOPPED = const(110)
_UNDER_WAY = const(160)


class Mode:
    def __init__(self, length_m: float) -> None:
        self.name: str | None = None
        self.yawing = False  # this swing is no more than the sea has lately been giving her
        self._slowest = int(160000 / length_m)  # her ends then swing at _UNDER_WAY
        self._speed = Guard(250, 3000)
        self._still = False
        self._swing = self._last_swing = self._seaway = 0
        self._swing_ms = self._over_ms = self._turn_ms = self._sampled_ms = 0
        self._known = False

    def update(self, source: Source | None, turning: Turning, limit: int, after_ms: int) -> None:
        """`limit` is the yaw limit in microradians a second."""
        if turning.rot is None:
            self.name = None
            self._known = False
            self._swing = self._over_ms = self._turn_ms = 0
            return
        # From the samples themselves, since a filter tuned to the helm distorts the sea's yawing.
        sampled = int(turning.sample * 1e6)
        sampled = _WILDEST if sampled > _WILDEST else -_WILDEST if sampled < -_WILDEST else sampled
        self._add_swing(sampled * after_ms // 1000 if self._known else 0, after_ms)
        rate, swing = abs(turning.urad_s), abs(self._swing)
        if rate <= limit:
            self._over_ms = 0
        elif self._over_ms < _PROOF_MS:
            self._over_ms += after_ms
        proof = limit * (_PROOF_S if self._over_ms < _PROOF_MS else _PROOF_S // 2)
        # At first there is nothing else to go on, and a measured rate is believed.
        begun = rate > limit and (swing > proof or not (self._known or turning.source == "HEADING"))
        self._known = True
        yawing = swing < 2 * self._seaway
        if not yawing and (begun or (self._turn_ms and 10 * rate > 7 * limit)):
            self._turn_ms = _LINGER_MS
        elif self._turn_ms:
            self._turn_ms = max(self._turn_ms - after_ms, 0)
        self.yawing = yawing and not self._turn_ms

        if source is None:
            self.name = self._speed.value = None
            return
        self._sampled_ms = min(self._sampled_ms + after_ms, _LONGEST_YAW_MS)
        if source.fresh or self._speed.value is None:
            first = self._speed.value is None
            speed = self._speed.take(min(source.fastest, 400), self._sampled_ms)
            self._still = speed < (_UNDER_WAY if self._still or first else _STOPPED)
            self._sampled_ms = 0
        # A single transducer is still when she turns about it.
        swinging = self._turn_ms or (swing > _SWUNG_ON_THE_SPOT and rate > self._slowest)
        if self._still and (source.rot is not None or not swinging):
            self.name = "stopped"
        else:
            self.name = "turn" if self._turn_ms else "straight"

    def _add_swing(self, swung: int, after_ms: int) -> None:
        swing = self._swing
        self._seaway -= (self._seaway * after_ms + 99999) // 100000
        if (swing < 0) != (swung < 0) and swung:
            # Only a swing there and back counts: a turn in a seaway goes further one way.
            size = abs(swing) if self._swing_ms < _LONGEST_YAW_MS else 0
            self._seaway = max(self._seaway, min(size, self._last_swing))
            self._last_swing = size
            swing = self._swing_ms = 0
        if -_ENOUGH < swing < _ENOUGH:
            self._swing = swing + swung
        if self._swing_ms < _LONGEST_YAW_MS:
            self._swing_ms += after_ms
