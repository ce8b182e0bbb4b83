"""The worked values of the pivot, the arm and the cubic, and their numerical oracle."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from host_tests.support import Voyage
from pivotline.conversions import DEG_MIN, KNOT
from pivotline.manoeuvre import pivot


def integrated_arm(p):
    """Moment over force of a cross-flow drag that goes as the square of the local speed."""
    x = (np.arange(200_000) + 0.5) / 200_000 - 0.5
    drag = (x - p) * np.abs(x - p)
    return float((drag * x).sum() / drag.sum())


def test_pivot_from_bow_and_stern():
    rot = pivot.rate_of_turn(3, 75, -1, -75)
    assert pivot.pivot_from_sway(3, 75, rot) == pytest.approx(-37.5)


def test_no_turn_has_no_pivot():
    assert pivot.pivot_from_sway(1, 75, pivot.rate_of_turn(1, 75, 1, -75)) is None


def test_one_step_of_the_log_moves_the_pivot_18_m_at_the_yaw_limit():
    assert pivot.pivot_from_sway(0.1 * KNOT, 0, 10 * DEG_MIN) == pytest.approx(-18, abs=0.5)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("p", "arm"), [(0.05, -1.2707), (0.2, -0.3891), (0.7, -0.2035), (3, -0.0550)]
)
def test_worked_arms(sign, p, arm):
    # At p = 3 the arm is -6/109 = -0.055046, which is sometimes quoted as -0.0551.
    assert pivot.arm_from_pivot(sign * p) == pytest.approx(sign * arm, abs=5e-5)


@given(st.floats(0.01, 20), st.sampled_from([1, -1]))
def test_the_arm_is_that_of_the_integrated_drag(p, sign):
    assert pivot.arm_from_pivot(sign * p) == pytest.approx(integrated_arm(sign * p), rel=1e-6)


def test_a_pivot_amidships_is_a_couple_with_no_arm():
    assert pivot.arm_from_pivot(0) is None


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("arm", "exact", "within"),
    [
        (0.1, -1.6151, 5e-5),
        (0.15, -1.0302, 0.0143),
        (0.2, -0.7171, 0.0143),
        (0.25, -0.5, 0.0143),
        (0.3, -0.3275, 0.0143),
        (0.4, -0.1917, 0.0143),
        (0.5, -0.1409, 0.0143),
        (1, -0.0642, 0.002),
    ],
)
def test_worked_pivots(sign, arm, exact, within):
    assert pivot.pivot_from_arm(sign * arm) == pytest.approx(sign * exact, abs=within)
    assert pivot.arm_from_pivot(sign * exact) == pytest.approx(sign * arm, rel=1e-3)


def test_the_worst_error_in_each_range():
    worst = {"root": (0, 0), "cubic": (0, 0), "tail": (0, 0)}
    for p in -np.geomspace(0.001, 100, 20000):
        arm = pivot.arm_from_pivot(p)
        zone = "root" if arm < 0.15 else "cubic" if arm <= 0.5 else "tail"
        worst[zone] = max(worst[zone], (abs(pivot.pivot_from_arm(arm) - p), arm))
    assert worst["root"][0] < 1e-9
    assert worst["cubic"] == (pytest.approx(0.0143, abs=5e-5), pytest.approx(0.303, abs=0.001))
    assert round(worst["tail"][0], 3) == 0.002


@pytest.mark.parametrize("arm", [0.001, 0.004, 0.005, 0.7, 5])
def test_the_sign_is_right_where_the_published_forms_have_it_wrong(arm):
    assert pivot.pivot_from_arm(arm) < 0 < pivot.pivot_from_arm(-arm)


def test_couples_and_nothing():
    assert pivot.pivot_from_load(0, 5) == 0
    assert pivot.pivot_from_load(0, 0) is None
    assert pivot.pivot_from_load(5, 0) is None


def test_a_stated_force_gives_the_cubics_pivot_through_the_byte_path():
    cubic = 18.11 * 0.3**3 - 27.44 * 0.3**2 + 14.05 * 0.3 - 2.576
    row = Voyage(length_m=100).run(2, "PPVLF,1,30,10,90")
    assert row["force_pivot_m"] == pytest.approx(100 * cubic, abs=0.01)
