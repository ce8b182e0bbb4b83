"""The log's two tracks and the GNSS receiver, each reduced to the same kind of sample."""

from math import cos, sin

from pivotline.compat import const
from pivotline.conversions import KNOT
from pivotline.manoeuvre.pivot import rate_of_turn
from pivotline.nmea.readings import UNKNOWN, LogSpeeds, Vector
from pivotline.sensors.heading import MILLIDEGREE, Heading
from pivotline.sensors.tracker import Noise, gap_ms
from pivotline.settings.ship import Ship

MILLIKNOT = KNOT / 1000
_HALF_MILLIKNOT = KNOT / 2000

# In thousandths of a knot.
_FASTEST_AHEAD = const(60000)
_FASTEST_SIDEWAYS = const(20000)
_NO_WAY = const(100)

_REPEAT_MS = const(900)

# Variances of one speed, in (m/s)^2.
_USUAL = const(9e-4)  # 0.06 kn, until the source shows its own
_COARSE = const(2.2e-4)  # rounding to 0.1 kn
_FINE = const(2e-5)
_ROUGHEST = const(0.3)  # m/s: what a seaway may put on one sample


class Source:
    """The latest sample, unfiltered. Only `ahead` means anything unless it is `usable`."""

    def __init__(self, name: str, lag_s: float) -> None:
        self.name = name
        self.lag_s = lag_s
        self.usable = False
        self.fresh = False  # a plausible sample has come with this update
        self.refused = False  # the latest was absurd, or had no lateral speed
        self.stamp_ms = 0
        self.ahead: int | None = None  # thousandths of a knot
        self.fastest = 0  # the greatest of the speeds that it measures, likewise
        self.sway: float | None = None  # m/s, at `x_m`
        self.x_m = 0.0
        self.rot: float | None = None  # where it measures at two stations
        self.noise = Noise(_USUAL, _FINE, _ROUGHEST)
        self.bias = 0.0  # the variance of what no averaging takes out of `sway`
        self.count = -1


class Log(Source):
    def __init__(self, ship: Ship) -> None:
        Source.__init__(self, "LOG", ship.log_lag_s)
        self.implausible = False
        self._ship = ship
        span_m = ship.log_x_m - ship.log_stern_x_m
        self._per_span = 2 / (span_m * span_m)
        self._middle_m = ship.log_x_m - span_m / 2
        self.rot_noise = Noise(_USUAL * self._per_span, 0.0)
        self._lateral = self._stern = 0
        self._coarse = 0  # samples running that were whole tenths of a knot

    def update(self, log: LogSpeeds) -> None:
        self.fresh = False
        if not log.live:
            self.usable = self.implausible = False
            self.ahead = self.sway = self.rot = None
            return
        if log.count == self.count:
            return
        self.count = log.count
        ship = self._ship
        ahead, lateral, stern = log.ahead, log.lateral, log.stern
        # Many logs send each measurement several times, and that makes it no surer.
        same = lateral == self._lateral and stern == self._stern and ahead == self.ahead
        if same and not self.refused and gap_ms(log.stamp_ms, self.stamp_ms) < _REPEAT_MS:
            return
        self._lateral, self._stern = lateral, stern
        self.rot = None
        if stern == UNKNOWN:
            self.x_m = ship.transducer_x_m if log.at_transducer else ship.log_x_m
            stern = lateral
        elif lateral == UNKNOWN:
            self.x_m = ship.log_stern_x_m
            lateral = stern
        else:
            self.x_m = self._middle_m
            self.rot = rate_of_turn(lateral, ship.log_x_m, stern, ship.log_stern_x_m) * MILLIKNOT
        self.sway = None if lateral == UNKNOWN else (lateral + stern) * _HALF_MILLIKNOT
        sideways = 0 if lateral == UNKNOWN else max(abs(lateral), abs(stern))
        forward = 0 if ahead == UNKNOWN else abs(ahead)
        absurd = forward > _FASTEST_AHEAD or sideways > _FASTEST_SIDEWAYS
        if not absurd:
            self.ahead = None if ahead == UNKNOWN else ahead
            self.stamp_ms = log.stamp_ms
        if absurd or lateral == UNKNOWN:
            # One such sentence is ridden over, like any other wild sample.
            if self.refused:
                self.usable = False
            if absurd and not self.usable:
                self.implausible = True
                self.ahead = None
            self.refused = True
            return
        self.usable = self.fresh = True
        self.refused = self.implausible = False
        self.fastest = forward if forward > sideways else sideways

        if lateral % 100 or stern % 100:
            self._coarse = 0
        elif self._coarse < 4:
            self._coarse += 1
        floor = _COARSE if self._coarse == 4 else _FINE
        if self.rot is not None:
            self.rot_noise.floor = floor * self._per_span
            floor *= 0.5
        self.noise.floor = floor
        # Rounding averages out only where there is noise enough to stir it.
        bias = floor + floor - self.noise.variance
        self.bias = bias if bias > 0 else 0.0


class Gnss(Source):
    def __init__(self, ship: Ship) -> None:
        Source.__init__(self, "GNSS", 0.0)
        self.x_m = ship.antenna_x_m
        self._y_m = ship.antenna_y_m / MILLIKNOT

    def update(self, course: Vector, heading: Heading, rot_mdeg_s: int) -> None:
        self.fresh = False
        speed = course.speed
        aimed = heading.true and not heading.frozen and course.direction != UNKNOWN
        # With no way on her, the direction does not matter.
        self.usable = course.live and speed <= _FASTEST_AHEAD and (aimed or speed <= _NO_WAY)
        if not self.usable:
            self.ahead = self.sway = None
            self.count = -1
        elif course.count != self.count:
            self.count = course.count
            self.fresh = True
            self.stamp_ms = course.stamp_ms
            self.fastest = speed
            self.ahead, self.sway = 0, 0.0
            if aimed:
                swung = rot_mdeg_s * gap_ms(course.stamp_ms, heading.stamp_ms) // 1000
                drift = (course.direction - heading.value - swung) * MILLIDEGREE
                self.ahead = int(speed * cos(drift) + rot_mdeg_s * MILLIDEGREE * self._y_m)
                self.sway = speed * MILLIKNOT * sin(drift)
                # The heading's own error turns headway into a false sway.
                error = speed * heading.error
                self.bias = error * error
