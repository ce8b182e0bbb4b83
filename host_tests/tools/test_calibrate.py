import tomllib
from contextlib import suppress
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from host_tests.support import sentence, shared
from pivotline.settings.ship import Ship
from pivotline_host.calibration.fit import calibrate
from pivotline_host.calibration.series import Unusable, read_series
from pivotline_host.simulation import Dropout, Instruments, Weather, simulate
from pivotline_host.simulation.files import log_line

BASIC = Instruments(sentences=("HDT", "RMC", "VBW"), stern_fields=False)
DOCKING = replace(BASIC, stern_fields=True)


@cache
def sailed(scenario="zigzag", seconds=400):
    return simulate(scenario, 80, weather=Weather(1, 70), seconds=seconds)


def series_of(run, instruments=BASIC, **settings):
    ship = run.ship.changed(settings)
    return read_series(run.records(instruments, ship), ship)


def recovered(estimate, truth, within):
    return abs(estimate.value - truth) <= estimate.error <= within


@pytest.mark.parametrize(
    ("scenario", "instruments", "lag_s", "inverted"),
    [
        ("turn", BASIC, 0, False),
        ("turn", DOCKING, 11, True),
        ("zigzag", replace(BASIC, bottom_track=False), 4, True),
        ("zigzag", replace(BASIC, log_interval_s=3, wild_share=0.05), 25, False),
        (
            "zigzag",
            replace(BASIC, dropouts=(Dropout(90, 40, ("RMC",)), Dropout(250, 30))),
            7,
            False,
        ),
        ("berthing", DOCKING, 3, True),
        ("sternway", BASIC, 8, False),
    ],
)
def test_it_recovers_the_lag_sign_and_stations(scenario, instruments, lag_s, inverted):
    stations = {"log_x_m": 21, "log_stern_x_m": -33, "antenna_x_m": -25, "antenna_y_m": 4}
    series = series_of(
        sailed(scenario), instruments, log_lag_s=lag_s, log_reversed=inverted, **stations
    )
    found = calibrate(series)
    assert found.reversed == inverted
    assert recovered(found.lag_s, lag_s, 2.5), found
    assert recovered(found.station_m, 46, 2.5), found
    if instruments.stern_fields:
        assert recovered(found.stern_station_m, -8, 2.5), found


def test_without_gnss_it_finds_the_spacing():
    gyro_only = replace(DOCKING, sentences=("HDT", "VBW"))
    found = calibrate(series_of(sailed(), gyro_only, log_lag_s=6, log_reversed=True))
    assert (found.reversed, found.station_m) == (True, None)
    assert recovered(found.lag_s, 6, 1)
    assert recovered(found.spacing_m, 80, 1.5)


def test_a_skewed_transducer_is_not_taken_for_an_offset():
    series = series_of(sailed("turn"), log_x_m=10)
    found = calibrate(replace(series, lateral=series.lateral + np.radians(2) * series.ahead))
    assert recovered(found.station_m, 10, 2)
    assert found.skew_deg.value == pytest.approx(2, abs=0.3)


def test_the_ranges_allow_for_errors_that_wander():
    series, chance = series_of(sailed(), log_lag_s=5, log_x_m=10), np.random.default_rng(0)
    inside = []
    for _ in range(20):
        white = chance.normal(0, 0.2, len(series.lateral) + 39)
        wander = np.convolve(white, np.ones(40) / 40, "valid")
        with suppress(Unusable):  # some of these leave the lag too uncertain to give
            found = calibrate(replace(series, lateral=series.lateral + wander))
            inside += [recovered(found.station_m, 10, 10), recovered(found.lag_s, 5, 3)]
    assert len(inside) >= 24
    assert np.mean(inside) >= 0.85


def test_it_finds_the_turn_in_a_long_passage():
    series = series_of(sailed(), log_lag_s=5)
    steady = np.arange(-4000.0, 0)
    longer = {
        name: np.concatenate((steady if name.endswith("_t") else np.full(4000, rows[0]), rows))
        for name, rows in vars(series).items()
        if isinstance(rows, np.ndarray)
    }
    found = calibrate(replace(series, **longer))
    assert recovered(found.lag_s, 5, 2)
    assert found.start_s > -200


