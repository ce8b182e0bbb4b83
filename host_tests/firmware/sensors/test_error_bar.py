"""A simulated zigzag through the whole unit: whatever the instruments do, the figure is honest."""

from dataclasses import replace
from functools import cache
from itertools import pairwise

import pytest

from host_tests.support import sentence
from pivotline.conversions import DEG_MIN
from pivotline_host.runtimes import rows
from pivotline_host.simulation import Dropout, Instruments, Weather, simulate

LENGTH_M = 100
FITTED = Instruments(sentences=("HDT", "ROT", "RMC", "VBW"))
ONE_SPEED = replace(FITTED, stern_fields=False)
NO_ROT = replace(ONE_SPEED, sentences=("HDT", "VBW"))


@cache
def zigzag():
    return simulate("zigzag", LENGTH_M, weather=Weather(1, 60), seconds=240)


def play(instruments, *, untold=None, told=None, kind=None, alter=None):
    """Each row with its truth. `alter` is given the time and fields of each sentence of `kind`."""
    run = zigzag()
    ship = run.ship.changed(told or {})
    records = [
        (t_ms, sentence(",".join(alter(t_ms / 1000, data[1:-5].decode().split(",")))))
        if data[3:6] == kind
        else (t_ms, data)
        for t_ms, data in run.records(instruments, ship.changed(untold or {}))
    ]
    return list(zip(rows(ship, records), run.truth, strict=False))


def misses(played):
    """For each pivot shown without a doubt, its error in error bars."""
    found = []
    for row, truth in played:
        true_m = truth.pivot_m if row["pivot_ref"] == "water" else truth.pivot_ground_m
        if row["pivot_m"] is not None and true_m is not None and not row["doubt"]:
            found.append(abs(row["pivot_m"] - true_m) / row["pivot_err_m"])
    return found


def shown(played):
    turning = [
        row
        for row, truth in played
        if abs(truth.rot) > 10 * DEG_MIN and abs(truth.pivot_m) < 0.75 * LENGTH_M
    ]
    return sum(row["pivot_m"] is not None for row in turning) / len(turning)


def first_field(change):
    return lambda t, fields: [fields[0], f"{change(float(fields[1])):.1f}", *fields[2:]]


def zeros_in(*places):
    return lambda t, fields: ["0.0" if n in places else text for n, text in enumerate(fields)]


def held(while_):
    """Repeats the last sentence while the time satisfies the condition."""
    last = []

    def alter(t, fields):
        if not while_(t):
            last[:] = fields
        return last

    return alter


SOUND = {
    "log at 0.2 Hz": (replace(FITTED, log_interval_s=5), {}),
    "all at 0.2 Hz": (replace(FITTED, log_interval_s=5, gyro_interval_s=5), {}),
    "log every 1.1 s, gyro 10 Hz": (replace(FITTED, log_interval_s=1.1, gyro_interval_s=0.1), {}),
    "all at 20 Hz": (replace(FITTED, log_interval_s=0.05, gyro_interval_s=0.05), {}),
    "wild samples": (replace(FITTED, wild_share=0.03), {}),
    "four times the noise": (replace(FITTED, log_noise_kn=0.2, rot_noise_deg_min=4), {}),
    "reversed, and so set": (FITTED, {"told": {"log_reversed": True}}),
    "lagging, and so set": (ONE_SPEED, {"told": {"log_lag_s": 11}}),
    "lagging, with no gyro": (replace(FITTED, sentences=("VBW",)), {"told": {"log_lag_s": 5}}),
    "each measurement sent five times": (
        replace(FITTED, log_interval_s=0.2),
        {"kind": b"VBW", "alter": held(lambda t: t % 1)},
    ),
    "heading in whole degrees": (NO_ROT, {"kind": b"HDT", "alter": first_field(round)}),
    "ROT in tenths of a degree a second": (
        ONE_SPEED,
        {"kind": b"ROT", "alter": first_field(lambda rate: 6 * round(rate / 6))},
    ),
}


@pytest.mark.parametrize("name", SOUND)
def test_sound_instruments_of_any_kind_give_a_pivot_within_its_bar(name):
    instruments, how = SOUND[name]
    played = play(instruments, **how)
    found = misses(played)
    assert shown(played) > 0.9
    assert sum(miss <= 1 for miss in found) > 0.85 * len(found) > 100


FAULTY = {
    "a hidden lag": (ONE_SPEED, {"untold": {"log_lag_s": 11}}),
    "a wrong station": (ONE_SPEED, {"untold": {"transducer_x_m": 20}}),
    "a reversed log": (ONE_SPEED, {"untold": {"log_reversed": True}}),
    "a frozen log": (ONE_SPEED, {"kind": b"VBW", "alter": held(lambda t: t > 70)}),
    "a frozen ROT": (ONE_SPEED, {"kind": b"ROT", "alter": held(lambda t: t > 70)}),
    "a biased ROT": (ONE_SPEED, {"kind": b"ROT", "alter": first_field(lambda rate: rate + 5)}),
    "zeros for the stern": (FITTED, {"kind": b"VBW", "alter": zeros_in(7, 9)}),
    "zeros for the water track": (FITTED, {"kind": b"VBW", "alter": zeros_in(1, 2, 7)}),
}


@pytest.mark.parametrize("name", FAULTY)
def test_a_fault_that_another_instrument_betrays_is_doubted_or_widens_the_bar(name):
    instruments, how = FAULTY[name]
    played = play(instruments, **how)
    # It takes a few seconds to tell a fault from a wild sample.
    assert sum(miss > 2 for miss in misses(played)) < 0.05 * len(played)


def test_a_reversed_log_is_named():
    played = play(ONE_SPEED, untold={"log_reversed": True})
    assert {row["doubt"] for row, _ in played[10:]} == {"LOG REVERSED?"}


def test_gnss_is_not_resolved_by_a_frozen_heading():
    gnss = replace(FITTED, sentences=("HDT", "ROT", "RMC"))
    row, _ = play(gnss, kind=b"HDT", alter=held(lambda t: t > 30))[70]
    assert (row["pivot_m"], row["band_m"], row["reason"]) == (None, None, "NO HEADING")


@pytest.mark.parametrize("lag_s", [0, 8])
def test_falling_back_to_gnss_and_returning_makes_no_jump_in_the_band(lag_s):
    gap = replace(FITTED, dropouts=(Dropout(60, 40, ("VBW",)),))
    played = play(gap, told={"log_lag_s": lag_s, "antenna_x_m": -35, "antenna_y_m": 4})
    assert [played[t][0]["speed_source"] for t in (59, 64, 99, 101)] == [
        "LOG",
        "GNSS",
        "GNSS",
        "LOG",
    ]
    swept = [row["swept_m"] for row, _ in played[50:120]]
    assert max(abs(after - before) for before, after in pairwise(swept)) < 2
    assert max(misses(played[50:120])) < 2
