"""Short steps on the WGS 84 ellipsoid that survive 32-bit floats, the date line and the poles.

A float holds a longitude only to about 2 m, so a position is four integers: whole degrees and
millionths of a minute, of latitude and then of longitude. Only differences become floats.
"""

from math import atan2, sin, sqrt

from pivotline.compat import const
from pivotline.conversions import DEGREE

UMIN = const(60000000)  # in a degree


def _radii(lat_deg: int, lat_umin: int) -> tuple[float, float, float]:
    """The latitude's sine, the distance from the earth's axis, and the meridian's radius."""
    sine = sin((lat_deg + lat_umin / UMIN) * DEGREE)
    # From the pole, because a cosine near 90 degrees has no digits left.
    cosine = sin((89 - abs(lat_deg) + (UMIN - abs(lat_umin)) / UMIN) * DEGREE)
    squash = 1 - 0.00669438 * sine * sine
    normal_m = 6378137 / sqrt(squash)
    return sine, normal_m * cosine, normal_m * 0.99330562 / squash


def _add(deg: int, umin: int, angle: float) -> tuple[int, int]:
    carry, umin = divmod(umin + round(angle * UMIN / DEGREE), UMIN)
    deg = (deg + carry + 180) % 360 - 180
    return (deg + 1, umin - UMIN) if deg < 0 and umin else (deg, umin)


class Place:
    """A position, and the plane that touches the earth there."""

    def __init__(self, lat_deg: int, lat_umin: int, lon_deg: int, lon_umin: int) -> None:
        self.lat_deg = lat_deg
        self.lat_umin = lat_umin
        self.lon_deg = lon_deg
        self.lon_umin = lon_umin
        self.sine, self.axis_m, self.meridian_m = _radii(lat_deg, lat_umin)

    def moved(self, north_m: float, east_m: float) -> tuple[int, int, int, int]:
        """The position a ship's length or so away."""
        out_m = self.axis_m - north_m * self.sine
        reach_m = sqrt(out_m * out_m + east_m * east_m)
        # The parallel curves away from a step east: a metre in 150 m, at 6 miles from the pole.
        bulge_m = east_m * east_m / (reach_m + out_m) if out_m > 0 else reach_m - out_m
        return _add(
            self.lat_deg, self.lat_umin, (north_m - bulge_m * self.sine) / self.meridian_m
        ) + _add(self.lon_deg, self.lon_umin, atan2(east_m, out_m))

    def towards(
        self, lat_deg: int, lat_umin: int, lon_deg: int, lon_umin: int
    ) -> tuple[float, float, float]:
        """Metres north and east to a position, and what to add to a bearing to make it true there.

        The plane's scale is right to 1 in 10,000 within 50 km.
        """
        north_m = (lat_deg - self.lat_deg + (lat_umin - self.lat_umin) / UMIN) * DEGREE
        north_m *= self.meridian_m
        degrees = (lon_deg - self.lon_deg + 180) % 360 - 180
        angle = (degrees + (lon_umin - self.lon_umin) / UMIN) * DEGREE
        axis_m = self.axis_m - north_m * self.sine
        half = sin(angle * 0.5)
        north_m += 2 * axis_m * half * half * self.sine
        return north_m, axis_m * sin(angle), angle * self.sine
