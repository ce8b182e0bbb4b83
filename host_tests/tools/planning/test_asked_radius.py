"""A route's own radius is followed, and measured here against an arc drawn by plain geometry."""

from cmath import rect
from dataclasses import replace
from importlib.resources import files
from math import cos, radians, tan
from pathlib import Path

import pytest
from shapely import LineString, Point

from host_tests.passage import CIRCLE, CONSTANTS, HULL, KNOT, ORIGIN, place
from host_tests.second_order import SecondOrderShip
from pivotline.settings.ship import Ship
from pivotline_host.planning.geodesy import offset
from pivotline_host.planning.laying.make_plan import make_plan
from pivotline_host.planning.laying.track_points import track_points
from pivotline_host.planning.reading.waypoints import LegOrders, Passage, Waypoint
from pivotline_host.planning.writing.table import facts

CASES = Path(__file__).parent / "routes"
SAMSUN = files("pivotline_host.planning") / "example" / "samsun.toml"
TABLE = {
    "circle_rudder_deg": [10, 35],
    "circle_advance_m": [637, 299],
    "circle_transfer_m": [573, 184],
}
SLIPPING = TABLE | CONSTANTS | {"trial_speed_kn": 8, "turn_pivot_m": 30}
LEG_M = 6000


def bend(ship, angle_deg, radius_m, lane=(150, 150), after_m=LEG_M, rudder_deg=None):
    end = LEG_M + rect(after_m, radians(angle_deg))
    corners = (0, 0), (LEG_M, 0), (end.real, end.imag)
    waypoints = [Waypoint(str(n), "", place(*at)) for n, at in enumerate(corners, 1)]
    waypoints[1] = replace(waypoints[1], radius_m=radius_m, rudder_deg=rudder_deg)
    return make_plan(Passage("", waypoints, [LegOrders(*lane, 8)] * 2), Ship(HULL | ship))


def asked_track(angle_deg, radius_m):
    angle, side = radians(abs(angle_deg)), 1 if angle_deg > 0 else -1
    centre = complex(LEG_M - radius_m * tan(angle / 2), radius_m)
    arc = [centre - 1j * rect(radius_m, angle * n / 200) for n in range(201)]
    return LineString([(at.real, side * at.imag) for at in (0, *arc, LEG_M + rect(LEG_M, angle))])


def off_arc_m(plan, angle_deg, radius_m):
    track = asked_track(angle_deg, radius_m)
    near = (at for at in track_points(plan) if at.band != plan.legs[0].band)
    return max(track.distance(Point(offset(ORIGIN, at.point))) for at in near)


@pytest.mark.parametrize("ship", [TABLE, CONSTANTS, SLIPPING], ids=["table", "constants", "both"])
@pytest.mark.parametrize(("angle_deg", "radius_m"), [(40, 370), (-90, 556), (120, 1852)])
def test_the_plan_keeps_within_a_quarter_beam_of_the_arc(ship, angle_deg, radius_m):
    plan = bend(ship, angle_deg, radius_m)
    off_m = off_arc_m(plan, angle_deg, radius_m)
    assert (off_m < 5, plan.misfits) == (True, [])
    assert facts(plan)["turns"][0]["off_arc_m"] == pytest.approx(off_m, abs=1)


@pytest.mark.parametrize(("radius_m", "rudder_deg"), [(419, 15), (380, 17), (184, 35)])
def test_the_rudder_is_the_one_whose_circle_has_that_radius(radius_m, rudder_deg):
    # Between the two trials the transfer is 2643 / sqrt(rudder) - 263.
    assert bend(TABLE, 90, radius_m + 0.5).bends[1].turn.rudder_deg == rudder_deg


def test_a_slight_turn_is_not_given_hard_rudder_for_a_small_radius():
    plan = bend(TABLE, 3, 90)
    assert (plan.bends[1].turn.rudder_deg, plan.misfits) == (15, [])


def test_a_turn_by_rate_has_no_rudder_to_hold_but_one_to_start_with():
    [turn] = facts(bend(SLIPPING, 90, 1852))["turns"]
    assert (turn["rudder_deg"], turn["first_rudder_deg"]) == (None, 15)


def test_steered_by_the_planned_rate_the_published_ship_keeps_to_the_arc():
    plan = bend(CONSTANTS, 70, 926)
    [turn] = facts(plan)["turns"]
    assert turn["rate_deg_min"] == pytest.approx(8 * KNOT / 926 * 3437.75, abs=0.1)
    assert "until she has the rate of turn" in " ".join(plan.notes)
    ship = SecondOrderShip(**CONSTANTS, speed_kn=8, north_m=LEG_M - turn["wheel_over_m"])
    rate, track, worst_m = radians(turn["rate_deg_min"]) / 60, asked_track(70, 926), 0
    while ship.heading < radians(70):
        ship.run(max(-1, min(rate / radians(0.88) + 2 * (1 - ship.rate / rate), 1)), 0.5)
        worst_m = max(worst_m, track.distance(Point(ship.at.real, ship.at.imag)))
    assert worst_m < 5


def test_the_narrow_lane_is_taken_on_its_arc(planned):
    plan = planned(CASES / "radius-narrow-lane.rtz", SAMSUN)
    [turn] = plan["turns"]
    tangent_m = 555.6 * tan(radians(turn["angle_deg"]) / 2)
    assert (turn["rudder_deg"], turn["steady_m"]) == (23, pytest.approx(tangent_m, rel=0.03))
    # So tight a turn swings her ends out of a lane two beams wide.
    assert [misfit["kind"] for misfit in plan["misfits"]] == ["band"]


def test_a_radius_that_she_cannot_make_fails_a_strict_plan(pivotline):
    status, _, error = pivotline("plan", CASES / "radius-small.rtz", "--ship", SAMSUN, "--strict")
    assert status == 1
    assert "she cannot make the asked radius of 93 m: her least known is 351 m" in error


@pytest.mark.parametrize("side", [1, -1])
def test_a_wider_turn_may_leave_the_corridor_on_its_inner_side_only(side):
    # Her 400 m circle passes 100 * (1 / cos 30 - 1) = 15.5 m inside an arc of 300 m.
    tight, loose = ((100, 30)[::way] for way in (side, -side))
    [leaves], [stays] = (bend(CIRCLE, 60 * side, 300, lane).misfits for lane in (tight, (100, 100)))
    assert "leaves the route's corridor" in leaves.text
    assert stays.shortfall_m == pytest.approx(100 * (1 / cos(radians(30)) - 1), abs=0.2)
    assert not any("corridor" in each.text for each in bend(CIRCLE, 60 * side, 300, loose).misfits)


@pytest.mark.parametrize(
    ("ship", "options", "cause"),
    [
        (TABLE, {"after_m": 500}, "the legs are too short for her to take the asked radius"),
        (TABLE, {"rudder_deg": 35}, "35 degrees of rudder does not give the asked radius"),
        ({}, {}, "with no turning data the asked radius of 926 m is not followed"),
    ],
)
def test_any_other_reason_to_leave_the_arc_is_a_misfit(ship, options, cause):
    [misfit] = bend(ship, 90, 926, **options).misfits
    assert (misfit.kind, cause in misfit.text, "corridor" in misfit.text) == ("radius", True, True)
