from math import cos, degrees, radians, sin

import pytest

from host_tests.passage import CIRCLE, CONSTANTS, HULL, KNOT, Bridge, place, plan_of, rmc

STRAIGHT = [(0, 0), (3000, 0)]
BEND = [(0, 0), (2000, 0), (2000, 2000)]  # with CIRCLE: wheel-over at 1500, arc from 1600
SPEED = 6 * KNOT
MARGIN_M = 3 + SPEED * 5 * sin(radians(2))  # the fix error and the yaw offset


def on_arc(swing_deg, off_m):
    radius_m, swing = 400 - off_m, radians(swing_deg)
    return 1600 + radius_m * sin(swing), 400 - radius_m * cos(swing)


@pytest.mark.parametrize("origin", [(0, 10), (-55, 179.995), (80, -179.99)])
def test_starboard_of_the_track_is_positive(origin):
    bridge = Bridge(plan_of(STRAIGHT, HULL, origin=origin), origin)
    assert bridge.at(1000, 25).cross_track_m == pytest.approx(25, abs=0.05)
    assert bridge.at(1010, -500).cross_track_m == pytest.approx(-500, abs=0.05)


@pytest.mark.parametrize("side", [1, -1])
def test_the_offset_holds_all_round_a_curve(side):
    bridge = Bridge(plan_of([(n, side * e) for n, e in BEND], HULL | CIRCLE))
    bridge.at(1590, side * 20)
    for swing in range(0, 91, 2):
        north_m, east_m = on_arc(swing, 20)
        track = bridge.at(north_m, side * east_m, side * swing, seconds=1)
        assert track.cross_track_m == pytest.approx(side * 20, abs=0.5)


def test_the_clearances_run_from_the_bands_edges_to_an_uneven_lane():
    track = Bridge(plan_of(STRAIGHT, HULL, (60, 120))).at(1000, 15)
    assert track.clear_port_m == pytest.approx(60 + 15 - 10 - MARGIN_M, abs=0.1)
    assert track.clear_starboard_m == pytest.approx(120 - 15 - 10 - MARGIN_M, abs=0.1)


def test_a_crabbing_hull_takes_up_more_of_the_lane():
    track = Bridge(plan_of(STRAIGHT, HULL)).at(1000, 0, heading=10)
    half_m = 50 * sin(radians(10)) + 10 * cos(radians(10))
    assert track.clear_port_m == pytest.approx(100 - half_m - MARGIN_M, abs=0.3)
    assert not track.danger


def test_the_legs_lane_replaces_the_manual_one_where_it_has_one():
    corners = [(0, 0), (1000, 0), (2000, 0)]
    bridge = Bridge(plan_of(corners, HULL | {"lane_m": 500}, [150, None]))
    bridge.at(500, 0)
    assert bridge.unit.results.lane_m == 150
    assert bridge.at(1500, 0).clear_port_m == pytest.approx(240 - MARGIN_M, abs=0.1)
    assert bridge.unit.results.lane_m == 500


def test_gst_gives_the_fix_error():
    bridge = Bridge(plan_of(STRAIGHT, HULL))
    gst = "GPGST,120000.00,1.0,9.0,9.0,0.0,4.5,6.0,1.0"  # twice 7.5 m
    track = bridge.hear("HEHDT,0,T", gst, rmc(place(1000, 78), 0, 0), seconds=5)
    assert track.clear_starboard_m == pytest.approx(100 - 78 - 10 - 15, abs=0.1)
    assert track.danger


@pytest.mark.parametrize(("off_m", "warned"), [(-31, True), (-29, False), (31, True)])
def test_off_track_beyond_the_limit_warns(off_m, warned):
    bridge = Bridge(plan_of(STRAIGHT, HULL | {"off_track_limit_m": 30}))
    bridge.at(1000, off_m)
    assert ("grounding" in bridge.alerts()) == warned


@pytest.mark.parametrize(("look_ahead_s", "warned"), [(0, False), (150, False), (170, True)])
def test_a_set_warns_within_the_look_ahead(look_ahead_s, warned):
    # Her side is 87 m inside the edge less the fix error, and closes it at 0.54 m/s: 162 s.
    bridge = Bridge(plan_of(STRAIGHT, HULL | {"look_ahead_s": look_ahead_s}))
    assert bridge.at(1000, 0, course=10, heading=0).danger == warned


