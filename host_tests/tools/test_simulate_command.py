import csv
import json
import os
import tomllib

import pynmea2
import pytest

from host_tests.support import SAMPLES


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def table(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def test_a_replay_of_the_log_with_its_ship_file_matches_the_truth(pivotline):
    options = "--length 90 --seconds 120 --lag 3 --no-stern --noise 0 --step 0.01 --rot-noise 0"
    assert pivotline("simulate", "turn", *options.split(), "--set", 'name=Å "B"')[0] == 0
    status, out, _ = pivotline(
        "replay", "turn.log", "--ship", "turn.ship.toml", "--format", "jsonl"
    )
    row, truth = json.loads(out.splitlines()[120]), table("turn.truth.csv")[120]
    assert status == 0
    for name, within in (("t", 0), ("pivot_m", 1.5), ("bow_kn", 0.1), ("lat", 2e-5), ("lon", 2e-5)):
        assert row[name] == pytest.approx(float(truth[name]), abs=within)


def test_the_truth_keeps_the_columns_of_its_sample(pivotline):
    pivotline("simulate", "transit", "--seconds", 2)
    sample = table(SAMPLES / "simulate" / "transit.truth.csv")
    for old, new in zip(sample, table("transit.truth.csv"), strict=True):
        assert old.items() <= new.items()


def test_the_same_seed_gives_the_same_log_and_a_pipe_writes_no_file(pivotline):
    logs = [
        pivotline("simulate", "zigzag", "--seconds", 5, "-o", "-", "--seed", seed)[1]
        for seed in (1, 1, 2)
    ]
    assert logs[0] == logs[1] != logs[2]
    assert not os.listdir()


def test_faults_and_untold_keys_reach_the_log_but_not_the_ship_file(pivotline, tmp_path):
    options = (
        "--seconds 5 --sentences hdt --heading-noise 0 --heading-step 1"
        " --untold heading_offset_deg=-2.2"
        " --fault heading:leaping:1:2 --fault heading:leaping:4::-7"
    )
    assert pivotline("simulate", "turn", *options.split())[0] == 0
    lines = (tmp_path / "turn.log").read_text().splitlines()
    assert [pynmea2.parse(line.split()[1]).heading for line in lines] == [2, 12, 12, 2, 355, 355]
    assert "heading_offset_deg" not in tomllib.loads((tmp_path / "turn.ship.toml").read_text())


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_it_sends_bare_sentences_to_a_port(pivotline):
    ours, theirs = os.openpty()
    options = "--seconds 1 --sentences hdt --heading-noise 0"
    status, *_ = pivotline("simulate", "turn", *options.split(), "--port", os.ttyname(theirs))
    received = b""
    while not status and received.count(b"\n") < 2:
        received += os.read(ours, 100)
    os.close(ours)
    os.close(theirs)
    assert received == b"$HEHDT,000.00,T*1F\r\n" * 2


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("turn --noise nan", "not a number from"),
        ("turn --lag 2,5", "not a number from"),
        ("turn --speed 0", "--speed 0 is beyond"),
        ("turn --angle 0", "--angle"),
        ("turn --dropout 20", "START:SECONDS"),
        ("turn --fault log:stuck", "such as log:stuck:60"),
        ("turn --fault radar:stuck:5", "not one of bottom"),
        ("turn --fault log:bent:5", "not one of stuck"),
        ("turn --fault heading:clipped:5", "cannot be clipped"),
        ("turn --fault log:stuck:5:5:1", "takes no size"),
        ("turn --fault rot:late:5::-1", "over 0"),
        ("turn --fault rot:leaping:5::nan", "not a number"),
        ("turn --seconds 9 --no-water --fault water:stuck:5", "silence"),
        ("turn --seconds 9 --fault rot:stuck:10", "after the run's 9 s"),
        ("turn --untold length_m=50", "antenna_x_m"),
        ("turn --untold antenna_x_m=400", "--untold: "),
        ("turn --sentences XYZ", "not a list from"),
        ("turn --set log_x_m=400", "on the ship"),
        ("turn --set length_m=true", "length_m"),
        ("turn --ship a.ship.toml --length 50", "leave one out"),
        ("turn --ship a.ship.toml -o a.log", "also an input"),
        ("turn -o nowhere/a.log", "no folder"),
        ("berthing --ship a.ship.toml", "bow thruster"),
        ("turn --seconds 2 --interval 0.1 --port nowhere", "baud"),
        ("turn --seconds 2 --port nowhere", "cannot send"),
    ],
)
def test_refusals_are_one_line_and_write_nothing(pivotline, tmp_path, words, cause):
    lists = "thruster_numbers = [2]\nthruster_x_m = [-40]\nthruster_tonnes = [5]"
    (tmp_path / "a.ship.toml").write_text(f"length_m = 100\nbeam_m = 18\n{lists}")
    status, _, err = pivotline("simulate", *words.split())
    assert (bool(status), err.count("\n"), cause in err) == (True, 1, True), err
    assert os.listdir() == ["a.ship.toml"]
