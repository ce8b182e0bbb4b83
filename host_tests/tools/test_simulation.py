"""The ship model against `shipmmg`, and her instruments against `pynmea2`."""

from dataclasses import replace
from math import degrees, hypot, radians

import numpy as np
import pynmea2
import pytest
from geographiclib.geodesic import Geodesic

from pivotline.conversions import KNOT
from pivotline_host.simulation import (
    PERFECT,
    SCENARIOS,
    Dropout,
    Instruments,
    ShipModel,
    Truth,
    Weather,
    mmg,
    simulate,
)


def by_shipmmg(length, gravity_x, times, rudders, revs, speed):
    """KVLCC2, entered afresh from the figures of her 7 m model."""
    from shipmmg import mmg_3dof

    k = length / 7
    mass, unit = 1025 * 3.27 * k**3, 0.5 * 1025 * length**2 * 0.46 * k
    hull = (
        length,
        1.27 * k,
        0.46 * k,
        gravity_x * length,
        0.216 * k,
        mass,
        mass * (length / 4) ** 2,
    )
    added = (0.022 * unit, 0.223 * unit, 0.011 * unit * length**2)
    rudder = (2.747, 1.09, 0.387, -0.5 * length, 0.312, -0.464 * length, 0.395, 0.640, -0.710, 0.5)
    basic = mmg_3dof.Mmg3DofBasicParams(
        *hull, 0.0539 * k**2, 0.216 / 0.345, *added, *rudder, 0.220, 0.40, -0.690
    )
    derivatives = mmg_3dof.Mmg3DofManeuveringParams(
        *(0.2931, -0.2753, -0.1385),
        *(0.022, -0.040, 0.002, 0.011, 0.771),
        *(-0.315, 0.083, -1.607, 0.379, -0.391, 0.008),
        *(-0.137, -0.049, -0.030, -0.294, 0.055, -0.013),
    )
    solution = mmg_3dof.simulate_mmg_3dof(
        basic, derivatives, times, rudders, [revs] * len(times), u0=speed, rtol=1e-6, atol=1e-9
    )
    return solution.sol(times)


@pytest.mark.parametrize(
    ("length", "helm"),
    [(320, lambda t: 35), (50, lambda t: -35), (150, lambda t: 20 * np.sign(np.sin(t / 30)))],
    ids=["starboard circle", "port circle", "zigzag"],
)
def test_the_model_follows_shipmmg(length, helm):
    # The centre of gravity is put amidships, since shipmmg mixes the sways at those two places.
    model = ShipModel(length, speed_kn=10)
    model.hull = mmg.Hull(length, gravity_x=0)
    truths = [model.truth]
    for t in range(int(2 * length)):
        model.rudder_deg = helm(t)
        truths.append(model.step(1))
    ours = Truth(*np.array(truths).T)
    revs = model.hull.revolutions(10 * KNOT)
    u, v, r, north, east, heading = by_shipmmg(length, 0, ours.t, ours.rudder, revs, 10 * KNOT)[:6]
    for mine, theirs in ((ours.surge, u), (ours.sway, v), (ours.rot, r), (ours.heading, heading)):
        assert abs(mine - theirs).max() < 0.01 * abs(theirs).max()
    assert np.hypot(ours.north_m - north, ours.east_m - east).max() < 0.02 * length


def test_sideways_speed_is_that_of_the_cross_flow_drag():
    model = ShipModel(100)
    model.bow_thrust = model.stern_thrust = 1
    for _ in range(400):
        truth = model.step(1)
    expected = (12 * 9806.65 / (0.5 * 1025 * 0.8 * 100 * 100 * 0.46 / 7)) ** 0.5
    assert truth.sway == pytest.approx(expected, rel=0.02)


def test_a_current_carries_her_and_changes_nothing_through_the_water():
    still = simulate("turn", 80, seconds=200).truth[-1]
    carried = simulate("turn", 80, seconds=200, weather=Weather(2, 90)).truth[-1]
    assert carried.pivot_m == pytest.approx(still.pivot_m)
    assert carried.east_m - still.east_m == pytest.approx(400 * KNOT)
    distance = Geodesic.WGS84.Inverse(50, -5, carried.lat_deg, carried.lon_deg)["s12"]
    assert distance == pytest.approx(hypot(carried.north_m, carried.east_m), abs=0.05)


