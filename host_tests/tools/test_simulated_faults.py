"""Faulty and ill-installed instruments, read by `pynmea2`, against plain kinematics."""

from cmath import rect
from dataclasses import replace
from math import atan2, degrees, radians, sin
from statistics import pstdev

import pynmea2
import pytest
from geographiclib.geodesic import Geodesic

from pivotline.conversions import KNOT
from pivotline_dev.accuracy.runs import as_run
from pivotline_host.simulation import PERFECT, Fault, Instruments
from pivotline_host.simulation.faults import OUTPUTS, kinds_for

# She gathers way from 4 kn at 0.05 kn a second, turning at 30 degrees a minute and making 1 kn
# to port amidships.
RUN = as_run(100, [((4 + t / 20) * KNOT, -KNOT, radians(0.5), radians(t / 2)) for t in range(61)])
AT_THE_ENDS_KN = radians(0.5) * 50 / KNOT


def heard(*faults, fit=PERFECT, **keys):
    """For each output, its reading at each second."""
    fit = replace(fit, sentences=("HDT", "ROT", "RMC", "VBW"), faults=faults)
    read = {name: [] for name in ("heading", "rot", "course", "position", "clock")}
    read |= {"water": [], "bottom": []}
    for _, data in RUN.records(fit, RUN.ship.changed(keys)):
        said = pynmea2.parse(data.decode(), check=True)
        if said.sentence_type == "RMC":
            way = Geodesic.WGS84.Inverse(50, -5, said.latitude, said.longitude)
            read["position"].append(rect(way["s12"], radians(way["azi1"])))
            read["course"].append(rect(said.spd_over_grnd, radians(said.true_course)))
            read["clock"].append(said.timestamp)
        elif said.sentence_type == "VBW":
            read["water"].append([float(said.data[i]) for i in (0, 1, 6)])
            read["bottom"].append([float(said.data[i]) for i in (3, 4, 8)])
        else:
            read["rot" if said.sentence_type == "ROT" else "heading"].append(float(said.data[0]))
    return read


@pytest.fixture(scope="module")
def sound():
    return heard()


@pytest.mark.parametrize("instrument", OUTPUTS)
def test_a_fault_spoils_only_its_own_instrument_and_only_while_it_lasts(instrument):
    usual = heard(fit=Instruments())
    for kind in kinds_for(instrument):
        for name, sent in heard(Fault(instrument, kind, 20, 20), fit=Instruments()).items():
            assert sent[:20] + sent[40:] == usual[name][:20] + usual[name][40:]
            spoilt = name in OUTPUTS[instrument] and (name != "clock" or kind == "stuck")
            assert (sent != usual[name]) == spoilt, (kind, name)


@pytest.mark.parametrize(
    ("fault", "output", "at_50_s"),
    [
        (Fault("heading", "stuck", 20), "heading", 10),
        (Fault("heading", "late", 20, size=6), "heading", 22),
        (Fault("heading", "reversed", 20), "heading", 205),
        (Fault("heading", "drifting", 20, size=-8), "heading", 21),
        (Fault("rot", "clipped", 20, size=12), "rot", 12),
        (Fault("rot", "reversed", 20), "rot", -30),
        (Fault("log", "zeroed", 20), "water", [0, 0, 0]),
        (Fault("bottom", "leaping", 20, size=1), "bottom", [7.5, AT_THE_ENDS_KN, -AT_THE_ENDS_KN]),
        (Fault("course", "stuck", 20), "course", (5 - 1j) * rect(1, radians(10))),
        (Fault("course", "clipped", 20, size=2), "course", rect(2, radians(25) + atan2(-1, 6.5))),
        (Fault("course", "reversed", 20), "course", -(6.5 - 1j) * rect(1, radians(25))),
    ],
)
def test_what_a_faulty_instrument_reads(fault, output, at_50_s):
    assert heard(fault)[output][50] == pytest.approx(at_50_s, abs=0.01)


def test_leaps_drifts_and_noise_have_their_sizes(sound):
    leapt = heard(Fault("position", "leaping", 20, size=-80))
    assert leapt["position"][50] - sound["position"][50] == pytest.approx(-80j, abs=0.05)
    drifted = heard(Fault("receiver", "drifting", 0, size=2))
    assert drifted["course"][60] - sound["course"][60] == pytest.approx(2j, abs=0.01)
    assert drifted["position"][60] - sound["position"][60] == pytest.approx(60j * KNOT, abs=0.05)
    assert pstdev(heard(Fault("rot", "noisy", 0, size=5))["rot"]) == pytest.approx(5, rel=0.25)


def test_the_instruments_err_by_what_the_keys_correct(sound):
    sent = heard(heading_offset_deg=-1.5, log_angle_deg=2, gnss_lag_s=3)
    assert sent["heading"][40] - 1.5 == 20
    ahead, forward, _ = sent["bottom"][40]
    true_drift = degrees(atan2(AT_THE_ENDS_KN - 1, 6))
    assert degrees(atan2(forward, ahead)) + 2 == pytest.approx(true_drift, abs=0.02)
    for output in ("course", "position"):
        assert sent[output][3:] == pytest.approx(sound[output][:-3], abs=0.01)
    assert sent["clock"] == sound["clock"]


@pytest.mark.parametrize(("roll_deg", "lag_s"), [(0, 0), (8, 0), (8, 2.5)])
def test_the_run_of_the_positions_is_the_course_and_speed(roll_deg, lag_s):
    sent = heard(fit=replace(PERFECT, roll_deg=roll_deg), gnss_lag_s=lag_s, antenna_x_m=-40)
    places, knots = sent["position"], sent["course"]
    for t in range(1, 60):
        simpson_kn = (knots[t - 1] + 4 * knots[t] + knots[t + 1]) / 6
        assert (places[t + 1] - places[t - 1]) / 2 / KNOT == pytest.approx(simpson_kn, abs=0.05)


def test_rolling_swings_the_antenna_athwartships(sound):
    rolled = heard(fit=replace(PERFECT, roll_deg=8, antenna_height_m=40))["position"]
    moved = [(rolled[t] - sound["position"][t]) * rect(1, -radians(t / 2)) for t in range(61)]
    assert max(abs(x.real) for x in moved) < 0.01
    assert 0.4 < max(abs(x.imag) for x in moved) / (40 * sin(radians(8))) <= 1
