"""How far out the fix may be."""

from math import sqrt

from pivotline.nmea.readings import Readings
from pivotline.settings.ship import Ship


def fix_error_m(readings: Readings, ship: Ship) -> float:
    """The receiver's own 95% figure if it sends one, but no less than the navigator has set."""
    stated, position = readings.fix_error, readings.position
    if not stated.live:
        return ship.fix_error_m
    north, east = stated.north_mm * 0.001, stated.east_mm * 0.001
    error_m = sqrt(north * north + east * east) * stated.to_bound
    # Another talker's figure may be another receiver's, so it cannot vouch for this fix.
    if "fix_error_m" in ship.given or (position.live and position.source != stated.source):
        return max(error_m, ship.fix_error_m)
    return error_m