@pytest.mark.parametrize("length", [2, 30, 500])
@pytest.mark.parametrize("scenario", SCENARIOS)
def test_every_scenario_stays_sane_at_any_size(scenario, length):
    run = simulate(scenario, length, seconds=150)
    truth = Truth(*np.array(run.truth).T)
    assert list(truth.t) == list(range(151))
    assert np.hypot(truth.water_surge, truth.water_sway).max() < 20 * KNOT
    assert abs(truth.rot * length).max() < 20 * KNOT


@pytest.mark.parametrize("side", [1, -1])
def test_she_comes_out_of_the_canal_bend_on_its_centreline(side):
    end = simulate("canal", 150, angle_deg=side * 90).truth[-1]
    assert end.north_m == pytest.approx(150 * (4 + 3.5), abs=75)
    assert side * end.east_m == pytest.approx(150 * (3.5 + 4), abs=15)


def test_astern_the_pivot_lies_aft():
    run = simulate("sternway", 150)
    assert max(truth.water_surge for truth in run.truth) < -2 * KNOT
    assert np.median([truth.pivot_m for truth in run.truth if abs(truth.rot) > 0.004]) < -25


@pytest.fixture(scope="module")
def turn():
    return simulate("turn", 100, seconds=150, weather=Weather(1, 45))


def heard(run, instruments, kind, **settings):
    records = run.records(replace(instruments, sentences=(kind,)), run.ship.changed(settings))
    return {t_ms: pynmea2.parse(data.decode(), check=True) for t_ms, data in records}


def test_the_log_averages_at_its_own_station_with_its_own_sign(turn):
    log = replace(PERFECT, stern_fields=False)
    sent = heard(turn, log, "VBW", log_lag_s=5, transducer_x_m=-20, log_reversed=True)[60000].data
    window = np.array([truth.sway - 20 * truth.rot for truth in turn.truth[50:61]])
    assert float(sent[4]) == pytest.approx(-(window[1:] + window[:-1]).mean() / 2 / KNOT, abs=0.001)
    assert float(sent[0]) < 0
    assert sent[6:] == ["", "V", "", "V"]


def test_gnss_is_at_the_antenna(turn):
    fixes = heard(turn, PERFECT, "RMC", antenna_x_m=-40, antenna_y_m=6)
    before, fix, after, truth = fixes[99000], fixes[100000], fixes[101000], turn.truth[100]
    offset = Geodesic.WGS84.Inverse(truth.lat_deg, truth.lon_deg, fix.latitude, fix.longitude)
    assert offset["s12"] == pytest.approx(hypot(40, 6), abs=0.01)
    assert (offset["azi1"] - degrees(truth.heading)) % 360 == pytest.approx(171.5, abs=0.1)
    run = Geodesic.WGS84.Inverse(before.latitude, before.longitude, after.latitude, after.longitude)
    assert fix.spd_over_grnd == pytest.approx(run["s12"] / 2 / KNOT, abs=0.02)
    assert radians(fix.true_course) == pytest.approx(radians(run["azi1"] % 360), abs=0.005)


def test_noise_steps_intervals_and_dropouts(turn):
    log = Instruments(log_noise_kn=0.2, log_interval_s=0.8, dropouts=(Dropout(20, 10, ("VBW",)),))
    noisy, clean = heard(turn, log, "VBW"), heard(turn, replace(PERFECT, log_interval_s=0.8), "VBW")
    assert list(noisy) == [t for t in range(0, 150001, 800) if not 20000 <= t < 30000]
    assert all(message.data[1].endswith("0") for message in noisy.values())
    errors = [float(noisy[t].data[1]) - float(clean[t].data[1]) for t in noisy]
    assert np.std(errors) == pytest.approx(0.2, rel=0.15)
    assert len(heard(turn, log, "HDT")) == 151
