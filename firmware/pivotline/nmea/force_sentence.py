"""The handler for `$PPVLF`, by which a force on the hull is stated outright."""

from pivotline.nmea.decoder import Decoder
from pivotline.nmea.readings import CIRCLE, UNKNOWN


def _ppvlf(d: Decoder, source: int, now_ms: int) -> bool:
    values = d.values
    number = values[1]
    if number % 1000 or not 1000 <= number <= 8000:
        return False
    force = d.readings.forces[number // 1000 - 1]
    if not values[3]:
        force.live = False
        return True
    if values[2] == UNKNOWN or values[3] == UNKNOWN or not -CIRCLE <= values[4] <= CIRCLE:
        return False
    force.live = True
    force.stamp_ms = now_ms
    force.station_mm = values[2]
    force.force_kgf = values[3]
    force.direction = values[4] % CIRCLE
    return True


SENTENCES = (("PPVLF", _ppvlf, 3),)
