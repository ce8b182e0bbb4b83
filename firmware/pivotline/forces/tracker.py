"""Keeps track of every force the unit is told of, and of the pivot that they predict."""

from math import sin

from pivotline.clock import age_ms
from pivotline.compat import TYPE_CHECKING, const
from pivotline.conversions import DEGREE, KNOT
from pivotline.forces.load import Load
from pivotline.forces.wind import wind_from
from pivotline.manoeuvre.forces import resistance_centre, wind_load
from pivotline.nmea.readings import UNKNOWN

if TYPE_CHECKING:
    from pivotline.nmea.readings import Readings, Thrust
    from pivotline.sensors.motion import Motion
    from pivotline.settings.ship import Ship

ROUGH_SPEED = 2 * KNOT

_ORDER_LAPSE_MS = const(600000)
_LAPSE_SHOWN_MS = const(60000)
_HELM = const(5000)  # thousandths of RSA's unit: less is only course-keeping
_FRESH_WIND = 5.0  # m/s across the ship


def tug_stations_m(ship: "Ship") -> tuple[float, ...]:
    """The ship file's tug stations, or else the shoulder, midships and the quarter."""
    return ship.tug_x_m or (0.35 * ship.length_m, 0.0, -0.35 * ship.length_m)


class Tug:
    """The order given to the tug at one station."""

    def __init__(self, x_m: float) -> None:
        self.x_m = x_m
        self.order = (False, False, 0.0)  # whether on the starboard side, whether pulling, tonnes
        self.stamp_ms = 0


