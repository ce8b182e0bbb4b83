"""Instruments set aside and taken back, their twins, and the terms of the error bar."""

import json
from math import cos, radians, sin
from statistics import median, pstdev

import pytest

from host_tests.face import drawn, says, unit_with_panel
from host_tests.played import Played
from host_tests.sailing import (
    GNSS_ONLY,
    KN,
    frozen,
    hull,
    line,
    ramp,
    rolling,
    sail,
    turn,
)
from pivotline.replay import Player
from pivotline.unit import Unit
from pivotline_dev.trials import long_route

EXACT = {"alignment_error_deg": 0, "lag_error_s": 0}
TURN = turn(8, 20, 60, start=30)


def edited(voyage, edit):
    """`edit(t, fields)` alters each sentence's fields in place."""
    each_second, lines = len(voyage.lines) // len(voyage.truth), []
    for number, text in enumerate(voyage.lines):
        t, fields = number // each_second, text.split("$")[1].split("*")[0].split(",")
        edit(t, fields)
        lines.append(line(t, ",".join(fields)))
    return voyage._replace(lines=lines)


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        (("ground",), "LOG"),
        (("rot",), "ROT"),
        (("hdt",), "HEADING"),
        (("sog", "cog"), "COURSE"),
        (("north", "east"), "POSITION"),
    ],
    ids=["log", "rot", "heading", "course", "position"],
)
def test_one_that_was_set_aside_returns_once_it_is_sound(keys, named):
    stuck = frozen(25, *keys)
    played = Played(sail(220, hull(), TURN, fault=lambda t, out: t < 100 and stuck(t, out)))
    assert all(named in (doubt or "") for doubt in played.column("doubt", 80, 100))
    assert played.right(80, surge_kn=0.3, rot_deg_min=2, stern_kn=0.3) == 1
    assert played.doubts(190) == set()
    last = played.rows[-1]
    assert (last["status"], last["speed_source"], last["rot_source"]) == ("ok", "LOG", "LOG+ROT")
    assert None not in (last["lat"], last["heading_deg"])


@pytest.mark.parametrize(
    ("send", "twin", "talker", "keys"),
    [
        ("HDT ROT RMC", "HDT", "IN", ("hdt",)),
        ("HDT ROT VBW", "VBW", "II", ("ground", "water")),
        ("HDT ROT RMC", "RMC", "GN", ("north", "east", "sog", "cog")),
    ],
    ids=["gyro", "log", "receiver"],
)
def test_a_second_takes_over_from_a_frozen_first(send, twin, talker, keys):
    def rename(t, fields):
        fields[0] = talker + twin

    first = sail(180, hull(), TURN, send=send, fault=frozen(25, *keys))
    second = edited(sail(180, hull(), TURN, send=twin, seed=2), rename)
    lines = sorted(first.lines + second.lines, key=lambda text: text.split()[0])
    played = Played(first._replace(lines=lines))
    assert played.right(80, surge_kn=0.3, stern_kn=0.3, rot_deg_min=2, heading_deg=1) == 1
    assert None not in played.column("doubt", 80)
    assert played.covered(80) >= 0.9
    if "RMC" in send:
        north_m = (played.rows[-1]["lat"] - 50) * 111229
        assert north_m == pytest.approx(played.truth[-1]["north_m"], abs=5)


def by_hand():
    """The atlas says 1 kn, and it runs at 1.3."""
    ship = hull(**EXACT, manual_current_kn=1, manual_current_set_deg=90)
    return sail(150, ship, TURN, send=GNSS_ONLY, current=lambda *_: (0, 1.3 * KN))


def one_transducer():
    """It is 70 m forward, and the ship file does not say so."""

    def fault(t, out):
        for track in out["ground"], out["water"]:
            track[1] += (track[2] - track[1]) * 0.15

    def edit(t, fields):
        if fields[0] == "VDVBW":
            fields[7:] = "", "V", "", "V"

    return edited(sail(150, hull(**EXACT), TURN, send="HDT ROT VBW", fault=fault), edit)


def whole_degrees():
    def fault(t, out):
        out["hdt"] = round(out["hdt"])

    return sail(150, hull(**EXACT), turn(14, 20, 60, 30), send=GNSS_ONLY, fault=fault)


def at_odds():
    """The log and the receiver are 4 degrees apart, and nothing says which is right."""
    return sail(150, hull(**EXACT), TURN, log_skew=4)


TERMS = {
    "ALIGNMENT": lambda: sail(150, hull(), TURN, send="HDT ROT VBW", log_skew=0.7),
    "LAG": lambda: sail(150, hull(alignment_error_deg=0), TURN, send=GNSS_ONLY, gnss_delay=1),
    "STATION": one_transducer,
    "HEADING": whole_degrees,
    "CURRENT": by_hand,
    "SEAWAY": lambda: sail(150, hull(**EXACT), TURN, send=GNSS_ONLY, roll=rolling(3, 14)),
    "DISAGREEMENT": at_odds,
    "NOISE": lambda: sail(150, hull(**EXACT), TURN),
}


@pytest.mark.parametrize("term", TERMS)
def test_each_error_widens_the_bar_enough_and_is_named(term):
    played = Played(TERMS[term]())
    assert played.covered(90) >= 0.9
    assert played.column("largest_error", 90).count(term) >= 54
    assert played.rows[20]["largest_error"] is None


@pytest.mark.parametrize(("degrees", "period_s"), [(3, 24), (5, 14), (2, 8)])
def test_rolling_is_averaged_out(degrees, period_s):
    played = Played(sail(300, hull(), TURN, send=GNSS_ONLY, roll=rolling(degrees, period_s)))
    pivots = played.column("pivot_m", 150)
    assert None not in pivots
    assert pstdev(pivots) < 0.25 * pstdev(played.column("pivot_raw_m", 150))
    assert median(pivots) == pytest.approx(60, abs=10)
    assert played.doubts() == set()


@pytest.mark.parametrize("set_deg", [0, 90, 225])
@pytest.mark.parametrize("rise_s", [20, 90])
def test_a_coarse_steady_log_that_meets_a_current_is_not_taken_for_frozen(set_deg, rise_s):
    def current(t, _):
        speed = KN * ramp(t, 60, 60 + rise_s)
        return speed * cos(radians(set_deg)), speed * sin(radians(set_deg))

    def coarse(t, out):
        north, east = (round(speed / KN, 1) for speed in current(t, 0))
        out["water"], out["ground"] = [8, 0, 0], [8 + north, east, east]

    played = Played(sail(200, hull(), turn(8, 0, 0), current=current, fault=coarse))
    assert played.doubts() == set()


def test_the_benchmarks_feed_raises_no_doubt():
    rows = []
    player = Player(Unit(long_route.SHIP), rows.append)
    for t_ms, data in long_route.feed():
        player.advance(t_ms)
        player.feed(data)
    assert {json.loads(row)["doubt"] for row in rows} == {None}


def test_the_face_names_the_instrument():
    """Its picture is references/alert-caution.png."""
    voyage = sail(90, hull(), TURN, fault=frozen(25, "ground"))
    unit = Played(voyage, unit_with_panel).unit
    doubt = unit.results.motion.doubt
    assert doubt == "LOG SUSPECT"
    named = [says(drawn(unit, 1000 * t), doubt) for t in range(92, 96)]
    assert named == [False, True, True, True]
    assert says(drawn(unit, 92000), "DOUBTFUL DATA")
