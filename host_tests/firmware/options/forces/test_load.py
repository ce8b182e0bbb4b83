"""Thrusters, wind and rudder through the byte path: what is counted, and what is named instead."""

import pytest

from host_tests.support import Voyage, vbw

THRUSTERS = {"thruster_numbers": [1, 2], "thruster_x_m": [40, -40], "thruster_tonnes": [10, 8]}
STOPPED = vbw(0, 0, 0)


def voyage(**settings):
    return Voyage(length_m=100, beam_m=18, **settings)


def forces_after(*bodies, seconds=3, **settings):
    trip = voyage(**settings)
    trip.run(seconds, *bodies)
    return trip.unit.results.force_mark


def test_a_listed_thruster_is_counted_whatever_its_number_and_however_many_others_speak():
    others = [f"IITRD,{number},0,P,,V," for number in range(20, 40)]
    settings = THRUSTERS | {"thruster_numbers": [99, 12]}
    mark = forces_after(STOPPED, *others, "IITRD,99,100,P,,V,", "IITRD,12,0,P,,V,", **settings)
    usual = forces_after(STOPPED, "IITRD,1,100,P,,V,", "IITRD,2,0,P,,V,", **THRUSTERS)
    assert (mark.force, mark.moment, mark.load.notes) == (usual.force, usual.moment, [])


@pytest.mark.parametrize("body", ["WIVWR,60,L,28,N,,M,,K", "WIMWD,40,T,,M,28,N,,M"])
def test_every_kind_of_wind_gives_the_same_load(body):
    still = STOPPED, "HEHDT,100,T"
    usual = forces_after(*still, "WIMWV,300,R,28,N,A", windage_m2=900).force
    assert usual
    assert forces_after(*still, body, windage_m2=900).force == pytest.approx(usual)


def test_a_wind_from_north_is_not_counted_without_a_heading():
    mark = forces_after(STOPPED, "WIMWD,40,T,,M,28,N,,M", windage_m2=900)
    assert mark.load.notes == ["WIND NOT COUNTED"]


@pytest.mark.parametrize(
    ("fields", "tonnes"),
    [
        ("50,P,,V,", 2.5),
        ("-100,P,,V,", -10),
        (",V,-60,P,", -6),
        ("900,R,60,P,", 6),
        ("50,P,-80,P,", -2),
        ("-50,P,-80,P,", -2),
        ("100,P,,V,210", -5),
        ("0,R,,V,", 0),
        ("100,P,0,D,", 0),
    ],
)
def test_thrust_from_trd(fields, tonnes):
    forces = forces_after(f"ERTRD,1,{fields}", "ERTRD,2,0,P,,V,", **THRUSTERS)
    assert (forces.force, forces.moment) == pytest.approx((tonnes, 0.4 * tonnes))
    assert not forces.load.notes


@pytest.mark.parametrize(
    ("body", "note"),
    [
        ("ERTRD,3,80,P,,V,", "THRUSTER 3 UNKNOWN"),
        ("ERTRD,1,600,R,,V,", "THRUSTER 1 NOT IN %"),
        ("ERTRD,1,100,P,12,D,", "THRUSTER 1 NOT IN %"),
        ("ERTRD,1,600,P,,V,", "THRUSTER 1 NOT IN %"),
    ],
)
def test_a_thruster_of_unknown_force_stops_the_prediction(body, note):
    forces = forces_after(body, "ERTRD,2,90,P,,V,", **THRUSTERS)
    assert (forces.pivot_m, forces.load.notes[0]) == (None, note)


def test_an_unlisted_thruster_at_rest_does_no_harm():
    forces = forces_after("ERTRD,3,0,P,,V,", "PPVLF,1,25,10,90")
    assert (round(forces.pivot_m), forces.load.notes) == (-50, [])


@pytest.mark.parametrize(("last", "predicted"), [(80, False), (0, True)])
def test_a_thruster_that_falls_silent_is_named(last, predicted):
    trip = voyage(**THRUSTERS)
    trip.run(3, f"ERTRD,1,{last},P,,V,", "ERTRD,2,90,P,,V,")
    row = trip.run(5, "ERTRD,2,90,P,,V,")
    assert trip.unit.results.force_mark.load.notes == ["THRUSTER 1 LOST"]
    assert (row["force_pivot_m"] is not None) == predicted


def test_a_listed_thruster_that_never_speaks_is_named():
    assert forces_after("ERTRD,2,90,P,,V,", **THRUSTERS).load.notes == ["NO DATA THRUSTER 1"]


def test_a_breath_of_wind_predicts_nothing_and_a_breeze_does():
    assert forces_after(STOPPED, "WIMWV,045,R,5,N,A", windage_m2=900).pivot_m is None
    breeze = forces_after(STOPPED, "WIMWV,045,R,20,N,A", windage_m2=900, windage_x_m=-2.5)
    assert breeze.force < 0
    assert breeze.pivot_m == pytest.approx(-161.51, abs=0.01)  # the worked value for an arm of 0.1


def test_a_wind_that_a_tug_nearly_holds_predicts_nothing():
    forces = forces_after(STOPPED, "WIMWV,090,R,15,M,A", "PPVLF,1,1,11,90", windage_m2=900)
    assert forces.load.force == pytest.approx(-0.38, abs=0.01)
    assert forces.pivot_m is None


def test_a_true_wind_has_her_own_speed_added():
    true = forces_after(vbw(10, 0, 0), "WIMWV,090,T,10,N,A", windage_m2=3000)
    apparent = forces_after(vbw(10, 0, 0), "WIMWV,045,R,14.142,N,A", windage_m2=3000)
    assert true.force < 0
    assert (true.force, true.moment) == pytest.approx((apparent.force, apparent.moment), rel=0.01)


def test_starboard_rudder_sets_the_stern_to_port():
    forces = forces_after(vbw(5, 0, 0), "AGRSA,20,A,,V", rudder_coefficient=1.2)
    assert (forces.force, forces.moment) == pytest.approx((-6, 3), rel=0.01)
    assert forces.rough
    assert forces.pivot_m > 0


@pytest.mark.parametrize(
    ("bodies", "settings", "notes"),
    [
        ([STOPPED, "WIMWV,090,R,25,N,A"], {}, ["WIND NOT COUNTED"]),
        ([STOPPED, "WIMWV,090,R,4,N,A"], {}, []),
        ([STOPPED], {"windage_m2": 900}, ["WIND NOT COUNTED"]),
        ([vbw(6, 0, 0), "AGRSA,20,A,,V"], {}, ["RUDDER NOT COUNTED"]),
        ([vbw(6, 0, 0), "AGRSA,2,A,,V"], {}, []),
        ([vbw(6, 0, 0)], {"rudder_coefficient": 1}, ["RUDDER NOT COUNTED"]),
        ([STOPPED, "AGRSA,35,A,,V"], {"rudder_coefficient": 1}, ["RUDDER NOT COUNTED"]),
    ],
)
def test_wind_and_rudder_that_cannot_be_counted_are_named(bodies, settings, notes):
    forces = forces_after(*bodies, **settings)
    assert (forces.load.notes, forces.pivot_m) == (notes, None)


def test_the_centre_of_resistance_is_through_the_water():
    row = voyage(resistance_x_m=-3).run(8, "VDVBW,2,2,A,2,0,A,2,A,0,A")
    assert row["resistance_centre_m"] == pytest.approx(22, abs=0.5)
    assert voyage().run(8, "VDVBW,,,V,2,0,A,,V,0,A")["resistance_centre_m"] is None
