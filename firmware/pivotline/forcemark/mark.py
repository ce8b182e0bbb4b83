"""Sums the stated forces and those that the options know of, and predicts the pivot from them."""

from math import sin

from pivotline.clock import age_ms
from pivotline.compat import TYPE_CHECKING, const
from pivotline.conversions import DEGREE, KNOT
from pivotline.forcemark.load import Load
from pivotline.nmea.readings import expire_all

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from pivotline.nmea.readings import Force
    from pivotline.schedule import Slices
    from pivotline.sensors.motion import Motion
    from pivotline.settings.ship import Ship

ROUGH_SPEED = 2 * KNOT

_LAPSE_SHOWN_MS = const(60000)


def headway(motion: "Motion") -> float | None:
    """Through the water if that is known, since it is the water that bears on the hull."""
    return motion.surge if motion.water_surge is None else motion.water_surge


class ForceMark:
    def __init__(self, ship: "Ship", others: "Sequence[Callable[[Load, int], None]]") -> None:
        self.load = Load(ship.length_m)
        self.force = self.moment = 0.0  # as `Load.resultant` gives them
        self.pivot_m: float | None = None
        self.rough = False  # she has too much way on for the model
        self._ship = ship
        self._others = others
        self._applied = 0  # a bit for each stated force counted last time
        self._lapsed = ""
        self._lapsed_ms = 0

    def update(self, stated: "list[Force]", motion: "Motion", now_ms: int) -> "Slices":
        load = Load(self._ship.length_m)
        self._add_stated(load, stated, now_ms)
        for add in self._others:
            now_ms = yield
            add(load, now_ms)
        if load.lapsed:
            self._lapsed, self._lapsed_ms = load.lapsed, now_ms
        if self._lapsed and age_ms(now_ms, self._lapsed_ms) < _LAPSE_SHOWN_MS:
            load.notes.insert(0, self._lapsed)
        else:
            self._lapsed = ""
        self.load = load
        self.force, self.moment = load.resultant()
        self.pivot_m = None if load.blind else load.pivot_m()
        self.rough = abs(headway(motion) or 0) > ROUGH_SPEED

    def _add_stated(self, load: Load, stated: "list[Force]", now_ms: int) -> None:
        expire_all(stated, now_ms)
        ship, applied = self._ship, 0
        for index, force in enumerate(stated):
            if not force.force_kgf:
                continue
            x_m = force.station_mm / 1000
            if not force.live:
                # One that was cleared by a 0 is no longer live either, but is not so old.
                if (
                    self._applied >> index & 1
                    and age_ms(now_ms, force.stamp_ms) > force.timeout_ms()
                ):
                    load.lapsed = "FORCE %d LAPSED" % (index + 1)
            elif ship.stern_m - 0.01 <= x_m <= ship.bow_m + 0.01:
                applied |= 1 << index
                tonnes = force.force_kgf / 1000
                load.add(tonnes * sin(force.direction * (DEGREE / 1000)), x_m, tonnes)
            else:
                load.notes.append("FORCE %d OFF THE SHIP" % (index + 1))
        self._applied = applied
