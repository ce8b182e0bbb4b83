"""The prediction, against where she then goes."""

from cmath import rect
from math import radians

import pytest

from host_tests.played import Played
from host_tests.sailing import DEG_MIN, KN, hull, sail
from host_tests.support import Voyage, vbw

FIELDS = "predicted_ahead_m", "predicted_starboard_m", "predicted_turn_deg"


@pytest.mark.parametrize(
    ("knots", "deg_min", "ahead_s", "current"),
    [(8, 0, 30, 0), (8, 20, 60, 0), (-3, -15, 60, 0), (6, -25, 60, 1), (0, 30, 180, 0)],
    ids=["straight", "turning", "astern", "in a current", "on the spot"],
)
def test_a_steady_motion_goes_on(knots, deg_min, ahead_s, current):
    motion = knots * KN, -8 * knots * deg_min * DEG_MIN, deg_min * DEG_MIN
    ship, stream = hull(look_ahead_s=ahead_s), lambda *_: (0, current)
    voyage = sail(81 + ahead_s, ship, lambda t: motion, current=stream, heading=350)
    row = Played(voyage._replace(lines=voyage.lines[: 4 * 81])).rows[80]
    now, then = (complex(each["north_m"], each["east_m"]) for each in voyage.truth[80::ahead_s])
    place = (then - now) * rect(1, -radians(voyage.truth[80]["heading_deg"]))
    ahead_m, starboard_m, turn_deg = (row[name] for name in FIELDS)
    assert complex(ahead_m, starboard_m) == pytest.approx(place, abs=4)
    assert turn_deg == pytest.approx(deg_min * ahead_s / 60, abs=1.5)


def test_a_ship_that_is_slowing_runs_less_far():
    played = Played(sail(60, hull(look_ahead_s=60), lambda t: (4 - 0.02 * t, 0, 0)))
    held_m = 60 * (4 - 0.02 * 59)
    assert held_m - 0.01 * 60**2 < played.rows[59]["predicted_ahead_m"] < held_m - 15


def test_it_needs_speeds_over_ground_and_begins_afresh_after_a_gap():
    voyage = Voyage()
    row = voyage.run(5, "VDVBW,6,0.5,A,,,V,-2.5,A,,V")
    assert [row[name] for name in FIELDS] == [None] * 3
    voyage.run(20, vbw(6, 0.5, -2.5))
    row = voyage.run(8)
    assert [row[name] for name in FIELDS] == [None] * 3
    row = voyage.run(8, vbw(6, 0, 0))
    assert [row[name] for name in FIELDS] == pytest.approx([30 * 6 * KN, 0, 0], abs=0.5)


def test_a_leap_is_no_trend():
    voyage = Voyage()
    voyage.run(20, vbw(6, 0, 0))
    row = voyage.run(5, vbw(8, 0, 0))
    assert row["predicted_ahead_m"] == pytest.approx(30 * 8 * KN, abs=1)


def turn_with(*rudders, knots=10):
    """Her predicted turn on a steady course, after 20 s of the first angle and 2 of the second."""
    voyage = Voyage(look_ahead_s=60)
    for seconds, angle in zip((20, 2), rudders, strict=True):
        row = voyage.run(seconds, f"AGRSA,{angle},A,,V", vbw(knots, 0, 0))
    return row["predicted_turn_deg"]


def test_new_helm_shows_before_she_answers():
    assert turn_with(0, 20) == -turn_with(0, -20) > 5


def test_weather_helm_and_helm_going_astern_foretell_nothing():
    assert turn_with(8, 8) == turn_with(0, 20, knots=-3) == 0
