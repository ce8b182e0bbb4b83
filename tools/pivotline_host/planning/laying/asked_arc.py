"""The arc that a route asks for, and how far a turn strays from it.

An ECDIS checks a route for dangers within its lanes, bent along these arcs. Water outside that
corridor has not been checked.
"""

from math import atan2, cos, hypot, pi, radians, tan

from pivotline.settings.ship import Ship
from pivotline_host.planning.laying.plan import Bend, Misfit, metres
from pivotline_host.planning.laying.water_needed import Band, band_in
from pivotline_host.planning.turning.possible_turns import Turn

SAME_TRACK_M = 2.0  # under what a good fix can tell apart
FOLLOWED_BEAMS = 0.5  # what a planned turn is good to, by docs/developer/trials.md


def offsets_m(turn: Turn, radius_m: float) -> list[float]:
    """From the asked track to each state of the turn, positive towards the arc's centre."""
    start_m = turn.room_m[0] - radius_m * tan(turn.angle / 2)
    found = []
    for state in turn.states:
        ahead_m, outward_m = state.along_m - start_m, radius_m - state.across_m
        # Before the arc and after it, the track is the tangent at that end.
        from_middle = (atan2(ahead_m, outward_m) - turn.angle / 2 + pi) % (2 * pi) - pi
        beyond = max(abs(from_middle) - turn.angle / 2, 0)
        found.append(radius_m - hypot(ahead_m, outward_m) * cos(beyond))
    return found


def off_arc_m(turn: Turn, radius_m: float) -> float:
    return max(map(abs, offsets_m(turn, radius_m)))


def beyond_corridor_m(ship: Ship, turn: Turn, bend: Bend, radius_m: float) -> float:
    """How far the band reaches out of the lane that lies along the asked arc."""
    return max(
        _shifted(band_in(ship, state, bend.side), bend.side * inside_m).beyond_m(bend.lane)
        for state, inside_m in zip(turn.states, offsets_m(turn, radius_m), strict=True)
    )


def _shifted(band: Band, starboard_m: float) -> Band:
    return Band(band.width_m, band.port_m - starboard_m, band.starboard_m + starboard_m)


def turn_misfit(ship: Ship, bend: Bend, tightest_m: float, lacks_room: bool) -> Misfit | None:
    """`tightest_m` is her least radius. `lacks_room` is whether the legs forced a harder turn."""
    waypoint, turn, radius_m = bend.waypoint, bend.turn, bend.waypoint.radius_m
    if not (turn and bend.band and radius_m):
        return None
    off_m = max(offsets_m(turn, radius_m), key=abs)
    asked = f"the asked radius of {radius_m:.0f} m"
    passes = f"passes {metres(abs(off_m))} {'inside' if off_m > 0 else 'outside'} its arc"
    beyond_m = beyond_corridor_m(ship, turn, bend, radius_m)
    # A band too wide for the lane on any track is another misfit.
    anyway_m = bend.band.beyond_m(bend.lane)
    leaves = beyond_m > (anyway_m + SAME_TRACK_M if anyway_m else 0)
    strays = abs(off_m) > FOLLOWED_BEAMS * ship.beam_m
    if waypoint.rudder_deg and strays:
        why = f"{waypoint.rudder_deg:g} degrees of rudder does not give {asked}: she {passes}"
    elif radius_m < tightest_m and abs(off_m) > SAME_TRACK_M:
        why = f"she cannot make {asked}: her least known is {tightest_m:.0f} m, and she {passes}"
    elif strays and lacks_room:
        why = f"the legs are too short for her to take {asked}: she {passes}"
    elif strays:
        why = f"she cannot make {asked}, for her swing builds too slowly: she {passes}"
    elif leaves:
        why = f"she cannot keep exactly to {asked}, and {passes}"
    else:
        return None
    if leaves:
        why += f". The band leaves the route's corridor by {metres(beyond_m)}"
    return Misfit(waypoint, "radius", beyond_m if leaves else abs(off_m), f"{waypoint}: {why}.")


def corner_misfit(bend: Bend, band: Band) -> Misfit | None:
    """Where no turn is laid, the track runs on to the waypoint, which is outside the arc."""
    waypoint, radius_m = bend.waypoint, bend.waypoint.radius_m
    if not radius_m:
        return None
    off_m = radius_m / max(cos(radians(bend.angle_deg) / 2), 1e-3) - radius_m
    beyond_m = _shifted(band, -bend.side * off_m).beyond_m(bend.lane)
    if beyond_m <= band.beyond_m(bend.lane):
        return None
    text = (
        f"{waypoint}: with no turning data the asked radius of {radius_m:.0f} m is not followed, "
        f"and the band leaves the route's corridor by {metres(beyond_m)}."
    )
    return Misfit(waypoint, "radius", beyond_m, text)
