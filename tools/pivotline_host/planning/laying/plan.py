"""What a plan holds: its legs, what happens at each waypoint, and what does not fit."""

from dataclasses import dataclass, field

from pivotline.settings.ship import Ship
from pivotline_host.planning.geodesy import Line
from pivotline_host.planning.laying.water_needed import Band
from pivotline_host.planning.reading.waypoints import Waypoint
from pivotline_host.planning.turning.possible_turns import Turn

SLIGHTEST_TURN_DEG = 1.0  # less is left to the helmsman


@dataclass(frozen=True)
class Leg:
    start: Waypoint
    end: Waypoint
    line: Line
    lane: tuple[float, float] | None  # to port and to starboard
    own_lane: bool  # the route's, and not the ship file's
    speed_kn: float
    band: Band


@dataclass
class Bend:
    """What happens at a waypoint."""

    waypoint: Waypoint
    angle_deg: float  # negative to port; 0 at either end of the route
    lane: tuple[float, float] | None  # what the legs either side have in common
    turn: Turn | None = None
    band: Band | None = None  # of the turn, or the circle that a swing needs

    @property
    def side(self) -> int:
        return 1 if self.angle_deg > 0 else -1

    @property
    def is_corner(self) -> bool:
        return not self.turn and abs(self.angle_deg) >= SLIGHTEST_TURN_DEG

    @property
    def room_m(self) -> tuple[float, float]:
        return self.turn.room_m if self.turn else (0.0, 0.0)


@dataclass(frozen=True)
class Misfit:
    waypoint: Waypoint
    kind: str  # "turn", "radius", "band" or "swing"
    shortfall_m: float | None  # None where no length of leg would do
    text: str


@dataclass
class Plan:
    name: str
    ship: Ship
    legs: list[Leg]
    bends: list[Bend]  # one for each waypoint
    notes: list[str]
    misfits: list[Misfit] = field(default_factory=list)


def metres(shortfall_m: float) -> str:
    return f"{shortfall_m:.0f} m" if shortfall_m >= 1 else "under 1 m"
