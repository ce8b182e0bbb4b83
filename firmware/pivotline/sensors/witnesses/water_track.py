"""The log's water track, which with the current as lately seen is a witness of the ground speed."""

from math import cos, sin

from pivotline.compat import TYPE_CHECKING, const
from pivotline.sensors.witnesses.log import Log
from pivotline.sensors.witnesses.witness import NO_LIMIT

if TYPE_CHECKING:
    from pivotline.sensors.witnesses.witness import Testimony

_STRONGEST = const(2.5)  # m/s; with the leeway, a current of over 6 kn is not believed
_LEEWAY = const(0.7)  # m/s by which a real current may leave its recent mean
_MEMORY = const(0.06)  # each vote's weight in that mean
_SLOW_MEMORY = const(
    0.008
)  # and while the track is in question: so a real change is accepted at last
_PROOF = const(16)  # votes before its current may steer the filter of the ground speed

# Eddies and bubbles pull a water track about for many samples together. In (m/s)^2.
_CALM = const(1.7e-3)  # 0.08 kn
_WORST_EDDY = const(0.024)  # 0.3 kn
_EDDY_SAMPLES = const(5)
_EDDY_MEMORY = const(0.015)


class WaterTrack(Log):
    NAME = "WATER SPEED"
    QUARREL = ERRATIC = "WATER SPEED SUSPECT"
    LEAP = 0.25  # it has eddies to contend with

    _current: complex | None = None  # in her own axes
    _eddies = 0.0
    _proof = 0

    def on_velocity(self, rate: "Testimony | None") -> "Testimony | None":
        told = Log.on_velocity(self, rate)
        if not told:
            self._current = None
            return None
        told.remembers = True
        if self._current is None:
            told.leeway = NO_LIMIT
        else:
            turned = rate.value.real if rate else 0.0  # in the second since the last vote
            self._current *= complex(cos(turned), -sin(turned))
            told.value += self._current
            told.leeway = _LEEWAY
        return told

    def learn(self, own: "Testimony", other: "Testimony | None") -> None:
        current = self._current
        if not other:
            self._proof = 0
            self.stream = self._eddies = self.slow = 0.0
            return
        change = other.value - own.value
        source = other.instrument
        in_question = self.standing or self.strikes or source.strikes
        if current is None:
            current = change
        elif in_question or self.misbehaves() or source.misbehaves():
            current += change * _SLOW_MEMORY
            self._proof = 0
        else:
            current += change * _MEMORY
            self._proof = min(self._proof + 1, _PROOF)
        self._current = current = current * min(1.0, _STRONGEST / (abs(current) + 1e-6))
        self.stream = current.real if self._proof == _PROOF else 0.0
        eddy = min(change.imag * change.imag, _WORST_EDDY) if self._proof else self._eddies
        self._eddies += _EDDY_MEMORY * (eddy - self._eddies)
        self.slow = _EDDY_SAMPLES * max(self._eddies - _CALM, 0.0)
