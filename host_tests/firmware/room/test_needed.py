"""The water that she needs, against the hull laid along her true track."""

from itertools import pairwise
from math import cos, hypot, pi, radians, sin

import pytest
import shapely
from shapely import affinity

from host_tests.played import Played
from host_tests.sailing import DEG_MIN, GNSS_ONLY, KN, hull, ramp, rolling, sail, turn
from host_tests.support import SURVEYED, Voyage, vbw


def swinging(knots, deg_min, length=200, beam=32, seconds=4):
    """A unit that has heard her turning steadily about midships."""
    ends_kn = round(deg_min * DEG_MIN * length / 2 / KN, 3)
    voyage = Voyage(length_m=length, beam_m=beam, **SURVEYED)
    row = voyage.run(seconds, vbw(round(knots, 3), ends_kn, -ends_kn))
    return row["needed_m"], row["band_m"], voyage.unit.results.on_the_spot


def half_turn_m(knots, deg_min, length, beam):
    """How far apart, across her first course, are the edges of the water that she covers."""
    outline = shapely.box(-length / 2, -beam / 2, length / 2, beam / 2)
    centre = 0, knots * KN / (deg_min * DEG_MIN)
    hulls = [affinity.rotate(outline, angle, origin=centre) for angle in range(181)]
    _, low, _, high = shapely.total_bounds(hulls)
    return high - low


@pytest.mark.parametrize(
    ("knots", "deg_min", "length", "beam"),
    [(0, 15, 200, 32), (0.2, 15, 200, 32), (0.5, -15, 200, 32), (-0.3, 40, 60, 12)],
)
def test_a_swing_with_a_little_way_needs_the_whole_circle(knots, deg_min, length, beam):
    needed_m, _, on_the_spot = swinging(knots, deg_min, length, beam)
    assert needed_m == pytest.approx(half_turn_m(knots, deg_min, length, beam) + 6, abs=1)
    assert on_the_spot


def test_there_is_no_cliff_between_the_swing_and_the_band():
    figures = [swinging(twentieths / 20, 15) for twentieths in range(45)]
    assert all(0.9 < after[0] / before[0] < 1.1 for before, after in pairwise(figures))
    needed_m, band_m, on_the_spot = figures[-1]
    assert (needed_m, on_the_spot) == (band_m, False)


def test_a_slow_swing_needs_the_circle_once_it_has_gone_on():
    circle_m = hypot(400, 59)
    assert swinging(0, 3, 400, 59)[0] < 0.7 * circle_m
    assert swinging(0, 3, 400, 59, seconds=420)[0] == pytest.approx(circle_m + 6, abs=2)


def test_a_swing_with_a_little_headway_in_a_narrow_lane_is_told():
    played = Played(sail(160, hull(lane_m=150), turn(0.5, 15, 0, 10, 30, 730)))
    assert played.first("lane") in range(10, 160)
    assert all(250 < each < 270 for each in played.column("needed_m", 70))


def test_a_perfect_fix_leaves_a_tenth_of_her_beam():
    row = Voyage(fix_error_m=0, **SURVEYED).run(3, vbw(6, 0.5, -2.5))
    assert row["needed_m"] == pytest.approx(58.8 + 2.8, abs=0.1)


def yawing(t):
    """On a straight track at 8 kn, a degree each way every 12 s."""
    w, most = 2 * pi / 12, radians(1) * ramp(t, 0, 40)
    return 8 * KN, -8 * KN * most * sin(w * t), most * w * cos(w * t)


@pytest.mark.parametrize(
    ("motion", "sea"),
    [(yawing, {}), (turn(8, 0, 0), {"send": GNSS_ONLY, "roll": rolling(5, 14)})],
    ids=["yawing", "rolling"],
)
def test_a_seaway_moves_neither_the_figure_nor_the_prediction(motion, sea):
    played = Played(sail(240, hull(lane_m=80, look_ahead_s=60), motion, **sea))
    assert not any(played.column("alerts"))
    needed_m = played.column("needed_m", 150)
    assert max(needed_m) - min(needed_m) < 4
    # Her rate of turn alone, held for a minute, would put a yawing ship 31 degrees and 65 m off.
    assert max(map(abs, played.column("predicted_turn_deg", 150))) < 5
    assert max(map(abs, played.column("predicted_starboard_m", 150))) < 12
