"""The wind as the forces and the drift need it, from whichever kind MWV gives."""

from math import cos, sin

from pivotline.compat import TYPE_CHECKING
from pivotline.conversions import DEGREE, KNOT
from pivotline.nmea.readings import UNKNOWN

if TYPE_CHECKING:
    from pivotline.nmea.readings import Readings
    from pivotline.sensors.motion import Motion


def wind_from(readings: "Readings", motion: "Motion", true: bool) -> tuple[float, float] | None:
    """The parts of the true or apparent wind that come from ahead and from starboard, in m/s."""
    wanted, other = readings.wind, readings.true_wind
    if true:
        wanted, other = other, wanted
    vane = wanted if wanted.live else other
    if not vane.live or UNKNOWN in (vane.speed, vane.direction):
        return None
    speed = vane.speed * (KNOT / 1000)
    angle = vane.direction * (DEGREE / 1000)
    ahead, starboard = speed * cos(angle), speed * sin(angle)
    if vane is wanted:
        return ahead, starboard
    if motion.surge is None or motion.sway is None:
        return None
    own = -1 if true else 1
    return ahead + own * motion.surge, starboard + own * motion.sway
