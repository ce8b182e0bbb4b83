from io import BytesIO

import pytest

from host_tests.passage import CIRCLE, HULL, Bridge, plan_of, rmc
from pivotline.options.route.monitor import Track
from pivotline_dev.trials import long_route
from pivotline_host.planning.geodesy import GreatCircle, Point, RhumbLine
from pivotline_host.planning.laying.make_plan import make_plan
from pivotline_host.planning.reading.waypoints import LegOrders, Passage, Waypoint

OUT_AND_BACK = [(0, 0), (2000, 0), (0, 0)]
TWO_LAPS = [(0, 0), (2000, 0), (2000, 2000), (0, 2000), (0, 0), (2000, 0), (2000, -2000)]


@pytest.mark.parametrize("speed_kn", [6, 0])
@pytest.mark.parametrize(("course", "off_m"), [(0, 10), (180, -10)])
def test_joining_a_track_that_doubles_back_goes_by_her_direction(course, off_m, speed_kn):
    track = Bridge(plan_of(OUT_AND_BACK, HULL)).at(1000, 10, course, speed_kn)
    assert track.cross_track_m == pytest.approx(off_m, abs=0.05)


def test_she_keeps_her_leg_when_the_return_leg_is_nearer():
    bridge = Bridge(plan_of([(0, 0), (2000, 0), (2000, 60), (0, 60)], HULL))
    bridge.at(500, 0)
    assert bridge.at(520, 50).cross_track_m == pytest.approx(50, abs=0.05)
    astern = bridge.at(510, 50, course=180, speed_kn=1, heading=0)
    assert astern.cross_track_m == pytest.approx(50, abs=0.05)


def test_turning_back_early_puts_her_on_the_return_leg():
    bridge = Bridge(plan_of(OUT_AND_BACK, HULL))
    bridge.at(1000, 10)
    assert bridge.at(1000, 10, 180, seconds=30).cross_track_m == pytest.approx(-10, abs=0.05)


def test_two_legs_that_suit_equally_give_no_figure():
    bridge = Bridge(plan_of(TWO_LAPS, HULL | CIRCLE))
    track = bridge.at(1000, 0, seconds=20)
    assert (track.cross_track_m, track.wheel_over_s, track.reason) == (None, None, "WHICH LEG?")
    assert "fix-lost" in bridge.alerts()


@pytest.mark.parametrize(("before", "warned"), [([], False), ([1000], True), ([1900, 2150], False)])
def test_a_fix_that_leaps_off_the_route_is_a_warning_only_while_she_sails_it(before, warned):
    bridge = Bridge(plan_of([(0, 0), (2000, 0)], HULL))
    for north_m in before:
        bridge.at(north_m, 0)
    assert bridge.at(9000, 9000, seconds=20).reason == "NOT NEAR THE ROUTE"
    assert ("fix-lost" in bridge.alerts()) == warned


def test_a_lost_fix_blanks_everything_and_she_comes_back_on_the_same_lap():
    bridge = Bridge(plan_of(TWO_LAPS, HULL | CIRCLE))
    bridge.at(0, 1000, 270)
    for east_m in range(1000, 400, -25):
        bridge.at(0, east_m, 270, seconds=1)
    bridge.at(283, 17, 345)
    assert bridge.at(700, 0).turn.angle < 0
    track = bridge.hear("HEHDT,0,T", seconds=20)
    assert (track.cross_track_m, track.wheel_over_s, track.lane_m) == (None, None, None)
    assert track.reason == "NO FIX"
    assert "fix-lost" in bridge.alerts()
    assert bridge.at(900, 0, seconds=20).turn.angle < 0
    assert "fix-lost" not in bridge.alerts()
    bridge.hear(seconds=310)
    assert bridge.at(900, 0, seconds=20).reason == "WHICH LEG?"


@pytest.mark.parametrize(
    ("north_m", "east_m", "reason"),
    [
        (-400, 0, "BEFORE THE START"),
        (2400, 0, "END OF THE ROUTE"),
        (1000, 2100, "NOT NEAR THE ROUTE"),
        (5e6, 5e6, "NOT NEAR THE ROUTE"),
    ],
)
def test_away_from_the_route_there_is_no_figure_and_no_warning(north_m, east_m, reason):
    bridge = Bridge(plan_of([(0, 0), (2000, 0)], HULL))
    for _ in range(6):
        track = bridge.at(north_m, east_m, seconds=1)
        assert (track.cross_track_m, track.danger) == (None, False)
    assert track.reason == reason
    assert bridge.at(1000, 5).cross_track_m == pytest.approx(5, abs=0.05)


@pytest.mark.parametrize("great_circle", [False, True])
def test_an_ocean_leg_is_held_to_its_own_line(great_circle):
    ends = Point(35, 141), Point(48.5, -125)
    waypoints = [Waypoint(str(n), "", end) for n, end in enumerate(ends)]
    passage = Passage("", waypoints, [LegOrders(500, 500, 15, great_circle)])
    bridge = Bridge(
        make_plan(passage, long_route.SHIP.changed({"antenna_x_m": 0, "antenna_y_m": 0}))
    )
    line = (GreatCircle if great_circle else RhumbLine)(*ends)
    course = line.course(3.21e6)
    track = bridge.hear(rmc(line.at(3.21e6), 15, course), f"HEHDT,{course:.2f},T", seconds=100)
    assert track.cross_track_m == pytest.approx(0, abs=0.35)
    assert track.clear_port_m == pytest.approx(500 - 9 - 3 - 1.35, abs=0.6)


class CountedReads(BytesIO):
    taken = 0

    def read(self, size=-1):
        data = super().read(size)
        self.taken += len(data)
        return data


def test_500_waypoints_are_searched_and_followed_a_few_records_at_a_time():
    stream, ship = CountedReads(long_route.route()), long_route.SHIP
    bridge = Bridge(plan_of(OUT_AND_BACK, ship.given), stream=stream)
    track, points = bridge.track, long_route.waypoints()
    taken = []

    def update(*args):
        stream.taken = 0
        yield from Track.update(track, *args)
        taken.append(stream.taken)

    track.update = update
    for leg in (3, 262, 498, 130):  # the second crosses the date line
        line = RhumbLine(*points[leg : leg + 2])
        course = line.course(0)
        bridge.hear(seconds=6)
        antenna = line.at(450)
        bridge.hear(rmc(antenna, 8, course), f"HEHDT,{course:.2f},T", seconds=8)
        assert track.cross_track_m == pytest.approx(-ship.antenna_y_m, abs=0.1)
        assert track.turn.waypoint.rstrip(b"\0") == b"%d" % (leg + 1)
    assert 0 < max(taken) < 1024 < len(stream.getvalue()) / 50