def test_a_log_with_only_one_sign_wrong_is_refused():
    series = series_of(sailed(), DOCKING)
    with pytest.raises(Unusable, match="wrong sign for the lateral speeds but not"):
        calibrate(replace(series, lateral=-series.lateral, stern=-series.stern))
    with pytest.raises(Unusable, match="wrong sign for the speed ahead but not"):
        calibrate(replace(series, ahead=-series.ahead))


def test_a_steady_circle_shows_no_lag():
    run = simulate("turn", 80)
    records = [record for record in run.records(BASIC) if 3e5 < record[0] < 4.5e5]
    with pytest.raises(Unusable):
        calibrate(read_series(records, run.ship))


@pytest.fixture
def recording(tmp_path):
    def write(run, instruments=BASIC, **settings):
        path = tmp_path / "turn.log"
        path.write_bytes(
            b"".join(map(log_line, run.records(instruments, run.ship.changed(settings))))
        )
        return path

    return write


def test_its_lines_go_into_the_ship_file(pivotline, recording, tmp_path):
    log = recording(sailed(), DOCKING, log_lag_s=6, antenna_x_m=-30)
    ship = tmp_path / "ship.toml"
    # What the file says of the log now must not colour the answer.
    ship.write_text("length_m = 80\nbeam_m = 14\nantenna_x_m = -30\nlog_reversed = true")
    lines = tomllib.loads(pivotline("calibrate", log, "--ship", ship)[1])
    assert lines.pop("log_reversed") is False
    assert lines.pop("lag_error_s") <= 0.6
    truth = {"log_lag_s": 6, "log_x_m": 40, "log_stern_x_m": -40, "gnss_lag_s": 0}
    assert lines == pytest.approx(truth, abs=0.6)
    Ship(tomllib.loads(ship.read_text()) | lines)

    out = pivotline("calibrate", log, "--ship", ship, "--set", "antenna_x_m=0")[1]
    assert "off the ship: check antenna_x_m" in out
    assert "log_x_m" not in tomllib.loads(out)
    out = pivotline("calibrate", log)[1]
    assert "m forward of the antenna" in out
    assert set(tomllib.loads(out)) == {"log_lag_s", "log_reversed"}


@pytest.mark.parametrize(
    ("scenario", "sentences", "cause"),
    [
        ("transit", BASIC.sentences, "too little turning"),
        ("turn", ("HDT", "RMC"), "no lateral speeds"),
        ("turn", ("VBW", "RMC"), "no true heading"),
        ("turn", ("VBW", "HDT"), "record the GNSS too"),
    ],
)
def test_refusals(pivotline, recording, scenario, sentences, cause):
    log = recording(sailed(scenario, 100), replace(BASIC, sentences=sentences))
    status, out, err = pivotline("calibrate", log)
    assert (status, out, err.count("\n"), cause in err) == (1, "", 1, True), err


def test_sentences_all_at_one_instant_are_refused():
    bodies = ("HEHDT,10,T", "GPVTG,10,T,,M,5,N,,K", "VDVBW,5,0,A,5,0,A") * 50
    with pytest.raises(Unusable, match="too little turning"):
        calibrate(read_series([(0, sentence(body)) for body in bodies], sailed().ship))


def test_sikuliaq_lags_11_s(pivotline):
    out = pivotline(
        "calibrate", shared("logs/sikuliaq.log"), "--ship", shared("data/sikuliaq.toml")
    )[1]
    assert tomllib.loads(out) == {
        "log_lag_s": pytest.approx(11, abs=0.5),
        "log_reversed": False,
        "transducer_x_m": pytest.approx(10, abs=1),
    }


def test_gould_runs_straight(pivotline):
    assert "too little turning" in pivotline("calibrate", shared("logs/gould.log"))[2]
