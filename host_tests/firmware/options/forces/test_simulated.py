"""A simulated berthing and transit give back what was put in, at the default noise.

Berthing by thruster, at 50 and 150 m:

- The resultant is within 1% of one thruster throughout.
- Once settled, the predicted and measured pivots are within 0.05 L of the truth.
- The measured arm is within 0.15 L of the thruster's station.

The berthing's error is mostly a force that the unit is not told of: the propeller's sideways walk
as the engine slows her.

In transit through 30 kn of wind and 1.2 kn of current, at 50 to 320 m:

- The current is within 0.15 kn and 8 degrees, and the wind's force within 20%.
- The wind estimate plus the remainder is within 0.1 kn of her true sideways speed.
- With her own `wind_drift_ratio`, the leeway is 1 to 3 times the truth.
"""

from math import atan2, degrees

import pytest

from pivotline.conversions import KNOT
from pivotline.options import fitted
from pivotline.options.forces import ForcesOption
from pivotline.unit import Unit
from pivotline_host.simulation import Instruments, simulate


def played(run, sentences, **settings):
    """Each second's truth and results, at the usual noise."""
    unit = Unit(run.ship.changed(settings))
    for t_ms, data in run.records(Instruments(sentences=("HDT", "ROT", "VBW", *sentences))):
        unit.now_ms = t_ms
        unit.feed(data)
        if b"VBW" in data:
            unit.settle(t_ms)
            yield run.truth[t_ms // 1000], unit.results


@pytest.mark.parametrize(("length_m", "side"), [(50, 1), (150, -1)])
def test_a_thruster_berthing(length_m, side):
    run = simulate("berthing", length_m, angle_deg=side)
    full = run.ship.thruster_tonnes[0]
    thrusts = [(truth.bow_thrust, truth.stern_thrust) for truth in run.truth]
    # The last second of each order, when her motion has settled.
    ends = [
        t for t in range(40, len(thrusts) - 1) if thrusts[t - 1] == thrusts[t] != thrusts[t + 1]
    ]
    seen = []
    for truth, results in played(run, ["TRD"]):
        forces = results.force_mark
        put_in = full * (truth.bow_thrust + truth.stern_thrust)
        assert forces.force == pytest.approx(put_in, abs=0.01 * full)
        if truth.t in ends:
            seen.append(
                (truth.pivot_m, forces.pivot_m, results.motion.pivot_m, results.force_arm())
            )
    bow, couple, stern, sideways = seen
    for true_m, predicted_m, measured_m, _ in (bow, couple, stern):
        assert (predicted_m, measured_m) == pytest.approx((true_m, true_m), abs=0.05 * length_m)
    assert (bow[3], stern[3]) == pytest.approx((0.42, -0.42), abs=0.15)
    assert abs(sideways[0]) > 3 * length_m
    assert sideways[1] is None


@pytest.mark.parametrize("length_m", [50, 150, 320])
def test_a_transit_in_wind_and_current(length_m):
    run = simulate("transit", length_m)
    # What her master would observe: the wind's force against cross-flow drag, lying beam-on.
    ratio = (1.225 * 0.95 * 1.5 / (1025 * 0.8)) ** 0.5
    checked = 0
    for truth, results in played(run, ["MWV"], wind_drift_ratio=ratio):
        if truth.t >= len(run.truth) - 60:
            drift = fitted(results, ForcesOption).drift
            assert drift.current_kn == pytest.approx(1.2, abs=0.15)
            assert drift.current_set_deg == pytest.approx(120, abs=8)
            assert drift.leeway[1] + drift.rest[1] == pytest.approx(
                truth.water_sway, abs=0.1 * KNOT
            )
            assert results.force_mark.force == pytest.approx(truth.wind_tonnes, rel=0.2)
            assert 1 < drift.leeway_deg / degrees(atan2(truth.water_sway, truth.water_surge)) < 3
            assert drift.cause == "CURRENT"
            checked += 1
    assert checked == 60
