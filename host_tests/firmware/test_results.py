"""The band and its margins, from NMEA bytes to rows."""

import math

import pytest

from host_tests.support import SURVEYED, Voyage, vbw

L, B = 190.9, 28


@pytest.mark.parametrize(
    ("speeds_kn", "mode", "pivot_m", "swept_m"),
    [
        ((10, 0, 0), "straight", None, 28.0),
        ((10, 1, 1), "straight", None, 46.9),
        ((6, 0.5, -2.5), "turn", 63.6, 58.8),
        ((6, 2.5, -0.5), "turn", -63.6, 58.8),
        ((-3, 1.2, -0.3), "turn", -57.3, 56.4),
        ((0, 1, -1), "turn", 0, 96.5),
        ((0, 0.5, 0.5), "straight", None, 190.9),
    ],
)
def test_worked_values(speeds_kn, mode, pivot_m, swept_m):
    row = Voyage().run(30, vbw(*speeds_kn))
    assert (row["status"], row["mode"]) == ("ok", mode)
    assert row["pivot_m"] == (None if pivot_m is None else pytest.approx(pivot_m, abs=0.1))
    assert row["swept_m"] == pytest.approx(swept_m, abs=0.1)
    assert (row["surge_kn"], row["bow_kn"], row["stern_kn"]) == pytest.approx(speeds_kn, abs=0.005)


def test_margins_on_a_straight_course():
    row = Voyage(lane_m=250, **SURVEYED).run(20, vbw(10, 0, 0))
    yaw_m = 10 * 1852 / 3600 * 5 * math.sin(math.radians(2))
    assert row["band_m"] == pytest.approx(B + 2 * (yaw_m + 3), abs=0.01)
    assert row["band_published_m"] == pytest.approx(2 * (2 * yaw_m + B + 3) + B, abs=0.01)
    assert row["margin_m"] == pytest.approx(250 - row["band_m"], abs=0.01)
    assert row["fix_needed_m"] == pytest.approx(125 - yaw_m - math.hypot(L, B) / 2, abs=0.01)
    assert row["swing_m"] is None


def test_margins_in_a_turn_have_no_yaw_offset():
    row = Voyage(lane_m=100, fix_error_m=4, **SURVEYED).run(30, vbw(6, 2.5, -0.5))
    assert row["band_m"] == pytest.approx(58.8 + 8, abs=0.1)
    assert row["band_published_m"] == pytest.approx(27.9 + 8, abs=0.1)
    assert row["fix_needed_m"] == pytest.approx(50 - math.hypot(L, B) / 2, abs=0.01)


def swept_by_geometry(surge, sway, rot):
    """The hull's farthest point from the centre of her turn, less its nearest."""
    centre = -sway / rot, surge / rot
    outline = [(L * (n / 2000 - 0.5), y) for n in range(2001) for y in (-B / 2, B / 2)]
    radii = [math.dist(centre, point) for point in outline]
    return max(radii) - min(radii)


@pytest.mark.parametrize("skew_deg", [0.5, 2])
@pytest.mark.parametrize("speeds_kn", [(6, 0.5, -2.5), (12, 2.5, -0.5), (-5, 1.2, -0.3)])
def test_the_band_holds_the_hull_whichever_way_the_log_is_askew(speeds_kn, skew_deg):
    row = Voyage(**SURVEYED | {"alignment_error_deg": skew_deg}).run(30, vbw(*speeds_kn))
    surge, bow, stern = (knots * 1852 / 3600 for knots in speeds_kn)
    aside = surge * math.tan(math.radians(skew_deg))
    widths = [
        swept_by_geometry(surge, (bow + stern) / 2 + side * aside, (bow - stern) / L)
        for side in (0, -1, 1)
    ]
    assert row["swept_m"] == pytest.approx(widths[0], abs=0.02)
    assert row["band_m"] == pytest.approx(max(widths) + 2 * 3, abs=0.02)


def test_without_a_lane_there_is_no_margin():
    row = Voyage().run(5, vbw(10, 0, 0))
    assert row["margin_m"] is row["fix_needed_m"] is None


def test_on_the_spot_the_lane_must_hold_the_swing():
    row = Voyage(lane_m=150).run(30, vbw(0, 1, -1))
    assert row["band_m"] == pytest.approx(96.5 + 6, abs=0.1)
    assert row["margin_m"] == pytest.approx(150 - 192.9 - 6, abs=0.1)
    assert (row["band_published_m"], row["alerts"]) == (None, ["lane"])


def test_overhangs_lengthen_the_hull_and_move_its_centre():
    row = Voyage(bow_overhang_m=10, stern_overhang_m=2).run(30, vbw(0, 1, -1))
    assert row["swing_m"] == pytest.approx(2 * math.hypot(L / 2 + 10, B / 2), abs=0.1)


def test_a_stopped_ship_has_no_band():
    row = Voyage().run(20, vbw(0.02, 0.01, -0.02))
    assert (row["mode"], row["band_m"], row["pivot_m"]) == ("stopped", None, None)


def test_water_speeds_alone_give_no_band():
    row = Voyage().run(20, "VDVBW,6,0.5,A,,,V,-2.5,A,,V")
    assert (row["pivot_ref"], row["band_m"]) == ("water", None)
    assert row["reason"]


def test_stale_data_leaves_no_figure():
    voyage = Voyage(lane_m=100)
    voyage.run(20, vbw(6, 0.5, -2.5), "TIROT,27.8,A")
    row = voyage.run(5)
    assert (row["status"], row["alerts"]) == ("lost", ["data-lost"])
    assert [key for key, value in row.items() if isinstance(value, float)] == ["lane_m"]


@pytest.mark.parametrize(
    ("settings", "sigmas", "error_m"),
    [({}, "0.3,0.4", 1), ({"fix_error_m": 2}, "0.3,0.4", 2), ({"fix_error_m": 2}, "6,8", 20)],
)
def test_gst_gives_the_fix_error_but_not_below_the_navigators(settings, sigmas, error_m):
    voyage = Voyage(**settings, **SURVEYED)
    row = voyage.run(30, vbw(6, 0.5, -2.5), f"GPGST,101500,1,1,1,0,{sigmas},1")
    assert row["band_m"] - row["swept_m"] == pytest.approx(2 * error_m, abs=0.02)
