"""Data that is flagged valid and is wrong."""

import random
from math import isfinite

import pytest

from host_tests.firmware.sensors.bridge import (
    RATE,
    TURN,
    Bridge,
    column,
    hdt,
    log,
    rot,
    swinging,
    vdr,
    vtg,
)

STEADY = [hdt(90), rot(0), vtg(90, 10), log((10, 0, 0))]


@pytest.mark.parametrize(
    ("bodies", "doubt"),
    [
        ([*STEADY, hdt(97, "IN")], "HEADINGS DISAGREE"),
        ([*STEADY, rot(25, "HE")], "ROT 2 SUSPECT"),
        ([*STEADY, log((13, 0, 0)).replace("VD", "II")], "LOG 2 SUSPECT"),
        ([*STEADY, vtg(90, 13, "GN")], "COURSE 2 SUSPECT"),
        ([hdt(90), rot(0), vtg(90, 13), log((10, 0, 0))], "COURSE SUSPECT"),
        ([hdt(90), rot(0), vtg(105, 10), log((10, 0, 0))], "COURSE SUSPECT"),
        ([hdt(90), rot(30), vtg(90, 10), log((10, 0, 0))], "ROT SUSPECT"),
        ([hdt(90), rot(700), vtg(90, 10), log((10, 0, 0))], "ROT IMPLAUSIBLE"),
        ([hdt(90), rot(0), vtg(90, 10), log((99, 0, 0))], "LOG IMPLAUSIBLE"),
        ([*STEADY[:3], log((10, 0, 0), (1, -5, -5))], "WATER SPEED SUSPECT"),
    ],
)
def test_a_disagreement_is_named_leaves_the_band_right_and_clears(bodies, doubt):
    bridge = Bridge()
    assert bridge.last(10, *STEADY)["status"] == "ok"
    row = bridge.last(15, *bodies)
    assert (row["status"], row["doubt"]) == ("degraded", doubt)
    assert (row["swept_m"], row["mode"]) == (pytest.approx(28, abs=0.5), "straight")
    assert bridge.last(60, *STEADY)["status"] == "ok"


def test_one_wild_fix_neither_widens_the_bar_nor_is_doubted():
    def fix(wild_t):
        return lambda t: vtg(350 + RATE * t / 60 - 9.46 + 40 * (t == wild_t), 6.08)

    calm = Bridge().run(40, swinging(RATE), log(TURN), fix(None))
    for wild_t in (30, 31):
        found = Bridge().run(40, swinging(RATE), log(TURN), fix(wild_t))
        assert column(found, "pivot_err_m") == pytest.approx(column(calm, "pivot_err_m"), abs=0.3)
        assert not any(column(found, "doubt"))


def test_a_rot_of_the_wrong_sign_is_overruled_by_the_heading():
    found = Bridge().run(90, swinging(RATE), rot(-RATE), log(TURN[:2]))[20:]
    assert {(r["doubt"], r["rot_source"]) for r in found} == {("ROT REVERSED?", "HEADING")}
    assert column(found, "pivot_m") == pytest.approx([63.6] * 70, abs=1)


def test_a_frozen_heading_does_not_overrule_the_rot():
    row = Bridge().last(30, hdt(10), rot(RATE), log(TURN[:2]))
    assert (row["doubt"], row["pivot_m"]) == ("HEADING SUSPECT", pytest.approx(63.6, abs=0.1))


def test_rot_and_log_at_odds_leave_no_confident_pivot():
    assert Bridge().last(10, rot(-RATE), log(TURN))["pivot_m"] is None


def test_a_suspect_water_track_gives_way_to_the_ground():
    wander = random.Random(4).uniform
    found = Bridge().run(200, lambda t: log(TURN, (wander(2, 9), wander(-3, 3), wander(-5, 1))))
    assert {(r["pivot_ref"], r["doubt"]) for r in found[15:]} == {("ground", "WATER SPEED SUSPECT")}
    assert column(found[15:], "pivot_m") == pytest.approx([63.6] * 185, abs=0.5)


def test_an_erratic_log_is_called_so():
    wander = random.Random(5).uniform
    found = Bridge().run(100, rot(RATE), lambda t: log((6, wander(-4, 4))))
    assert set(column(found[30:], "doubt")) == {"LOG ERRATIC"}


@pytest.mark.parametrize("twin", [(6.1, 0.6, -2.4), (9, 3, 1), (6,)])
def test_a_twin_log_under_the_same_talker_does_not_wreck_the_pivot(twin):
    found = Bridge().run(120, rot(RATE), lambda t: log(twin if t % 2 else TURN))
    assert column(found[4:], "pivot_m") == pytest.approx([62] * 116, abs=6)


@pytest.mark.parametrize("offset", [0.3, 1.5, 10])
def test_a_twin_gyro_under_the_same_talker_is_doubted_or_averaged_out(offset):
    pick = random.Random(6).choice
    found = Bridge().run(200, lambda t: hdt(90 + pick((0, offset))), log((10, 0)))
    assert all(row["doubt"] for row in found[15:] if row["mode"] == "turn")
    assert all(row["doubt"] or row["mode"] == "straight" for row in found[100:])
    assert not any(row["pivot_m"] for row in found[100:])


@pytest.mark.parametrize("length_m", [2, 70, 500])
def test_any_muddle_of_sentences_gives_finite_figures_and_is_recovered_from(length_m):
    dice = random.Random(length_m)

    def number(size):
        return dice.choice((0, 0.1, 1, 1, 10)) * dice.uniform(-size, size)

    def speeds():
        return [number(8) for _ in range(dice.randrange(4))]

    makers = [
        lambda t: log(speeds(), speeds()),
        lambda t: rot(number(70)),
        lambda t: hdt(number(300)),
        lambda t: vtg(number(300), abs(number(9))),
        lambda t: vdr(dice.uniform(0, 360), abs(number(2))),
    ]
    bridge = Bridge(length_m=length_m, beam_m=1, log_lag_s=dice.choice((0, 0.5, 30)))
    for _ in range(300):
        bridge.run(dice.randrange(1, 6), *dice.sample(makers, dice.randrange(6)))
        for value in vars(bridge.motion).values():
            assert not isinstance(value, float) or isfinite(value)
            assert not isinstance(value, str) or len(value) <= 21
    row = bridge.last(200, *STEADY)
    assert (row["status"], row["surge_kn"], row["bow_kn"]) == ("ok", 10, pytest.approx(0, abs=0.05))


def test_a_compass_that_was_doubted_is_forgotten_once_the_gyro_is_back():
    def compass(t):
        return f"HCHDG,{(40 + 30 * (t % 3 == 0)):.1f},,,0.0,E"

    bridge = Bridge()
    assert bridge.last(60, log((6, 0, 0)), rot(0), compass)["doubt"].startswith("HEADING")
    assert bridge.last(30, log((6, 0, 0)), rot(0), compass, hdt(40))["doubt"] is None
