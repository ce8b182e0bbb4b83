from dataclasses import replace

import pytest

from host_tests.face import assert_picture, unit_with_panel
from host_tests.passage import CIRCLE, CONSTANTS, HULL, Bridge, plan_of

BEND = [(0, 0), (4000, 0), (4000, 2000)]
TIMED = HULL | CIRCLE | CONSTANTS


def bridge_on(ship):
    plan = plan_of(BEND, ship)
    plan.legs[0] = replace(plan.legs[0], end=replace(plan.legs[0].end, name="Môle"))
    bridge = Bridge(plan, make_unit=unit_with_panel)
    bridge.unit.panel.open("track")
    return bridge


@pytest.mark.parametrize(
    ("name", "ship", "where"),
    [
        ("far", TIMED, {"north_m": 500, "east_m": 0}),
        ("countdown", TIMED, {"north_m": 3270, "east_m": 12}),
        ("wheel-over", TIMED, {"north_m": 3505, "east_m": -7}),
        ("counter", TIMED, {"north_m": 3946, "east_m": 200, "course": 60, "rot": 26.5}),
        ("danger", TIMED, {"north_m": 3000, "east_m": -104}),
        ("corner", HULL, {"north_m": 3270, "east_m": 12}),
        ("off-route", TIMED, {"north_m": 0, "east_m": -9000}),
    ],
)
def test_the_track_page(name, ship, where):
    bridge = bridge_on(ship)
    bridge.at(**where, seconds=12)
    panel = bridge.unit.panel
    panel.leds[:] = bytes(len(panel.leds))  # so that tuning the estimator moves no picture
    assert_picture(f"track-{name}", panel)