class Forces:
    def __init__(self, ship: "Ship") -> None:
        self.ship = ship
        self.tugs = [Tug(x_m) for x_m in tug_stations_m(ship)]
        self.load = Load(ship.length_m)
        self.force = self.moment = 0.0  # as `Load.resultant` gives them
        self.untugged = (0.0, 0.0)  # the same without the tug orders
        self.pivot_m: float | None = None
        self.resistance_centre_m: float | None = None
        self.rough = False  # she has too much way on for the model
        self.blind = False  # a thruster may be pushing, by an unknown amount: no prediction
        self.notes: list[str] = []  # what is refused, lapsed or left out of the sum
        self._applied = 0  # a bit for each $PPVLF force counted last time
        self._lapsed = ""
        self._lapsed_ms = 0

    def update(self, readings: "Readings", motion: "Motion", now_ms: int) -> None:
        ship = self.ship
        self.load = load = Load(ship.length_m)
        self.notes = []
        self.blind = False
        surge, sway = motion.water_surge, motion.water_sway
        self.resistance_centre_m = None
        if surge is None:
            surge = motion.surge
        elif sway is not None:
            centre = resistance_centre(surge, sway)
            self.resistance_centre_m = centre * ship.length_m + ship.resistance_x_m
        self.rough = surge is not None and abs(surge) > ROUGH_SPEED

        for number, thruster in enumerate(readings.thrusters):
            if thruster.source:
                self._add_thruster(load, number, thruster)
            elif number in ship.thruster_numbers:
                self.notes.append("NO DATA THRUSTER %d" % number)
        self._add_reported(load, readings, now_ms)
        self._add_wind(load, wind_from(readings, motion, False))
        self._add_rudder(load, readings, surge)
        self.untugged = load.resultant()
        self._add_tugs(load, now_ms)

        if self._lapsed and age_ms(now_ms, self._lapsed_ms) < _LAPSE_SHOWN_MS:
            self.notes.insert(0, self._lapsed)
        else:
            self._lapsed = ""
        self.force, self.moment = load.resultant()
        self.pivot_m = None if self.blind else load.pivot_m()

    def _add_thruster(self, load: Load, number: int, thruster: "Thrust") -> None:
        ship = self.ship
        share = _share_of_full_thrust(thruster)
        listed = number in ship.thruster_numbers
        if not thruster.live:
            if not listed:
                return
            fault = "LOST"
        elif share == 0:
            return
        elif not listed:
            fault = "UNKNOWN"
        elif share is None:
            fault = "NOT IN %"
        else:
            index = ship.thruster_numbers.index(number)
            thrust = share * ship.thruster_tonnes[index]
            azimuth = thruster.azimuth
            across = 1 if azimuth == UNKNOWN else sin(azimuth * (DEGREE / 1000))
            load.add(thrust * across, ship.thruster_x_m[index], thrust)
            return
        self.blind = self.blind or share != 0
        self.notes.insert(0, "THRUSTER %d %s" % (number, fault))

    def _add_reported(self, load: Load, readings: "Readings", now_ms: int) -> None:
        applied = 0
        for index, force in enumerate(readings.forces):
            if not force.force_kgf:
                continue
            x_m = force.station_mm / 1000
            if not force.live:
                # One that was cleared by a 0 is no longer live either, but is not so old.
                if (
                    self._applied >> index & 1
                    and age_ms(now_ms, force.stamp_ms) > force.timeout_ms()
                ):
                    self._lapsed, self._lapsed_ms = "FORCE %d LAPSED" % (index + 1), now_ms
            elif self.ship.stern_m - 0.01 <= x_m <= self.ship.bow_m + 0.01:
                applied |= 1 << index
                tonnes = force.force_kgf / 1000
                load.add(tonnes * sin(force.direction * (DEGREE / 1000)), x_m, tonnes)
            else:
                self.notes.append("FORCE %d OFF THE SHIP" % (index + 1))
        self._applied = applied

    def _add_wind(self, load: Load, wind: tuple[float, float] | None) -> None:
        ship = self.ship
        if wind and ship.windage_m2:
            force, station = wind_load(wind[0], wind[1], ship.windage_m2)
            load.add(force, station * ship.length_m + ship.windage_x_m)
        elif ship.windage_m2 or (wind and abs(wind[1]) > _FRESH_WIND):
            self.notes.append("WIND NOT COUNTED")

    def _add_rudder(self, load: Load, readings: "Readings", surge: float | None) -> None:
        rudder, coefficient = readings.rudder, self.ship.rudder_coefficient
        if coefficient and rudder.live and surge is not None and surge > ROUGH_SPEED:
            tens_of_knots = surge / (10 * KNOT)
            force = coefficient * tens_of_knots * tens_of_knots * rudder.value / -1000
            load.add(force, self.ship.rudder_x_m)
        elif abs(rudder.value) > _HELM if rudder.live else coefficient:
            # Without headway the rudder works in the propeller's wash, which we are not told.
            self.notes.append("RUDDER NOT COUNTED")

    def _add_tugs(self, load: Load, now_ms: int) -> None:
        for number, tug in enumerate(self.tugs, 1):
            starboard, pulling, tonnes = tug.order
            if not tonnes:
                continue
            if age_ms(now_ms, tug.stamp_ms) >= _ORDER_LAPSE_MS:
                tug.order = starboard, pulling, 0.0
                self._lapsed, self._lapsed_ms = "TUG %d ORDER LAPSED" % number, now_ms
            else:
                load.add(tonnes if starboard == pulling else -tonnes, tug.x_m, tonnes)


def _share_of_full_thrust(thruster: "Thrust") -> float | None:
    """Thrust goes as the pitch and the square of the revolutions; None if TRD does not tell."""
    rpm, pitch = thruster.rpm, thruster.pitch
    if rpm == 0 or pitch == 0:
        return 0
    if pitch != UNKNOWN:
        share = abs(pitch) / 100000
    elif rpm == UNKNOWN or thruster.pitch_absolute:
        return None
    else:
        share = 1.0
    if rpm != UNKNOWN:
        share *= (rpm / 100000) ** 2
    if share > 1.5:
        return None
    return -share if UNKNOWN < rpm < 0 or UNKNOWN < pitch < 0 else share
