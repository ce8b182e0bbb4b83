"""The angles and lags that `calibrate` prints, for ships that the simulator did not make."""

import math
import tomllib
from itertools import islice

import numpy as np
import pytest

from host_tests.sailing import DEG_MIN, KN, hull, ramp, rolling, sail, turn
from pivotline.settings.ship import Ship
from pivotline_dev.accuracy.hulls import HULLS, steered, wandering
from pivotline_dev.trials import alignment
from pivotline_host.calibration.fit import Calibration
from pivotline_host.calibration.lines import lines
from pivotline_host.calibration.series import Estimate
from pivotline_host.calibration.survey import Finding, Survey
from pivotline_host.files.shipfile import settings_text

FAULTS = {"gyro_error": 1.5, "log_skew": -2, "gnss_delay": 2}
GYRO = {"heading_offset_deg": -1.5, "gnss_lag_s": 2}
LOG = {"log_angle_deg": 2, "log_lag_s": 0}


def each_way(knots, deg_min, pivot_m):
    def motion(t):
        helm = ramp(t, 60, 90) - ramp(t, 180, 210) - ramp(t, 240, 270) + ramp(t, 360, 390)
        return knots * KN, -pivot_m * helm * deg_min * DEG_MIN, helm * deg_min * DEG_MIN

    return motion


def weaving(t):
    rot = 30 * DEG_MIN * ramp(t, 30, 60) * math.sin(t / 25)
    return 12 * KN, -60 * rot, rot


def one_speed(voyage):
    """The same voyage with VBW's stern fields left off, and so its checksum too."""
    cut = [",".join(x.split(",")[:7]) + "\r\n" if "VBW" in x else x for x in voyage.lines]
    return voyage._replace(lines=cut, ship=voyage.ship | {"require_checksum": False})


@pytest.fixture
def calibrated(pivotline, tmp_path):
    def run(voyage):
        """The keys printed, which must load, and all that was said."""
        log, ship = tmp_path / "turns.log", tmp_path / "ship.toml"
        log.write_text("".join(voyage.lines))
        ship.write_text(settings_text(voyage.ship))
        _, out, err = pivotline("calibrate", log, "--ship", ship)
        Ship(voyage.ship | tomllib.loads(out))
        return tomllib.loads(out), out + err

    return run


def assert_found(keys, truth, degrees=0.3, seconds=0.5):
    for key, value in truth.items():
        within, bound = (
            (degrees, "alignment_error_deg") if key.endswith("deg") else (seconds, "lag_error_s")
        )
        assert abs(keys[key] - value) <= min(within, keys[bound]), keys


@pytest.mark.parametrize(
    ("send", "length_m", "side", "truth"),
    [("HDT RMC", 400, -1, GYRO), ("HDT VBW", 50, 1, LOG), ("HDT RMC VBW", 200, -1, GYRO | LOG)],
)
def test_turns_each_way_in_a_current(calibrated, send, length_m, side, truth):
    ship, motion = hull(length_m, length_m / 6), each_way(13, 40 * side, 0.3 * length_m)
    keys, _ = calibrated(
        sail(450, ship, motion, send=send, current=lambda *_: (0.3, 0.5), **FAULTS)
    )
    assert_found(keys, truth)
    assert not set(keys) & set(GYRO | LOG) - set(truth)
    assert keys["alignment_error_deg"] < 1
    assert keys["lag_error_s"] < 1


def test_what_the_ship_file_says_already_changes_nothing(calibrated):
    voyage = sail(450, hull(), each_way(12, 40, 60), **FAULTS)
    old = {"heading_offset_deg": 4, "log_angle_deg": -3, "gnss_lag_s": 5, "lag_error_s": 0}
    keys, said = calibrated(voyage._replace(ship=hull(**old)))
    assert keys == calibrated(voyage)[0]
    assert "Take the old gnss_lag_s, lag_error_s, heading_offset_deg, log_angle_deg out" in said
    # A late receiver would have moved them by 12 m.
    assert (keys["log_x_m"], keys["log_stern_x_m"]) == pytest.approx((100, -100), abs=1.5)


