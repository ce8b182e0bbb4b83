"""The water that a ship needs on a leg, in a turn and in a swing."""

from dataclasses import dataclass
from math import atan2, hypot, radians, sin

from pivotline.conversions import DEG_MIN
from pivotline.manoeuvre import band
from pivotline.manoeuvre.track import hull_edges
from pivotline.settings.ship import Ship
from pivotline_host.planning.turning.possible_turns import State, Turn


@dataclass(frozen=True)
class Band:
    width_m: float
    port_m: float  # how far it reaches from the track; a turn throws the stern out
    starboard_m: float

    def beyond_m(self, lane: tuple[float, float] | None) -> float:
        """How far it reaches past the nearer edge of a lane."""
        return max(self.port_m - lane[0], self.starboard_m - lane[1], 0) if lane else 0


def band_in(ship: Ship, state: State, side: float) -> Band:
    """The band at one moment of a turn to `side` (1 for starboard, -1 for port)."""
    # A ship that is not known to slip is given the benefit of no doubt: a pivot at the bow.
    pivot_m = ship.length_m / 2 if ship.turn_pivot_m is None else ship.turn_pivot_m
    rate = state.rate * side
    sway = -pivot_m * rate
    hull_m, centre_m = ship.bow_m - ship.stern_m, (ship.bow_m + ship.stern_m) / 2
    swept_m = (band.sweep(state.surge, sway, rate, hull_m, ship.beam_m, centre_m) or (0,))[0]
    yaw_m = band.yaw_offset(state.surge, ship.delay_s, sin(radians(ship.yaw_angle_deg)))
    turning = abs(rate) > ship.yaw_limit_deg_min * DEG_MIN
    width_m = band.band(swept_m, 0 if turning else yaw_m, ship.fix_error_m)
    curvature = rate / hypot(state.surge, sway)
    low_m, high_m = hull_edges(
        atan2(-sway, state.surge), curvature, ship.bow_m, ship.stern_m, ship.beam_m
    )
    middle_m = (low_m + high_m) / 2
    return Band(width_m, width_m / 2 - middle_m, width_m / 2 + middle_m)


def turn_band(ship: Ship, turn: Turn, side: float) -> Band:
    bands = [band_in(ship, state, side) for state in (*turn.states[::4], turn.counter)]
    return Band(
        max(each.width_m for each in bands),
        max(each.port_m for each in bands),
        max(each.starboard_m for each in bands),
    )


def swing_band(ship: Ship, on_anchor: bool) -> Band:
    # She turns about midships, or about her stem on a short stay.
    centre_m = (ship.bow_m + ship.stern_m) / 2 - (ship.bow_m if on_anchor else 0)
    swept = band.sweep(0, 0, 1, ship.bow_m - ship.stern_m, ship.beam_m, centre_m)
    circle_m = band.band((swept and swept[1]) or 0, 0, ship.fix_error_m)
    return Band(circle_m, circle_m / 2, circle_m / 2)
