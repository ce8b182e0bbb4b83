"""Short logs of instruments that mislead, or that say they are wrong, through the whole unit."""

from math import hypot

import pytest

from host_tests.played import Played
from host_tests.sailing import Voyage, line
from host_tests.support import SAMPLES, SURVEYED

FOLDER = SAMPLES / "receiver"


def lines_of(name):
    return (FOLDER / f"{name}.log").read_text().splitlines(True)


def turning(name, **settings):
    """A minute of one steady turn at 6 kn, about a point 30 m forward."""
    ship = {"length_m": 100, "beam_m": 16, "antenna_x_m": 0} | settings
    return Played(Voyage(lines_of(name), ship, [{"water": 30, "ground": 30}] * 60))


def on_the_route(name):
    """A few seconds at 8 kn, on the track."""
    ship = {"length_m": 120, "beam_m": 20} | SURVEYED
    return Played(Voyage(lines_of(name), ship, [], (FOLDER / "north.csv").read_text()))


@pytest.mark.parametrize(
    ("name", "fault_s"),
    [
        ("course-held", 20),
        ("fix-frozen", 20),
        ("vtg-after-fix-lost", None),
        ("two-receivers-one-talker", None),
        ("ground-zeros-flagged-valid", None),
        ("whole-degree-heading", None),
    ],
)
def test_the_pivot_is_inside_its_bar_or_withheld_or_doubted(name, fault_s):
    """A fault that sets in gradually has 15 s in which to become plain."""
    assert turning(name).honest(fault_s + 15 if fault_s else 0) == 1


def test_a_held_course_gives_way_to_the_run_of_the_positions():
    played = turning("course-held")
    assert played.doubts(35) == {"COURSE SUSPECT"}
    assert played.column("pivot_m", 40) == pytest.approx([30] * 20, abs=2)


def test_a_fix_that_freezes_with_its_course_is_not_taken_for_a_ship_that_has_stopped():
    played = turning("fix-frozen")
    for name in ("lat", "pivot_m", "band_m"):
        assert set(played.column(name, 35)) == {None}, name


def test_a_course_that_outlives_its_fix_is_lost():
    assert set(turning("vtg-after-fix-lost").column("status", 35)) == {"lost"}


def test_two_receivers_under_one_talker_are_told_apart_and_doubted():
    played = turning("two-receivers-one-talker")
    assert None not in played.column("doubt", 20)
    assert played.covered(20) == 1


def test_a_bottom_track_of_zeros_is_blamed_and_the_water_track_believed():
    played = turning("ground-zeros-flagged-valid")
    assert played.doubts(20) == {"LOG SUSPECT"}
    assert played.column("pivot_m", 20) == pytest.approx([30] * 40, abs=2)


def test_a_heading_in_whole_degrees_is_no_fault():
    played = turning("whole-degree-heading")
    assert (played.doubts(), played.covered(20)) == (set(), 1)


@pytest.mark.parametrize("name", ["reference", "dtm-offset", "gns-only", "rmc-rtk-v", "ignored"])
def test_a_sound_fix_is_on_the_track_however_it_is_told(name):
    played = on_the_route(name)
    last = played.rows[-1]
    assert (last["status"], last["alerts"], played.doubts()) == ("ok", [], set())
    assert last["cross_track_m"] == pytest.approx(0, abs=0.1)
    assert last["band_m"] == pytest.approx(27.4, abs=0.05)


def test_an_unsafe_fix_is_doubted_and_not_used_and_its_error_widens_the_band():
    last = on_the_route("rmc-unsafe").rows[-1]
    assert (last["status"], last["doubt"]) == ("degraded", "GNSS UNSAFE")
    assert last["cross_track_m"] is None
    assert last["band_m"] == pytest.approx(27.4 + 2 * (hypot(60, 60) - 3), abs=0.05)


def test_dead_reckoning_gives_no_band_and_no_cross_track():
    played = on_the_route("gga-dr-with-vtg")
    assert set(played.column("band_m") + played.column("cross_track_m")) == {None}


@pytest.mark.parametrize("name", ["rmc-unsafe", "gga-dr-with-vtg"])
def test_the_navigator_is_told_when_a_sound_fix_turns_into_one_of_these(name):
    bodies = [
        text.split("$")[1].split("*")[0] for text in lines_of("reference") + lines_of(name) * 2
    ]
    lines, t = [], -1
    for body in bodies:
        t += body.startswith("HEHDT")
        lines.append(line(t, body))
    ship = {"length_m": 120, "beam_m": 20}
    played = Played(Voyage(lines, ship, [], (FOLDER / "north.csv").read_text()))
    assert 6 <= played.first("fix-lost") <= 12