def test_a_gyro_that_is_far_out_does_not_move_the_stations(calibrated):
    keys, _ = calibrated(sail(450, hull(), each_way(12, 40, 60), gyro_error=20))
    assert_found(keys, {"heading_offset_deg": -20, "log_angle_deg": 0})
    assert (keys["log_x_m"], keys["log_stern_x_m"]) == pytest.approx((100, -100), abs=1.5)


def test_rolling_is_not_taken_for_a_lag(calibrated):
    voyage = sail(450, hull(), each_way(12, 40, 60), roll=rolling(5, 14), **FAULTS)
    assert_found(calibrated(one_speed(voyage))[0], GYRO | LOG, seconds=1)


def test_noise_does_not_choose_the_sign_of_one_speed(calibrated):
    keys, _ = calibrated(one_speed(sail(450, hull(), weaving)))
    assert keys["log_reversed"] is False


def test_a_log_with_one_speed_and_no_gnss(calibrated):
    voyage = sail(450, hull(), each_way(12, 40, 60), send="HDT VBW", **FAULTS)
    keys, said = calibrated(one_speed(voyage))
    assert_found(keys, LOG)
    assert "does not show the log's sign and stations" in said


def test_a_steady_circle_shows_neither(calibrated):
    keys, said = calibrated(sail(720, hull(), turn(12, 30, 60, -60), send="HDT RMC", **FAULTS))
    assert not keys
    for words in ("heading_offset_deg is not found", "gnss_lag_s is not found", "zigzag", "steady"):
        assert words in said


def test_at_a_crawl_only_the_sum_of_the_angles_shows(calibrated):
    keys, said = calibrated(sail(450, hull(), each_way(1.5, 20, 60), **FAULTS))
    assert not {"heading_offset_deg", "log_angle_deg", "alignment_error_deg"} & set(keys)
    assert "add up to 0.5" in said


def test_without_stamps_the_lag_is_less_sure(calibrated):
    voyage = sail(450, hull(), each_way(12, 40, 60), send="HDT RMC", **FAULTS)
    keys, _ = calibrated(voyage._replace(lines=[x.partition(" ")[2] for x in voyage.lines]))
    assert abs(keys["gnss_lag_s"] - 2) <= keys["lag_error_s"] > 1


def test_the_bounds_hold_on_hulls_in_wind_and_tide():
    chance, inside = np.random.default_rng(3), []
    for seed, shape in enumerate(list(HULLS.values()) * 3):
        length_m = chance.uniform(50, 400)
        states = np.array(list(islice(steered(shape, length_m, seed), 700)))
        before, true = alignment.misfitted(length_m, chance)
        conditions = alignment.any_conditions(chance)
        series = alignment.recorded(states, true, alignment.FITS["GNSS"], conditions, chance)
        keys = alignment.printed(series, before)
        for bound, (key, _) in alignment.BOUNDS.items():
            if key in keys:
                inside.append(abs(keys[key] - getattr(true, key)) <= keys[bound])
    assert len(inside) >= 15
    assert np.mean(inside) >= 0.9


@pytest.mark.parametrize("seed", [2, 6])
def test_a_ship_pushed_about_by_tugs_gives_nothing(seed):
    chance = np.random.default_rng(seed)
    before, true = alignment.misfitted(200, chance)
    states, calm = np.array(list(wandering(200, seed))), alignment.Conditions()
    series = alignment.recorded(states, true, alignment.FITS["GNSS"], calm, chance)
    assert not alignment.printed(series, before)


def keys_of(found, **given):
    return tomllib.loads("\n".join(lines(found, Ship(hull(**given)), antenna_known=True)))


def test_a_bound_narrows_only_when_all_that_it_covers_is_found():
    angles = {"heading_offset_deg": Finding(Estimate(2, 0.41), True), "log_angle_deg": Finding()}
    assert keys_of(Survey(angles=angles)) == {"heading_offset_deg": 2}
    assert keys_of(Survey(angles=angles), alignment_error_deg=0.1)["alignment_error_deg"] == 0.5


def test_a_line_that_the_ship_file_would_refuse_is_a_comment():
    aft = Estimate(-28, 1)  # of the antenna, and so too near the stern station
    log = Calibration(Estimate(3, 1), False, aft, None, None, None, False, True, 99, 0, 99, 0)
    angles = {"log_angle_deg": Finding(Estimate(50, 1), True)}
    assert not {"log_x_m", "log_angle_deg"} & set(keys_of(Survey(log, angles=angles)))
