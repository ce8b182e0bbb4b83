"""The readings of what pushes the ship, and their handlers: wind, rudder and thrusters."""

from pivotline.compat import const
from pivotline.nmea.decoder import Decoder
from pivotline.nmea.fields import EMPTY
from pivotline.nmea.readings import CIRCLE, UNKNOWN, Reading, Scalar, Vector
from pivotline.nmea.speed_sentences import from_kmh

_STRONGEST_WIND = const(200000)
_A = const(0x41)
_D = const(0x44)
_K = const(0x4B)
_M = const(0x4D)
_N = const(0x4E)
_P = const(0x50)
_R = const(0x52)
_T = const(0x54)


class Thrust(Reading):
    """TRD's response in thousandths of a per cent; UNKNOWN where not sent as a percentage."""

    def __init__(self) -> None:
        Reading.__init__(self)
        self.rpm = self.pitch = self.azimuth = UNKNOWN
        self.pitch_absolute = False  # sent, but in degrees


class ForceReadings:
    def __init__(self) -> None:
        self.wind = Vector()  # apparent, clockwise from the bow
        self.true_wind = Vector()  # MWV's "T": clockwise from the bow too
        self.rudder = Scalar()  # the mean of the valid rudders, positive to starboard
        self.thrusters = [Thrust() for _ in range(10)]  # by TRD number
        self.sentences = (
            (b"IIMWV", self._mwv, 5),
            (b"IIRSA", self._rsa, 2),
            (b"IITRD", self._trd, 3),
        )

    def _mwv(self, d: Decoder, source: int, now_ms: int) -> bool:
        marks = d.marks
        if marks[2] == _R:
            wind = self.wind
        elif marks[2] == _T:
            wind = self.true_wind
        else:
            return False
        direction = d.values[1]
        speed = d.values[3]
        if marks[4] != _N:
            if marks[4] == _M and 0 <= speed <= _STRONGEST_WIND:
                speed = (speed * 3600 + 926) // 1852
            else:
                speed = from_kmh(speed) if marks[4] == _K else UNKNOWN
        if marks[5] != _A or speed < 0 or direction < 0 or direction > CIRCLE:
            return wind.deny(source)
        reading = wind.claim(source, now_ms, 0)
        if reading:
            reading.speed = speed
            reading.direction = direction
        return True

    def _rsa(self, d: Decoder, source: int, now_ms: int) -> bool:
        starboard = d.values[1] if d.marks[2] == _A else UNKNOWN
        port = d.values[3] if d.marks[4] == _A else UNKNOWN
        if starboard == UNKNOWN:
            starboard = port
        elif port != UNKNOWN:
            starboard = (starboard >> 1) + (port >> 1)
        if starboard == UNKNOWN:
            return self.rudder.deny(source)
        reading = self.rudder.claim(source, now_ms, 0)
        if reading:
            reading.value = starboard
        return True

    def _trd(self, d: Decoder, source: int, now_ms: int) -> bool:
        values = d.values
        number = values[1]
        if number % 1000 or not 0 <= number <= 9000:
            return False
        thruster = self.thrusters[number // 1000]
        rpm = d.marks[3] if values[2] != UNKNOWN else EMPTY
        pitch = d.marks[5] if values[4] != UNKNOWN else EMPTY
        # Zero is zero in any unit.
        if rpm == _R and not values[2]:
            rpm = _P
        if pitch == _D and not values[4]:
            pitch = _P
        # An unreadable pitch or azimuth must not pass for a fixed tunnel thruster's empty one.
        if d.marks[0] or not (rpm == _P or rpm == _R or pitch == _P or pitch == _D):
            return thruster.deny(source)
        reading = thruster.claim(source, now_ms, 0)
        if reading:
            reading.rpm = values[2] if rpm == _P else UNKNOWN
            reading.pitch = values[4] if pitch == _P else UNKNOWN
            reading.pitch_absolute = pitch == _D
            reading.azimuth = values[6]
        return True
