"""The wind, from whichever kind is sent, and its share of the load."""

from math import cos, sin

from pivotline.compat import TYPE_CHECKING
from pivotline.conversions import DEGREE, KNOT
from pivotline.manoeuvre.forces import wind_load
from pivotline.nmea.readings import UNKNOWN

if TYPE_CHECKING:
    from pivotline.forcemark.load import Load
    from pivotline.options.forces.sentences import ForceReadings
    from pivotline.sensors.motion import Motion
    from pivotline.settings.ship import Ship

_FRESH_WIND = 5.0  # m/s across the ship


def wind_from(
    readings: "ForceReadings", motion: "Motion", true: bool
) -> tuple[float, float] | None:
    """The parts of the true or apparent wind that come from ahead and from starboard, in m/s."""
    wanted, other = readings.wind, readings.true_wind
    if true:
        wanted, other = other, wanted
    vane = wanted if wanted.live else other
    if vane.from_north and motion.heading is None:
        vane = readings.wind
    if not vane.live or UNKNOWN in (vane.speed, vane.direction):
        return None
    speed = vane.speed * (KNOT / 1000)
    angle = vane.direction * (DEGREE / 1000)
    if vane.from_north:
        angle -= motion.heading or 0
    ahead, starboard = speed * cos(angle), speed * sin(angle)
    if vane is wanted:
        return ahead, starboard
    if motion.surge is None or motion.sway is None:
        return None
    own = -1 if true else 1
    return ahead + own * motion.surge, starboard + own * motion.sway


def add_wind(load: "Load", wind: tuple[float, float] | None, ship: "Ship") -> None:
    if wind and ship.windage_m2:
        force, station = wind_load(wind[0], wind[1], ship.windage_m2)
        load.add(force, station * ship.length_m + ship.windage_x_m)
    elif ship.windage_m2 or (wind and abs(wind[1]) > _FRESH_WIND):
        load.notes.append("WIND NOT COUNTED")
