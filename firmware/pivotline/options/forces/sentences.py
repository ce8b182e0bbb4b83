"""The readings of what pushes the ship, and their handlers: wind, rudder and thrusters."""

from pivotline.compat import const
from pivotline.nmea.decoder import Decoder
from pivotline.nmea.fields import EMPTY
from pivotline.nmea.readings import CIRCLE, UNKNOWN, Reading, Scalar, Vector
from pivotline.nmea.speed_sentences import from_kmh

_STRONGEST_WIND = const(200000)
_THRUSTERS = const(10)  # followed at once: more than a ship file can list
# Ranks of the wind's sentences. MWD comes last, since it needs a heading.
_FROM_NORTH = const(0)
_VWR = const(1)
_MWV = const(2)
_A = const(0x41)
_D = const(0x44)
_K = const(0x4B)
_L = const(0x4C)
_M = const(0x4D)
_N = const(0x4E)
_P = const(0x50)
_R = const(0x52)
_T = const(0x54)


class Thrust(Reading):
    """TRD's response in thousandths of a per cent; UNKNOWN where not sent as a percentage."""

    def __init__(self) -> None:
        Reading.__init__(self)
        self.number = -1
        self.rpm = self.pitch = self.azimuth = UNKNOWN
        self.pitch_absolute = False  # sent, but in degrees


class Wind(Vector):
    """Its direction is where it comes from, clockwise from the bow unless it is `from_north`."""

    def __init__(self) -> None:
        Vector.__init__(self)
        self.from_north = False


class ForceReadings:
    def __init__(self) -> None:
        self.wind = Wind()  # apparent
        self.true_wind = Wind()
        self.rudder = Scalar()  # the mean of the valid rudders, positive to starboard
        self.thrusters = [Thrust() for _ in range(_THRUSTERS)]  # in the order first heard
        self.listed: tuple[int, ...] = ()  # the numbers of those in the ship file
        self.sentences = (
            ("IIMWV", self._mwv, 5),
            ("IIVWR", self._vwr, 4),
            ("IIMWD", self._mwd, 6),
            ("IIRSA", self._rsa, 2),
            ("IITRD", self._trd, 3),
        )

    def _mwv(self, d: Decoder, source: int, now_ms: int) -> bool:
        marks = d.marks
        if marks[2] == _R:
            wind = self.wind
        elif marks[2] == _T:
            wind = self.true_wind
        else:
            return False
        speed = _knots(d.values[3], marks[4]) if marks[5] == _A else UNKNOWN
        return _wind(wind, source, now_ms, speed, d.values[1], _MWV)

    def _vwr(self, d: Decoder, source: int, now_ms: int) -> bool:
        angle = d.values[1]
        side = d.marks[2]
        if not 0 <= angle <= CIRCLE // 2 or not (side == _L or side == _R):
            angle = UNKNOWN
        elif side == _L:
            angle = -angle % CIRCLE
        return _wind(self.wind, source, now_ms, _first_speed(d, 3), angle, _VWR)

    def _mwd(self, d: Decoder, source: int, now_ms: int) -> bool:
        direction = d.values[1]
        if d.marks[1] == EMPTY and 0 <= d.values[3] <= CIRCLE and d.variation != UNKNOWN:
            direction = (d.values[3] + d.variation) % CIRCLE
        return _wind(self.true_wind, source, now_ms, _first_speed(d, 5), direction, _FROM_NORTH)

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
        if reading is not None:
            reading.value = starboard
        return True

    def _trd(self, d: Decoder, source: int, now_ms: int) -> bool:
        values = d.values
        number = values[1]
        if number % 1000 or not 0 <= number <= 99000:
            return False
        thruster = self._thruster(number // 1000)
        if not thruster:
            return False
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
        if reading is not None:
            reading.rpm = values[2] if rpm == _P else UNKNOWN
            reading.pitch = values[4] if pitch == _P else UNKNOWN
            reading.pitch_absolute = pitch == _D
            reading.azimuth = values[6]
        return True

    def _thruster(self, number: int) -> Thrust | None:
        """Its own place, or else a silent stranger's. A listed one may take any stranger's."""
        place = None
        for thruster in self.thrusters:
            if thruster.number == number:
                return thruster
            if thruster.number not in self.listed and (not place or place.live):
                place = thruster
        if not place or (place.live and number not in self.listed):
            return None
        place.number = number
        place.live = False
        place.source = place.sender = 0
        return place


def _wind(wind: Wind, source: int, now_ms: int, speed: int, direction: int, rank: int) -> bool:
    if speed < 0 or direction < 0 or direction > CIRCLE:
        return wind.deny(source)
    reading = wind.claim(source, now_ms, rank)
    if reading is not None:
        reading.speed = speed
        reading.direction = direction
        reading.from_north = rank == _FROM_NORTH
    return True


def _first_speed(d: Decoder, field: int) -> int:
    """In knots, from the first that is filled of a row of speeds, each followed by its unit."""
    while field < 7 and d.marks[field] == EMPTY:
        field += 2
    return _knots(d.values[field], d.marks[field + 1])


def _knots(speed: int, unit: int) -> int:
    if unit == _N:
        return speed
    if unit == _M and 0 <= speed <= _STRONGEST_WIND:
        return (speed * 3600 + 926) // 1852
    return from_kmh(speed) if unit == _K else UNKNOWN