def test_a_narrower_lane_ahead_is_seen_coming():
    bridge = Bridge(plan_of([(0, 0), (1000, 0), (2000, 0)], HULL, [400, 100]))
    assert not bridge.at(880, 60).danger
    assert bridge.at(920, 60).danger


def test_standing_on_at_a_corner_with_no_curve_warns_while_she_can_still_turn():
    bridge = Bridge(plan_of(BEND, HULL, 60))
    track = bridge.at(1650, 0)
    assert (track.danger, track.wheel_over_s, track.waypoint_m) == (
        False,
        None,
        pytest.approx(350, abs=0.1),
    )
    assert bridge.at(1750, 0).danger  # the far edge is 2.8 lengths off: a handy ship's advance
    assert bridge.at(2080, 0).cross_track_m == pytest.approx(-80, abs=0.1)


def test_cutting_a_corner_moves_her_to_the_next_leg():
    bridge = Bridge(plan_of(BEND, HULL))
    bridge.at(1900, 10)
    assert bridge.at(1960, 70, 80).cross_track_m == pytest.approx(40, abs=0.1)


@pytest.mark.parametrize("speed_kn", [3, 6, 12])
def test_the_countdown_is_at_the_present_speed(speed_kn):
    track = Bridge(plan_of(BEND, HULL | CIRCLE)).at(900, 0, speed_kn=speed_kn)
    assert track.wheel_over_s == pytest.approx(600 / (speed_kn * KNOT), rel=0.002)


def test_constants_with_no_trial_speed_keep_their_time_so_a_faster_ship_starts_further_out():
    corners = [(0, 0), (2000, 0), (2000 + 1000 * cos(radians(28)), 1000 * sin(radians(28)))]
    for_12_kn = plan_of(corners, HULL | CONSTANTS, speed_kn=12).bends[1].room_m[0]
    track = Bridge(plan_of(corners, HULL | CONSTANTS, speed_kn=6)).at(1000, 0, speed_kn=12)
    assert track.wheel_over_s == pytest.approx((1000 - for_12_kn) / (12 * KNOT), abs=0.2)
    assert track.counter_s - track.wheel_over_s == pytest.approx(38.6, abs=0.2)


def test_the_wheel_over_line_is_parallel_to_the_next_leg():
    bridge = Bridge(plan_of([(0, 0), (2000, 0), (3000, 1000)], HULL | CIRCLE))
    on_track_s = bridge.at(1000, 0).wheel_over_s
    assert bridge.at(1000, 30).wheel_over_s - on_track_s == pytest.approx(30 / SPEED, abs=0.1)


def test_the_countdown_looks_past_a_waypoint_with_no_turn():
    track = Bridge(plan_of([(0, 0), (1400, 0), *BEND[1:]], HULL | CIRCLE)).at(1000, 0)
    assert track.wheel_over_s == pytest.approx(500 / SPEED, abs=0.2)


def test_the_next_turn_is_counted_down_as_soon_as_this_one_is_done():
    corners = [*BEND[:2], (2000, 1000), (4000, 1000)]  # the second wheel-over is at 500 m east
    bridge = Bridge(plan_of(corners, HULL | CIRCLE))
    assert bridge.at(*on_arc(60, 0), 60, rot=degrees(SPEED / 400) * 60).wheel_over_s is None
    run_m = 400 * radians(5) + 100
    track = bridge.at(*on_arc(85, 0), 90.5, seconds=20)
    assert track.wheel_over_s == pytest.approx(run_m / SPEED, rel=0.02)
    assert track.turn.angle < 0


@pytest.mark.parametrize(("course", "speed_kn"), [(0, 0), (180, 2)])
def test_stopped_or_going_astern_there_is_no_countdown(course, speed_kn):
    track = Bridge(plan_of(BEND, HULL | CIRCLE)).at(1000, 5, course, speed_kn, heading=0)
    assert track.cross_track_m == pytest.approx(5, abs=0.05)
    assert (track.wheel_over_s, track.counter_s) == (None, None)
