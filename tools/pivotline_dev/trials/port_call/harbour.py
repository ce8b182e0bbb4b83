"""A ship, and a harbour scaled to her: an anchorage, a channel with three bends, and a basin."""

from cmath import phase, rect
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import degrees, radians

import shapely  # type: ignore[import-untyped]

from pivotline.conversions import KNOT
from pivotline.settings.ship import Ship
from pivotline_host.planning.geodesy import Point, moved, offset
from pivotline_host.planning.laying.make_plan import make_plan
from pivotline_host.planning.laying.plan import Plan
from pivotline_host.planning.laying.track_points import track_points
from pivotline_host.planning.reading.waypoints import LegOrders, Passage, Waypoint

ORIGIN = Point(0.0, 10.0)  # on the equator, metres north and east make a true grid
TRIAL_RUDDER_DEG = 15
BENDS_DEG = 30, -60, 20
# Each leg's length, in lengths. The last lies across the basin, in line with the one before.
_LEGS_L = 14, 13, 13, 14, 3
_BASIN_L = 1.8

# How she answers her helm, in her own lengths: those of an ordinary cargo ship.
RADIUS_L = 2.8  # with the trial's rudder
LAGS_L = 1.0, 0.2
PIVOT_L = 0.35


@dataclass(frozen=True)
class Harbour:
    """Places are complex: metres north of the first waypoint, plus j times metres east."""

    length_m: float
    speed_kn: float
    hand: int = 1  # -1 mirrors the harbour
    lane_l: float = 1.0
    planned: bool = True  # whether the unit has her turning data

    @cached_property
    def ship(self) -> Ship:
        """As the unit knows her."""
        return self._ship(self.planned)

    @cached_property
    def plan(self) -> Plan:
        """The unit's."""
        return self._plan(self.ship)

    @cached_property
    def pilots_plan(self) -> Plan:
        """The pilot knows how she turns, even if the unit does not."""
        return self._plan(self._ship(True))

    @cached_property
    def corners(self) -> list[complex]:
        corners, course = [0j], 0.0
        for lengths, bend_deg in zip(_LEGS_L, (*BENDS_DEG, 0, 0), strict=True):
            corners.append(corners[-1] + rect(lengths * self.length_m, course))
            course += self.hand * radians(bend_deg)
        return corners

    @cached_property
    def courses(self) -> list[float]:
        return [phase(end - start) for start, end in pairwise(self.corners)]

    @property
    def basin_m(self) -> float:
        return _BASIN_L * self.length_m

    @cached_property
    def water(self) -> shapely.Polygon:
        """The lanes, by geometry that the unit has no part in, and the open sea before them."""
        track = shapely.LineString([offset(ORIGIN, at.point) for at in track_points(self.plan)])
        basin = shapely.LineString([(at.real, at.imag) for at in self.corners[-2:]])
        far_m = 50 * self.length_m
        water = shapely.union_all(
            [
                track.buffer(self.lane_l * self.length_m / 2, join_style="mitre"),
                basin.buffer(self.basin_m / 2, cap_style="flat"),
                shapely.box(-far_m, -far_m, 0, far_m),
            ]
        )
        shapely.prepare(water)
        return water

    def _ship(self, with_turning_data: bool) -> Ship:
        length_m, speed = self.length_m, self.speed_kn * KNOT
        keys = {"length_m": length_m, "beam_m": 0.16 * length_m, "antenna_x_m": -0.35 * length_m}
        if with_turning_data:
            keys |= {
                "trial_rudder_deg": TRIAL_RUDDER_DEG,
                "trial_speed_kn": self.speed_kn,
                "steady_turn_deg_s": degrees(speed / (RADIUS_L * length_m)),
                "t1_s": LAGS_L[0] * length_m / speed,
                "t2_s": LAGS_L[1] * length_m / speed,
                "turn_pivot_m": PIVOT_L * length_m,
            }
        return Ship(keys)

    def _plan(self, ship: Ship) -> Plan:
        points = [moved(ORIGIN, at.real, at.imag) for at in self.corners]
        waypoints = [Waypoint(str(n), "", point) for n, point in enumerate(points)]
        halves_m = [self.lane_l * self.length_m / 2] * (len(_LEGS_L) - 1) + [self.basin_m / 2]
        legs = [LegOrders(half_m, half_m, self.speed_kn) for half_m in halves_m]
        return make_plan(Passage("port call", waypoints, legs), ship)
