"""The rate-of-turn gyro."""

from pivotline.compat import TYPE_CHECKING, const
from pivotline.conversions import DEG_MIN
from pivotline.sensors.noise import Noise
from pivotline.sensors.witnesses.instrument import Instrument
from pivotline.sensors.witnesses.witness import MEASURED, Witness

if TYPE_CHECKING:
    from pivotline.nmea.readings import Scalar
    from pivotline.sensors.witnesses.heading import Heading
    from pivotline.sensors.witnesses.witness import Testimony
    from pivotline.settings.ship import Ship

_MILLIDEGREE_A_MINUTE = DEG_MIN / 1000
_FASTEST = const(1500000)  # thousandths of a degree a minute
_FASTEST_ENDS = const(6e7)  # the same times her length: her ends swinging at 17 kn
_LEAP = 8 * DEG_MIN  # in a second; or for a small ship, 0.3 m/s between her ends
_LEAP_ENDS = const(0.3)
# Its noise is erratic over this. One that has been quiet is held to half, to be caught sooner:
# the limit comes down to the jitter's within a minute, and takes several to rise again.
_ROUGHEST = 6 * DEG_MIN
_QUIETENING = const(0.05)  # of the way, at each sample
_ROUGHENING = const(0.005)
_SCALE_ERROR = const(0.03)  # with the vote's least gap, it covers IMO's 5% up to 100 a minute
MOORED_WANDER = 10 * DEG_MIN  # one has been seen to swing from -8 to 6 at a berth


def leap(ship: "Ship") -> float:
    """More than her rate of turn can change in a second."""
    return max(_LEAP, _LEAP_ENDS / ship.length_m)


class Rot(Instrument):
    NAME = "ROT"
    TWINS = "ROT SOURCES DISAGREE"
    ERRATIC = "TURN RATE ERRATIC"
    KIN = 2
    REVERSIBLE = True
    COARSEST = 6000  # some count in tenths of a degree a second

    def __init__(self, reading: "Scalar", ship: "Ship", standby: bool = False) -> None:
        Instrument.__init__(self, reading, ship, standby)
        self._fastest = min(int(_FASTEST_ENDS / ship.length_m), _FASTEST)
        # 1 degree a minute, and at best 0.15; a step of 7 is no spike.
        self.noise = Noise(8.5e-8, 2e-9, 2e-3)
        self.turn = Witness(leap(ship), MEASURED, _ROUGHEST)
        self.witnesses = (self.turn,)

    def take(self, reading: "Scalar", heading: "Heading | None", rot_mdeg_s: int) -> None:
        value = reading.value
        if abs(value) > self._fastest:
            self.refuse()
            return
        self.accept(reading.stamp_ms)
        self.rot = value * _MILLIDEGREE_A_MINUTE
        if value % self.COARSEST:
            self.resolution = 0

    def speak(self, before: object, seconds: float) -> object:
        turn = self.turn
        usual = _ROUGHEST if self.resolution else min(max(turn.jitter, _ROUGHEST / 2), _ROUGHEST)
        turn.roughest += (usual - turn.roughest) * (
            _QUIETENING if usual < turn.roughest else _ROUGHENING
        )
        turn.hear(complex(self.rot or 0), seconds)
        return self.rot

    def on_turn(self, stopped: bool) -> "Testimony | None":
        rounding = self.resolution // 2 * _MILLIDEGREE_A_MINUTE
        told = self.turn.testify(self, MOORED_WANDER if stopped else rounding)
        if told is not None:
            told.common = _SCALE_ERROR * abs(told.value)
        return told
