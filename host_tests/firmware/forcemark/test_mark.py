"""Stated forces through the byte path: what is counted, and what is refused or lapses."""

import pytest

from host_tests.support import Voyage


def voyage(start_ms=0, **settings):
    return Voyage(start_ms, length_m=100, beam_m=18, **settings)


def forces_after(*bodies, seconds=3, **settings):
    trip = voyage(**settings)
    trip.run(seconds, *bodies)
    return trip.unit.results.force_mark


def test_stated_forces_add_by_their_lateral_parts():
    forces = forces_after("PPVLF,1,40,20,30", "PPVLF,2,-20,4,270", "PPVLF,3,10,50,180")
    assert (forces.force, forces.moment) == pytest.approx((10 - 4, 4 + 0.8))
    assert forces.pivot_m == pytest.approx(100 * -1.6 / (32 * 0.64 - 1))
    assert not forces.load.notes


@pytest.mark.parametrize(
    ("bodies", "pivot_m"),
    [
        (["PPVLF,1,30,10,90", "PPVLF,2,-30,10,270"], 0),
        (["PPVLF,1,30,10,90", "PPVLF,2,-30,10,90"], None),
        (["PPVLF,1,30,10,90", "PPVLF,2,30,10,270"], None),
        (["PPVLF,1,-50,60,180"], None),
        ([], None),
    ],
    ids=["a couple", "sideways", "cancelled", "dead astern", "nothing"],
)
def test_rounding_conjures_no_pivot(bodies, pivot_m):
    assert forces_after(*bodies).pivot_m == pivot_m


def test_a_stated_force_lapses_visibly_and_stays_lapsed_across_the_wrap():
    trip = voyage(2**30 - 20000)
    trip.run(1, "PPVLF,4,25,10,90")
    assert trip.run(30)["force_pivot_m"] == pytest.approx(-50, abs=1.43)
    assert trip.run(1)["force_pivot_m"] is None
    assert trip.unit.results.force_mark.load.notes == ["FORCE 4 LAPSED"]
    assert trip.run(61)["force_pivot_m"] is None
    assert trip.unit.results.force_mark.load.notes == []


def test_a_force_cleared_by_its_sender_has_not_lapsed():
    trip = voyage()
    trip.run(2, "PPVLF,1,25,10,90")
    assert trip.run(1, "PPVLF,1,25,0,90")["force_pivot_m"] is None
    assert trip.unit.results.force_mark.load.notes == []


def test_a_station_off_the_ship_is_refused():
    forces = forces_after("PPVLF,1,54,10,90", "PPVLF,2,-54,10,90", bow_overhang_m=5)
    assert (forces.moment, forces.load.notes) == (pytest.approx(5.4), ["FORCE 2 OFF THE SHIP"])
