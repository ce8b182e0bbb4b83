"""The split of the set, through the byte path."""

import pytest

from host_tests.support import Voyage, forces_of
from pivotline.conversions import KNOT

HULL = {"draught_m": 5, "block_coefficient": 0.7, "windage_m2": 750}
EAST = ("HEHDT,090.0,T", "TIROT,0,A")


def log(water, ground):
    return f"VDVBW,{water[0]},{water[1]},A,{ground[0]},{ground[1]},A,{water[1]},A,{ground[1]},A"


def drift_after(*bodies, **settings):
    trip = Voyage(length_m=100, beam_m=18, **settings)
    return trip.run(20, *EAST, *bodies), forces_of(trip.unit).drift


def knots(part):
    return pytest.approx([speed / KNOT for speed in part], abs=0.03)


def test_the_worked_leeway_with_a_current_and_a_remainder():
    row, drift = drift_after(log((6, -1.6), (6.3, -1.2)), "WIMWV,090,R,18,N,A", **HULL)
    assert row["leeway_deg"] == pytest.approx(-12.8, abs=0.05)
    assert (row["current_kn"], row["current_set_deg"]) == pytest.approx((0.5, 143.1), rel=0.02)
    assert knots(drift.total) == [0.3, -1.2]
    assert knots(drift.leeway) == [0, -1.36]
    assert knots(drift.rest) == [0, -0.24]
    assert drift.cause == "WIND"


def test_the_wind_is_not_blamed_for_leeway_that_she_does_not_make():
    _, drift = drift_after(log((6, -0.2), (6, -0.9)), "WIMWV,090,R,18,N,A", **HULL)
    assert (drift.cause, drift.overstated) == ("CURRENT", True)


@pytest.mark.parametrize(("sway", "cause"), [(0, "NONE"), (0.6, "OTHER")])
def test_a_set_that_nothing_explains(sway, cause):
    assert drift_after(log((6, sway), (6, sway)), "WIMWV,000,R,6,N,A", **HULL)[1].cause == cause


def test_stopped_she_drifts_down_the_true_wind():
    row, drift = drift_after(log((0, 0.8), (0, 0.8)), "WIMWV,270,R,19.2,N,A", wind_drift_ratio=0.04)
    assert knots(drift.leeway) == [0, 0.8]
    assert (drift.cause, row["leeway_deg"]) == ("WIND", None)


@pytest.mark.parametrize(
    ("ahead", "wind", "settings"),
    [
        (6, None, HULL),
        (6, 18, {}),
        (-3, 18, HULL),
        (1.5, 25, HULL),
        (6, 18, HULL | {"draught_m": 30}),
        (0, 18, HULL),
        (0, 4, {"wind_drift_ratio": 0.04}),
        (0, 35, {"wind_drift_ratio": 0.04}),
    ],
    ids=["no wind", "no hull", "astern", "too wide", "too deep", "no ratio", "light air", "gale"],
)
def test_no_leeway_without_its_inputs_or_outside_its_range(ahead, wind, settings):
    vane = [f"WIMWV,090,R,{wind},N,A"] if wind else []
    row, drift = drift_after(log((ahead, 0), (ahead, 0)), *vane, **settings)
    assert drift.leeway is row["leeway_deg"] is None


def test_ground_speeds_alone_give_no_split():
    row, drift = drift_after("VDVBW,,,V,6,1,A,,V,1,A")
    assert drift.total is drift.rest is row["current_kn"] is row["current_set_deg"] is None
    assert drift.cause == ""


def test_a_current_by_vdr_or_by_hand():
    ground = "VDVBW,,,V,6,1,A,,V,1,A"
    for row, drift in (
        drift_after(ground, "IIVDR,180,T,,M,1.0,N"),
        drift_after(ground, manual_current_kn=1, manual_current_set_deg=180),
    ):
        assert (row["current_kn"], row["current_set_deg"]) == pytest.approx((1, 180), abs=0.02)
        assert drift.cause == "CURRENT"


def test_nothing_outlives_its_sentences():
    trip = Voyage(length_m=100, beam_m=18, **HULL)
    trip.run(20, *EAST, log((6, -1.6), (6.3, -1.2)), "WIMWV,090,R,18,N,A")
    row = trip.run(6)
    assert (
        row["leeway_deg"] is row["resistance_centre_m"] is forces_of(trip.unit).drift.total is None
    )
