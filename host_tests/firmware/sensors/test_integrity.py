"""Voyages on which an instrument misbehaves, through the whole unit, on ships of several kinds."""

from cmath import rect
from math import radians
from typing import NamedTuple

import pytest

from host_tests.played import Played
from host_tests.sailing import (
    DEG_MIN,
    GNSS_ONLY,
    KN,
    frozen,
    hull,
    ramp,
    rolling,
    route,
    sail,
    turn,
)

SURVEYED = {"alignment_error_deg": 0.1, "lag_error_s": 0.2}


class Vessel(NamedTuple):
    """Speeds, rates and sides are those of the first ship, times these."""

    length_m: float = 200
    beam_m: float = 32
    side: int = 1
    pace: float = 1
    swing: float = 1
    heading: float = 0
    seed: int = 1

    @property
    def size(self):
        return self.length_m / 200

    def sail(self, seconds, motion, keys=(), **options):
        ship = hull(self.length_m, self.beam_m, **dict(keys))
        return sail(seconds, ship, motion, heading=self.heading, seed=self.seed, **options)

    def turning(self, knots, deg_min, seconds=300, **options):
        motion = turn(knots * self.pace, deg_min * self.swing * self.side, 60 * self.size)
        return self.sail(seconds, motion, **options)

    def backing(self, **options):
        """From ahead to astern, swinging about a point a fifth of her length aft."""

        def motion(t):
            r = 12 * DEG_MIN * self.swing * self.side * ramp(t, 90, 150)
            return (3 - 5 * ramp(t, 60, 240)) * KN * self.pace, 40 * self.size * r, r

        return self.sail(300, motion, **options)

    def on_a_route(self, fault, **options):
        way = rect(1, radians(self.heading))
        start, end = 500 * way, 3000 * way
        leg = route((0, 0, 200, 8), (end.real, end.imag, "", ""))
        motion = turn(8 * self.pace, 0, 0)
        place = start.real, start.imag
        return self.sail(120, motion, route=leg, place=place, fault=fault, **options)

    def abeam(self, knots):
        """A current across her first heading."""
        stream = 1j * self.side * rect(knots * KN, radians(self.heading))
        return lambda *_: (stream.real, stream.imag)

    def widest_m(self, first_ships_m):
        """An error in her sway tells on the pivot by her rate, and grows with her speed."""
        return first_ships_m * max(self.pace, 1) / min(self.swing, 1)


VESSELS = {
    "200m": Vessel(),
    "50m": Vessel(50, 10, -1, 0.75, 2, 135, 2),
    "120m": Vessel(120, 20, 1, 1.4, 1.3, 310, 3),
    "400m": Vessel(400, 59, -1, 0.9, 0.6, 40, 4),
}


@pytest.fixture(params=VESSELS)
def ship(request):
    return VESSELS[request.param]


@pytest.mark.parametrize("also", [(), ("sog", "cog", "clock")], ids=["alone", "verbatim"])
def test_a_frozen_position_leaves_the_track_unwatched(ship, also):
    played = Played(ship.on_a_route(frozen(60, "north", "east", *also)))
    assert 60 <= played.first("fix-lost") <= 75
    assert set(played.column("cross_track_m", 75)) == {None}


@pytest.mark.parametrize("also", [(), ("sog", "cog")], ids=["alone", "with-its-course"])
def test_and_so_it_does_on_a_ship_with_no_log(ship, also):
    played = Played(ship.on_a_route(frozen(60, "north", "east", *also), send=GNSS_ONLY))
    assert 60 <= played.first("fix-lost") <= 75
    assert set(played.column("cross_track_m", 75)) == {None}


def test_a_fix_that_freezes_in_a_turn_is_not_believed_again_while_it_is_frozen(ship):
    fault = frozen(100, "north", "east", "sog", "cog")
    played = Played(ship.turning(8, 20, 180, send=GNSS_ONLY, fault=fault))
    assert [row["t"] for row in played.rows[115:] if row["lat"] is not None] == []


@pytest.mark.parametrize("kind", ["leaps", "runs-off"])
def test_so_does_one_that_leaves_her(ship, kind):
    def fault(t, out):
        metres = 60 * (t >= 60) if kind == "leaps" else 1.5 * max(t - 60, 0)
        aside = 1j * ship.side * rect(metres, radians(ship.heading))
        out["north"] += aside.real
        out["east"] += aside.imag

    played = Played(ship.on_a_route(fault))
    assert 60 <= played.first("fix-lost") <= 75
    assert set(played.column("cross_track_m", 75)) == {None}
    assert played.first("grounding") > 120


