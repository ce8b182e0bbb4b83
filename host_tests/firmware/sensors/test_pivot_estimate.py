"""The figure itself: exact when the input is, steady when it is not."""

import csv
import random
from math import radians, sin

import pytest

from host_tests.firmware.sensors.bridge import (
    EXACT,
    KNOT,
    RATE,
    TURN,
    Bridge,
    column,
    hdt,
    log,
    rate_deg_min,
    rot,
    swinging,
    vdr,
)
from host_tests.support import ROOT
from pivotline_dev.accuracy import hulls
from pivotline_dev.accuracy.runs import as_run
from pivotline_dev.accuracy.scoring import FITS, Fit, score, summarise
from pivotline_host.simulation import simulate

# Surge, bow and stern; then the pivot and the swept width, from the method's worked table.
WORKED = [
    ((10, 0, 0), None, 28.0),
    ((10, 1, 1), None, 46.9),
    (TURN, 63.6, 58.8),
    ((6, 2.5, -0.5), -63.6, 58.8),
    ((-3, 1.2, -0.3), -57.3, 56.4),
    ((0, 1, -1), 0, 96.5),
    ((0, 0.5, 0.5), None, 190.9),
]


def test_the_raw_pivot_is_the_published_one_in_all_176_observations():
    with next((ROOT / "tools").rglob("rawabi15-trials.csv")).open() as file:
        printed = [row for row in csv.DictReader(file) if row["printed_pivot_m"]]
    assert len(printed) == 176
    # One straight after another, so that any filter or gate would show.
    bridge = Bridge(length_m=52.8, beam_m=14.95)
    for seen in printed:
        speeds = [float(seen[key]) for key in ("surge_kn", "bow_sway_kn", "stern_sway_kn")]
        current = vdr(float(seen["current_set_deg"]), float(seen["current_kn"]))
        row = bridge.last(1, hdt(float(seen["heading_deg"])), current, log(speeds))
        assert row["pivot_raw_m"] == pytest.approx(
            float(seen["printed_pivot_m"]), abs=0.1, rel=0.005
        )


@pytest.mark.parametrize(("speeds", "pivot_m", "swept_m"), WORKED)
def test_the_first_sentence_gives_the_worked_values_and_they_stay(speeds, pivot_m, swept_m):
    for row in Bridge().run(20, log(speeds)):
        assert (row["surge_kn"], row["bow_kn"], row["stern_kn"]) == pytest.approx(speeds, abs=0.002)
        assert row["pivot_m"] == pytest.approx(pivot_m, abs=0.1)
        assert row["swept_m"] == pytest.approx(swept_m, abs=0.1)


@pytest.mark.parametrize("with_rot", [False, True])
def test_a_step_between_any_two_motions_is_followed_within_seconds(with_rot):
    def bodies(speeds):
        return [rot(rate_deg_min(*speeds[1:])) if with_rot else None, log(speeds)]

    for before, _, _ in WORKED:
        for speeds, pivot_m, swept_m in WORKED:
            bridge = Bridge()
            bridge.run(20, *bodies(before))
            for row in bridge.run(8, *bodies(speeds))[4:]:
                assert row["pivot_m"] == pytest.approx(pivot_m, abs=1), (before, speeds)
                assert row["swept_m"] == pytest.approx(swept_m, abs=0.5), (before, speeds)


@pytest.mark.parametrize("step_kn", [0.1, 0.2, 0.3, 0.5])
@pytest.mark.parametrize("length_m", [50, 320])
def test_a_step_too_small_to_look_wild_is_followed_too(length_m, step_kn):
    bridge = Bridge(length_m=length_m, beam_m=10)
    bridge.run(120, log(TURN))
    bow = 0.5 + step_kn
    pivot_m = length_m / 2 - bow * length_m / (bow + 2.5)
    for row in bridge.run(40, log((6, bow, -2.5)))[9:]:
        assert row["pivot_m"] == pytest.approx(pivot_m, abs=0.01 * length_m)


