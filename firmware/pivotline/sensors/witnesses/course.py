"""A GNSS receiver's course and speed over ground."""

from pivotline.compat import TYPE_CHECKING, const
from pivotline.conversions import DEG_MIN
from pivotline.nmea.readings import UNKNOWN
from pivotline.sensors.witnesses.heading import MILLIDEGREE, TURN_QUARREL, turned
from pivotline.sensors.witnesses.receiver import SWELLS, Receiver, pointing
from pivotline.sensors.witnesses.source import FASTEST_AHEAD, MILLIKNOT, ROUGHEST
from pivotline.sensors.witnesses.witness import MEASURED, NO_LIMIT, Witness

if TYPE_CHECKING:
    from pivotline.nmea.readings import Vector
    from pivotline.sensors.witnesses.heading import Heading
    from pivotline.sensors.witnesses.witness import Testimony
    from pivotline.settings.ship import Ship

_NO_WAY = const(100)  # thousandths of a knot; below it the direction does not matter
_STEERAGE = const(3000)  # above it her course follows her heading
_LEAP = const(0.25)  # m/s in a second, at the masthead
_SIDE_SLIP = const(0.06)  # m/s^2 that a change of current or of drift may put between the two
_COURSE_TELLS = const(10.0)  # m/s; slower, a current turns her course more
_COURSE_ERROR = DEG_MIN
_SMOOTHING_S = const(8.0)  # more for its change, which is rough


class Course(Receiver):
    NAME = "COURSE"
    QUARREL = "LOG AND GNSS DISAGREE"
    COARSEST = 1000

    _direction = UNKNOWN
    _over_earth = 0j
    _swinging = 0.0

    def __init__(self, reading: "Vector", ship: "Ship", standby: bool = False) -> None:
        Receiver.__init__(self, reading, ship, standby)
        self.velocity = Witness(_LEAP, MEASURED, ROUGHEST)
        self.turn = Witness(NO_LIMIT, MEASURED)
        self.witnesses = self.velocity, self.turn

    def take(self, reading: "Vector", heading: "Heading | None", rot_mdeg_s: int) -> None:
        speed, direction = reading.speed, reading.direction
        if speed > FASTEST_AHEAD:
            self.refuse()
            return
        self.accept(reading.stamp_ms - self._lag_ms)
        self.fastest, self._direction, self._heading = speed, direction, heading
        if direction != UNKNOWN and direction % self.COARSEST:
            self.resolution = 0
        self._over_earth = 0j if direction == UNKNOWN else pointing(direction) * (speed * MILLIKNOT)
        if heading and direction != UNKNOWN:
            self.offer(self.resolve(self._over_earth, self.stamp_ms, heading, rot_mdeg_s))
        elif speed <= _NO_WAY:
            self.offer(0j)
        else:
            self.ahead = self.sway = None
            self._count = -1  # to try again, should a heading come first

    def speak(self, before: "tuple[int, int] | None", seconds: float) -> object:
        speed, direction = self.fastest, self._direction
        step = self.resolution * MILLIDEGREE + 2 * self.rounding
        self.velocity.leap = _LEAP + 2 * step * speed * MILLIKNOT
        if direction == UNKNOWN and speed > _NO_WAY:
            self.velocity.forget()
        elif self.aim(self._heading):
            self.velocity.hear(complex((self.ahead or 0) * MILLIKNOT, self.sway or 0.0), seconds)
        else:
            self.velocity.hear(self._over_earth, seconds)
        if before and speed > _STEERAGE and UNKNOWN not in (direction, before[1]):
            swinging = turned(direction, before[1]) * MILLIDEGREE / seconds
            smoothing_s = min(self.turn.age_s, _SMOOTHING_S)
            self._swinging += (swinging - self._swinging) * seconds / (smoothing_s + seconds)
            self.turn.hear(self._swinging + 0j, seconds)
        else:
            self.turn.forget()
        return speed, direction

    def on_turn(self, stopped: bool) -> "Testimony | None":
        told = self.turn.testify(self, _COURSE_ERROR)
        if told is not None:
            speed = max(self.fastest, _STEERAGE) * MILLIKNOT
            # Her drift changes as a turn begins and ends, while she runs a third of her length.
            told.late_s += _SMOOTHING_S + self.ship.length_m / 3 / speed
            told.common = SWELLS * self.turn.swell
            told.leeway = _SIDE_SLIP / speed + abs(told.value)
            told.telling = min(1.0, speed / _COURSE_TELLS)
            told.quarrel = TURN_QUARREL
        return told

    def on_velocity(self, rate: "Testimony | None") -> "Testimony | None":
        told = Receiver.on_velocity(self, rate)
        if told is not None:
            told.slack += abs(told.value) * self.resolution * MILLIDEGREE * 0.5
        return told

    def says_nil(self) -> bool:
        return True

    def meet(self, twin: "Course") -> None:
        """Nothing says which of two antennas is the one that the ship file describes."""
        own, other = self.velocity, twin.velocity
        if self.aimed and twin.aimed and own.age_s and other.age_s:
            own.spread = max(own.spread, own.mean - other.mean, key=abs)