def test_two_wild_fixes_are_ridden_over_in_silence(ship):
    def fault(t, out):
        out["east"] += 120 * (60 <= t < 62)

    played = Played(ship.on_a_route(fault))
    assert [(row["t"], row["alerts"]) for row in played.rows if row["alerts"]] == []
    assert played.column("cross_track_m", 10) == pytest.approx([0] * 110, abs=2)


def test_a_frozen_log_is_outvoted_as_she_goes_astern(ship):
    played = Played(ship.backing(fault=frozen(80, "ground", "water")))
    assert played.right(110, surge_kn=0.3, rot_deg_min=2) >= 0.9


def test_a_frozen_log_is_outvoted_as_she_berths(ship):
    def sideways(t):
        return 0, ship.side * (0.1 + 0.35 * ramp(t, 70, 130)) * KN, 0

    played = Played(ship.sail(240, sideways, fault=frozen(60, "ground", "water")))
    assert played.right(140, bow_kn=0.15, stern_kn=0.15) >= 0.9


def test_a_water_track_sent_as_the_bottom_track_is_outvoted(ship):
    def fault(t, out):
        if t >= 80:
            out["ground"] = out["water"]

    played = Played(ship.backing(current=ship.abeam(0.45), fault=fault))
    assert played.right(120, stern_kn=0.2) >= 0.9


def test_wash_on_the_stern_transducer_is_not_followed(ship):
    def fault(t, out):
        if t >= 80:
            k, (ahead, bow, stern) = ramp(t, 80, 110), out["water"]
            out["ground"], out["water"] = None, [ahead + 1.5 * k, bow, stern + 0.8 * k * ship.side]

    played = Played(ship.backing(current=ship.abeam(1), fault=fault))
    assert played.right(120, rot_deg_min=2, bow_kn=0.25) >= 0.9


def test_a_frozen_course_does_not_mislead(ship):
    played = Played(ship.turning(8, 20, send=GNSS_ONLY, fault=frozen(40, "sog", "cog")))
    assert played.honest(100) >= 0.9


def test_a_frozen_gyro_is_doubted(ship):
    played = Played(ship.turning(8, 20, send=GNSS_ONLY, fault=frozen(40, "hdt", "rot")))
    assert played.share(lambda row, _: row["doubt"] or row["status"] == "lost", 110) >= 0.9


def test_a_rate_of_turn_at_the_end_of_its_scale_does_not_mislead(ship):
    played = Played(ship.turning(10, 38, send=GNSS_ONLY, rot_limit=30 * ship.swing))
    assert played.honest(100) >= 0.9


@pytest.mark.parametrize("kind", ["gyro-out", "log-askew", "gnss-late", "rolling", "antenna"])
def test_the_bar_allows_for_what_no_witness_can_see(ship, kind):
    if kind == "gyro-out":
        voyage = ship.turning(12, 15, send=GNSS_ONLY, gyro_error=0.7 * ship.side)
    elif kind == "log-askew":
        voyage = ship.turning(12, 15, send="HDT ROT VBW", log_skew=0.7 * ship.side)
    elif kind == "gnss-late":
        voyage = ship.turning(12, 30, send=GNSS_ONLY, gnss_delay=1.5)
    elif kind == "rolling":
        roll = rolling(3, 24 * ship.size**0.5)
        voyage = ship.turning(8, 20, 400, send=GNSS_ONLY, roll=roll, antenna_height=35 * ship.size)
    else:
        voyage = ship.turning(8, 20, send=GNSS_ONLY)
        del voyage.ship["antenna_x_m"]
    assert Played(voyage).honest(100) >= 0.9


@pytest.mark.parametrize(
    ("keys", "options"),
    [
        ({"heading_offset_deg": -1.5}, {"gyro_error": 1.5, "send": GNSS_ONLY}),
        ({"log_angle_deg": -1.5}, {"log_skew": 1.5}),
        ({"gnss_lag_s": 2}, {"gnss_delay": 2, "send": GNSS_ONLY}),
    ],
    ids=["gyro-out", "log-askew", "gnss-late"],
)
def test_once_it_is_surveyed_the_pivot_is_sharp_again(ship, keys, options):
    played = Played(ship.turning(12, 30, keys=keys | SURVEYED, **options))
    assert played.useful(120, ship.widest_m(10)) >= 0.85


@pytest.mark.parametrize("astern", [False, True], ids=["ahead", "astern"])
def test_sound_instruments_give_a_sharp_pivot_and_no_doubt(ship, astern):
    played = Played(ship.backing() if astern else ship.turning(6, 25))
    assert played.useful(160 if astern else 120, ship.widest_m(12)) >= 0.9
    assert played.doubts() == set()
