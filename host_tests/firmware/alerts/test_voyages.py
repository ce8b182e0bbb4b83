"""What must be told and what must pass in silence, on ships moved by plain kinematics."""

from math import cos, pi, radians, sin
from typing import NamedTuple

import pytest

from host_tests.played import Played
from host_tests.sailing import (
    DEG_MIN,
    GNSS_ONLY,
    KN,
    bend,
    channel,
    hull,
    ramp,
    rolling,
    round_the_bend,
    sail,
    turn,
)


class Vessel(NamedTuple):
    """A ship of 200 m at 8 kn, scaled so that she runs her own length in the same time."""

    scale: float
    side: int

    def hull(self, **keys):
        return hull(200 * self.scale, 32 * self.scale, **keys)

    def turning_data(self):
        return {
            "steady_turn_deg_s": 0.385,
            "t1_s": 47,
            "t2_s": 13,
            "trial_rudder_deg": 15,
            "trial_speed_kn": 8 * self.scale,
            "turn_pivot_m": 70 * self.scale,
            "circle_rudder_deg": [15, 35],
            "circle_advance_m": [904 * self.scale, 626 * self.scale],
            "circle_transfer_m": [460 * self.scale, 258 * self.scale],
        }

    def bend(self):
        k = self.scale
        return {"route": bend(30 * self.side, 200 * k, 8 * k, 2000 * k), "place": (1000 * k, 0)}


@pytest.fixture(params=[Vessel(1, 1), Vessel(0.6, -1), Vessel(1.5, -1)], ids=str)
def her(request):
    return request.param


def test_a_swing_with_a_little_headway_is_held_to_the_lane(her):
    swing = turn(0.5, 15 * her.side, 0, 10, 30, 730)
    assert 10 <= Played(sail(200, her.hull(lane_m=150 * her.scale), swing)).first("lane") <= 160


def test_a_swing_in_a_narrow_basin_is_one_alarm(her):
    def swing(t):
        rate = 15 * her.side * DEG_MIN * (ramp(t, 300, 330) - ramp(t, 1020, 1050))
        return (3 * (1 - ramp(t, 100, 300)) + 0.2 * sin(t / 60)) * KN, 0, rate

    played = Played(sail(1200, her.hull(lane_m=150 * her.scale), swing, steps=2))
    assert [name for _, name in played.soundings()].count("lane") == 1


def test_standing_on_is_told_at_the_wheel_over_and_again_while_her_helm_can_save_her(her):
    # The wheel-over is due at 128 s. A hard turn begun after 210 s hardly keeps her inside.
    ship = her.hull(**her.turning_data())
    played = Played(sail(240, ship, turn(8 * her.scale, 0, 0), **her.bend()))
    assert 100 <= played.first("wheel-over") <= 128
    assert 130 <= played.first("grounding") <= 210


def test_a_set_is_told_half_a_minute_before_her_side_is_out(her):
    def current(t, _):
        return 0, her.side * her.scale * KN * ramp(t, 70, 90)

    lane = channel(200 * her.scale, 8 * her.scale, 4000)
    voyage = sail(
        240, her.hull(), turn(8 * her.scale, 0, 0), route=lane, place=(500, 0), current=current
    )
    assert 100 <= Played(voyage).first("grounding") <= 214


@pytest.mark.parametrize(("length", "deg_min"), [(400, 3), (330, -3.5)])
def test_a_long_ship_swinging_slowly_has_a_pivot(length, deg_min):
    played = Played(sail(400, hull(length, 59), turn(0, deg_min, length / 4)))
    assert played.useful(150, 60) >= 0.8


def test_sheering_at_anchor_with_a_lane_left_set_is_silent(her):
    length = 200 * her.scale

    def sheering(t):
        pace = 2 * pi / 600
        rate = her.side * radians(15) * pace * cos(pace * t)
        bow = her.side * length / 8 * pace * cos(pace * t - 0.6)
        return 0.03 * sin(2 * pace * t), bow - rate * length / 2, rate

    assert Played(sail(1500, her.hull(lane_m=length), sheering, steps=2)).soundings() == []


def test_berthing_sideways_is_silent(her):
    def berthing(t):
        across = 0.3 * her.side * KN * (ramp(t, 300, 330) - ramp(t, 600, 640))
        return 3 * KN * (1 - ramp(t, 100, 300)), across, 0

    lane = channel(200 * her.scale, 3, 1000)
    voyage = sail(900, her.hull(), berthing, route=lane, place=(690, 0), steps=2)
    assert Played(voyage).soundings() == []


def test_a_bend_well_taken_with_no_turning_data_raises_no_alarm(her):
    k = her.scale
    motion = round_the_bend(30 * her.side, 8 * k, 1000 * k, 70 * k, run=1000 * k)
    played = Played(sail(440, her.hull(), motion, **her.bend()))
    assert min(played.first("grounding"), played.first("lane")) > 440


def test_rolling_in_a_narrow_lane_is_silent(her):
    ship, ahead = her.hull(lane_m=80 * her.scale), turn(8 * her.scale, 0, 0)
    sea = {"roll": rolling(5, 14), "antenna_height": 35 * her.scale}
    assert Played(sail(400, ship, ahead, send=GNSS_ONLY, **sea)).soundings() == []


def test_rolling_a_little_off_the_track_is_silent(her):
    k = her.scale
    sea = {"roll": rolling(4, 14), "antenna_height": 35 * k}
    lane = {"route": channel(150 * k, 8 * k, 4000), "place": (200, 20 * k * her.side)}
    voyage = sail(400, her.hull(), turn(8 * k, 0, 0), send=GNSS_ONLY, **sea, **lane)
    assert Played(voyage).soundings() == []


def test_two_wild_fixes_are_silent(her):
    def wild(t, out):
        out["east"] += 120 * her.side * (60 <= t < 62)

    lane = channel(200 * her.scale, 8)
    voyage = sail(200, her.hull(), turn(8, 0, 0), route=lane, place=(500, 0), fault=wild)
    assert Played(voyage).soundings() == []