@pytest.mark.parametrize(
    "wild",
    [
        {"log": log((6, 4.5, -2.5))},
        {"log": log((6, 0.5, -1.5))},
        {"log": log((6, 1.5, -1.5))},
        {"log": log((-9, 0.5, -2.5))},
        {"log": log((99, 99, -99))},
        {"log": log((6,))},
        {"rot": rot(-RATE)},
        {"rot": rot(720)},
        {"hdt": hdt(200)},
        {"vdr": vdr(270, 1)},
        {"vdr": vdr(90, 5)},
    ],
    ids=str,
)
def test_one_wild_sample_moves_nothing(wild):
    usual = {"hdt": swinging(RATE), "rot": rot(RATE), "vdr": vdr(90, 1), "log": log(TURN)}
    calm, upset = Bridge(), Bridge()
    expected = calm.run(40, *usual.values())[30:]
    upset.run(30, *usual.values())
    found = upset.run(1, *(usual | wild).values()) + upset.run(9, *usual.values())
    for name in ("pivot_m", "band_m", "surge_kn"):
        assert column(found, name) == pytest.approx(column(expected, name), abs=0.3)
    assert {(row["status"], row["mode"]) for row in found} == {("ok", "turn")}


def test_the_current_is_taken_out_and_both_pivots_are_given():
    row = Bridge().last(1, hdt(30), vdr(90, 1), log(TURN))
    across = sin(radians(60))
    assert (row["pivot_ref"], row["pivot_ground_m"]) == ("water", pytest.approx(63.6, abs=0.1))
    assert row["pivot_m"] == pytest.approx(190.9 / 2 - (0.5 - across) * 190.9 / 3, abs=0.1)


@pytest.mark.parametrize("x_m", [95, 20, -60])
def test_one_lateral_speed_and_rot_give_the_pivot(x_m):
    row = Bridge(transducer_x_m=x_m).last(3, rot(30), log((6, -0.4)))
    pivot_m = x_m + 0.4 * KNOT / radians(0.5)
    assert (row["pivot_m"], row["pivot_raw_m"]) == pytest.approx((pivot_m, pivot_m), abs=0.1)


def test_the_stations_of_the_two_speeds_are_respected():
    row = Bridge(log_x_m=80, log_stern_x_m=-20).last(3, log((6, 0.5, -1.5)))
    assert (row["pivot_m"], row["pivot_raw_m"]) == pytest.approx((55, 55), abs=0.1)


def test_noise_on_a_straight_course_makes_no_pivot_and_no_turn():
    noise = random.Random(1).gauss
    for length_m in (50, 320):
        found = Bridge(length_m=length_m, beam_m=10).run(
            300,
            lambda t: rot(noise(0, 1)),
            lambda t: log([round(speed + noise(0, 0.05), 1) for speed in (8, 0, 0)]),
        )
        assert {(r["pivot_m"], r["mode"], r["status"]) for r in found} == {(None, "straight", "ok")}


def test_a_noisier_log_earns_a_wider_error_bar_that_still_holds():
    widths = []
    for sigma in (0.02, 0.2):
        noise = random.Random(2).gauss
        found = Bridge(**EXACT).run(400, lambda t: log([v + noise(0, sigma) for v in TURN]))[100:]  # noqa: B023
        assert sum(abs(row["pivot_m"] - 63.63) <= row["pivot_err_m"] for row in found) > 270
        widths.append(found[-1]["pivot_err_m"])
    assert widths[1] > 3 * widths[0]


def test_the_pivot_is_settled_only_once_it_has_stood_still():
    bridge = Bridge()
    settled = column(bridge.run(20, log(TURN)), "pivot_settled")
    assert (settled[3], settled[-1]) == (False, True)
    moving = bridge.run(40, lambda t: log((6, t * 0.03 - 0.1, t * 0.03 - 3.1)))
    assert not any(column(moving[10:], "pivot_settled"))


def test_telling_it_the_lag_puts_the_log_and_the_gyro_at_one_instant():
    fit = Fit(FITS["one transducer and ROT"].instruments, {"log_lag_s": 8})
    told = score(simulate("zigzag", 100), fit, 1)
    assert told.ratio < 0.5  # the raw formula takes them as they come
    assert told.covered > 0.9 * told.shown


def test_a_part_of_the_accuracy_benchmark_meets_the_targets():
    cases = [("turn", 50), ("zigzag", 320), ("zigzag", 70), ("berthing", 100), ("sternway", 150)]
    fit = FITS["docking log and ROT"]
    runs = [simulate(*case) for case in cases]
    for name, length_m in (("podded ferry", 60), ("bulk carrier", 200), ("patrol ship", 90)):
        runs.append(as_run(length_m, hulls.steered(hulls.HULLS[name], length_m, 1)))
    total = summarise([score(run, fit, seed) for seed, run in enumerate(runs)])
    assert total.mean_ratio <= 0.45
    assert total.worst_ratio <= 1
    assert total.shown >= 0.95
    assert 0.9 <= total.covered <= 0.99
