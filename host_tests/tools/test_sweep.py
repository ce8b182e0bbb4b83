"""The fault sweep's own judgement, on rows and voyages whose right answer is known."""

from dataclasses import replace
from itertools import pairwise
from math import hypot, radians

import pytest

from pivotline.conversions import KNOT
from pivotline_dev.accuracy.runs import as_run
from pivotline_dev.accuracy.sweep import judging, trials
from pivotline_dev.accuracy.sweep.__main__ import main
from pivotline_dev.accuracy.sweep.fits import FITS
from pivotline_dev.accuracy.sweep.plainness import plain_for
from pivotline_dev.accuracy.sweep.voyages import Voyage, voyage
from pivotline_host.simulation import Fault

# 100 by 18.1 m, at 4 kn and 30 degrees a minute, about a pivot 30 m forward.
RATE = radians(0.5)
RUN = as_run(100, [(4 * KNOT, -30 * RATE, RATE, RATE * t) for t in range(100)])
RADIUS_M = 4 * KNOT / RATE
SWEPT_M = hypot(80, RADIUS_M + 9.05) - (RADIUS_M - 9.05)
RIGHT = {
    "surge_kn": 4,
    "bow_kn": 20 * RATE / KNOT,
    "stern_kn": -80 * RATE / KNOT,
    "rot_deg_min": 30,
    "pivot_m": 30,
    "pivot_err_m": 4,
    "pivot_ref": "water",
    "band_m": SWEPT_M + 0.1,
    "lat": None,
    "reason": None,
    "doubt": None,
}


@pytest.mark.parametrize(
    ("changes", "out"),
    [
        ({}, set()),
        ({"pivot_m": 37, "surge_kn": None, "lat": 50.0002, "lon": -5}, set()),
        ({"pivot_m": 39, "stern_kn": 0}, {"pivot_m", "stern_kn"}),
        ({"band_m": SWEPT_M - 0.1}, {"band_m"}),
        ({"lat": 50.0003, "lon": -5}, {"position"}),
    ],
)
def test_figures_out_of_bounds(changes, out):
    assert judging.out_of_bounds(RIGHT | changes, RUN.truth[0], RUN.ship) == out


def test_chance_and_doubted_figures_do_not_mislead():
    sailed = Voyage("", RUN, RUN.ship, FITS["everything"])
    wrong = RIGHT | {"pivot_m": 60}
    rows = {".": RIGHT, "x": wrong, "?": wrong | {"doubt": "LOG"}}
    sound = trials.judged(sailed, map(rows.get, "............xxx"))
    faulty = trials.judged(sailed, map(rows.get, "xx.xxx???...xxx"), sound)
    assert [t for t, second in enumerate(faulty) if second.misleading] == [3, 4, 5]


@pytest.mark.parametrize(
    ("doubt", "who"),
    [
        (None, ()),
        ("LOG AND GNSS DISAGREE", ()),
        ("WATER LOG STUCK", ("water", "log")),
        ("TURN RATE ERRATIC", ("rot",)),
        ("GNSS POSITION STUCK", ("position", "receiver")),
    ],
)
def test_whom_a_doubt_names(doubt, who):
    assert judging.named({"doubt": doubt}) == who


@pytest.mark.parametrize(
    ("fit", "fault", "first_s", "last_s"),
    [
        ("everything", Fault("bottom", "leaping", 20, 30, 0.8), 22, 53),
        ("everything", Fault("rot", "drifting", 20, size=35), 33, 99),  # 6 deg/min at 30.3 s
        ("gnss-hdt", Fault("position", "stuck", 20), 30, 99),  # 15 m at 27.3 s
        ("log", Fault("bottom", "leaping", 20, size=2), 22, 99),
        ("log", Fault("bottom", "drifting", 20, size=1), None, None),  # as a current might
        ("log", Fault("log", "reversed", 20), None, None),
        ("gnss-hdt", Fault("receiver", "drifting", 20), None, None),
    ],
)
def test_a_fault_is_plain_only_while_a_witness_can_resolve_it(fit, fault, first_s, last_s):
    sound, faulty = (list(RUN.records(replace(FITS[fit], faults=x))) for x in ((), (fault,)))
    ages = plain_for(fault.instrument, FITS[fit], RUN.ship, sound, faulty)
    plain = [t for t, age in enumerate(ages) if age is not None]
    assert plain == ([] if first_s is None else list(range(first_s, last_s + 1)))


@pytest.mark.parametrize("condition", ["current", "seaway"])
@pytest.mark.parametrize("number", range(5))
def test_a_voyage_turns_by_her_rate_of_turn(number, condition):
    truth = voyage("everything", number, condition).run.truth
    assert len(truth) == 300
    for a, b in pairwise(truth):
        assert b.heading - a.heading == pytest.approx((a.rot + b.rot) / 2, abs=radians(0.06))


@pytest.mark.parametrize(("late_s", "status"), [(15, 0), (16, 1)])
def test_the_sweep_fails_a_unit_that_doubts_too_late(monkeypatch, capsys, late_s, status):
    plain_s = trials.Trial("gnss-hdt", 0).fault("position", "leaping").start_s + 2

    def unit(ship, records):
        blank = dict.fromkeys(RIGHT)
        if len(records) == 600:  # the sound voyage
            return [blank] * 300
        wrong = blank | {"lat": 0, "lon": 0}
        return [wrong] * (plain_s + late_s) + [wrong | {"doubt": "POSITION"}] * 50

    monkeypatch.setattr(trials, "rows", unit)
    words = "--fit gnss-hdt --instrument position --fault leaping --ships 1 --processes 1"
    assert main(words.split()) == status
    assert (
        f"| position | 1 | 1 | {status} | {'98%' if status else '100%'} |"
        in capsys.readouterr().out
    )


@pytest.mark.parametrize(
    ("fit", "number", "faults"),
    [
        ("gnss-hdt-rot", 5, ["heading drifting", "rot drifting"]),
        ("transducer-hdt-rot-gnss", 5, ["log late", "bottom drifting", "rot noisy"]),
    ],
)
def test_a_fault_does_not_hide_in_a_hard_manoeuvre(fit, number, faults):
    trial = trials.Trial(fit, number)
    for fault in faults:
        outcome = trial.with_fault(trial.fault(*fault.split()))
        assert outcome.plain_at_s is not None
        assert not outcome.missed, fault
