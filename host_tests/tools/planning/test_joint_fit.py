"""Her turning data, fitted on some of `shipmmg`'s manoeuvres and held to others."""

import json
import re
import tomllib
from math import degrees

import pytest

from host_tests.passage import CIRCLE, CONSTANTS, HULL, plan_of
from pivotline_dev.trials.turning_data import SHIPS, circle_misses_pct, score
from pivotline_dev.trials.turns import fitted
from pivotline_host.planning.turning import doubts

MODEL = SHIPS["large rudder, 50 m"]
SHIP = MODEL.ship


@pytest.fixture(scope="module")
def circle():
    return MODEL.sail(35, 185, 0)


@pytest.fixture(scope="module")
def zigzag():
    return MODEL.sail(-20, 20, 2)


@pytest.fixture(scope="module")
def known(circle, zigzag):
    return fitted(SHIP, [made.log(SHIP) for made in (circle, zigzag, MODEL.sail(10, 10, 2))])


def turn(pivotline, ship_file, keys, *options):
    argv = "turn", "--ship", ship_file(keys), "--speed", 9, "--format", "json", *options
    status, out, error = pivotline(*argv)
    return error if status else json.loads(out)


def keys_of(ship):
    return {key: list(v) if isinstance(v, tuple) else v for key, v in ship.given.items()}


@pytest.mark.parametrize(("rudder_deg", "swing_deg"), [(15, 30), (-10, 60), (20, 50)])
def test_a_check_that_was_not_fitted_is_timed_within_the_stated_error(known, rudder_deg, swing_deg):
    result = score(known, MODEL.sail(rudder_deg, swing_deg, 1))
    assert abs(result.counter_s - result.true_s) <= result.error_s <= 0.25 * result.true_s


def test_a_circle_to_the_other_side_is_foretold(known):
    assert circle_misses_pct(known, MODEL.sail(-35, 100, 0)) == pytest.approx((0, 0), abs=15)


def test_a_zigzag_alone_gives_a_possible_rate_of_turn_and_calls_it_rough(
    pivotline, ship_file, tmp_path, zigzag
):
    (tmp_path / "zigzag.log").write_bytes(zigzag.log(SHIP))
    out = pivotline("fit-turn", tmp_path / "zigzag.log", "--ship", ship_file(SHIP.given))[1]
    error_pct = int(re.search(r"rate of turn is ROUGH \(to (\d+)%", out)[1])
    true_deg_s = degrees(MODEL.sail(20, 185, 0).rot.max())
    assert tomllib.loads(out)["steady_turn_deg_s"] == pytest.approx(true_deg_s, rel=error_pct / 100)


def test_from_circles_alone_counter_rudder_is_called_a_guess(
    pivotline, ship_file, tmp_path, circle
):
    (tmp_path / "circle.log").write_bytes(circle.log(SHIP))
    out = pivotline("fit-turn", tmp_path / "circle.log", "--ship", ship_file(SHIP.given))[1]
    assert doubts.NEVER_CHECKED in out
    said = turn(pivotline, ship_file, SHIP.given | tomllib.loads(out), "--angle", 40)
    assert (said["counter_error_s"], said["doubt"]) == (None, doubts.NEVER_CHECKED)


def test_only_a_turn_beyond_her_trials_is_doubted(pivotline, ship_file, known):
    within = turn(pivotline, ship_file, keys_of(known), "--angle", 40, "--rudder", 15)
    assert within["doubt"] is None
    assert 0 < within["counter_error_s"] < within["counter_s"]
    beyond = turn(pivotline, ship_file, keys_of(known), "--angle", 40, "--rudder", 35)
    assert "checked only with 10 to 20 degrees" in beyond["doubt"]


def test_a_circle_of_another_ship_is_refused(pivotline, ship_file, tmp_path, zigzag):
    (tmp_path / "zigzag.log").write_bytes(zigzag.log(SHIP))
    argv = "fit-turn", tmp_path / "zigzag.log", "--ship", ship_file(SHIP.given)
    status, out, error = pivotline(*argv, "--circle", "20,900,600")
    assert (status, out) == (1, "")
    assert "one loading" in error


def test_a_model_that_disagrees_with_her_circles_is_set_aside(pivotline, ship_file, known):
    keys = keys_of(known) | {"circle_advance_m": [600], "circle_transfer_m": [400]}
    assert turn(pivotline, ship_file, keys, "--angle", 40)["doubt"] == doubts.MODEL_SET_ASIDE


def test_a_line_copied_in_part_is_refused(pivotline, ship_file, known):
    keys = keys_of(known) | {"turn_hull": list(known.turn_hull[:-1])}
    assert "copy both lines whole" in turn(pivotline, ship_file, keys, "--angle", 40)


def test_a_plan_says_once_what_her_turning_data_cannot_vouch_for():
    corners = [(0, 0), (2000, 0), (3500, 1000), (5500, 1000)]
    assert plan_of(corners, HULL | CONSTANTS).notes.count(doubts.FROM_CONSTANTS) == 1
    assert doubts.FROM_CONSTANTS not in plan_of(corners, HULL | CIRCLE).notes
