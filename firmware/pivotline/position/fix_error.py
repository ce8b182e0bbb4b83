"""How far out the fix may be."""

from math import sqrt

from pivotline.nmea.readings import Readings
from pivotline.settings.ship import Ship


def fix_error_m(readings: Readings, ship: Ship) -> float:
    """The receiver's own figure where it sends one, but no less than the navigator has set."""
    gst = readings.fix_error
    if not gst.live:
        return ship.fix_error_m
    north, east = gst.north_mm, gst.east_mm
    error_m = sqrt(north * north + east * east) * 0.001
    return max(error_m, ship.fix_error_m) if "fix_error_m" in ship.given else error_m
