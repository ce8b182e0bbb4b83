"""The current that the ship is told of: from VDR, or else as the navigator has entered it."""

from math import cos, sin

from pivotline.compat import const
from pivotline.nmea.readings import Vector
from pivotline.sensors.guard import Guard
from pivotline.sensors.witnesses.heading import MILLIDEGREE, turned
from pivotline.sensors.witnesses.source import MILLIKNOT
from pivotline.settings.ship import Ship

# How far out each may be, in m/s, at 95%.
_VDR_ERROR = const(0.005)  # its rounding alone: nothing says how good the sender's figure is
_MANUAL_ERROR = const(0.1)  # 0.2 kn, and a share of itself: it is read from an atlas or a buoy
_MANUAL_SHARE = const(0.25)


class Current:
    def __init__(self) -> None:
        self.source: str | None = None
        self.ahead = self.starboard = self.error = 0.0
        self._speed = Guard(300, 0)
        self._set = Guard(5000, 0)
        self._count = -1
        self._told = (0, 0)

    def update(self, vdr: Vector, ship: Ship, heading: int | None) -> None:
        """`heading` is in millidegrees."""
        self.source = None
        if vdr.live:
            if vdr.count != self._count:
                self._count = vdr.count
                direction, before = vdr.direction, self._set.value
                if before is not None:
                    self._set.value = direction + turned(before, direction)  # across north
                self._told = self._speed.take(vdr.speed, 0), self._set.take(direction, 0)
            speed, direction = self._told
            source, self.error = "VDR", _VDR_ERROR
        else:
            self._speed.value = self._set.value = None
            if ship.manual_current_kn is None:
                return
            speed = int(ship.manual_current_kn * 1000)
            direction = int(ship.manual_current_set_deg * 1000)
            source, self.error = "MANUAL", _MANUAL_ERROR + _MANUAL_SHARE * speed * MILLIKNOT
        if heading is None and speed:
            return
        angle, pace = (direction - (heading or 0)) * MILLIDEGREE, speed * MILLIKNOT
        self.source, self.ahead, self.starboard = source, pace * cos(angle), pace * sin(angle)
