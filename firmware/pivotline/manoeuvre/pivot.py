"""The pivot point, and its tie to the arm of the lateral force. See `docs/reference/method.md`.

Pivots and arms without a unit in their name are in ship lengths, forward of midships.
"""

from math import sqrt

NEAR_MIDSHIPS_ARM = 0.15  # a shorter arm puts the pivot over a length away: she mostly slides
_CUBIC_LONGEST_ARM = 0.5


def rate_of_turn(sway_a: float, x_a_m: float, sway_b: float, x_b_m: float) -> float:
    """Rate of turn from the lateral speeds at two stations."""
    return (sway_a - sway_b) / (x_a_m - x_b_m)


def pivot_from_sway(sway: float, x_m: float, rot: float) -> float | None:
    """The station with no lateral speed, given the lateral speed at `x_m`; None if not turning."""
    return x_m - sway / rot if rot else None


def arm_from_pivot(pivot: float) -> float | None:
    """Arm of the lateral force that cross-flow drag balances; None for a pure couple."""
    square = pivot * pivot
    if square >= 0.25:
        return -pivot / (6 * square + 0.5)
    if not pivot:
        return None
    return (square * (square / 6 - 0.25) - 0.03125) / (pivot * (square / 1.5 + 0.5))


def pivot_from_arm(arm: float) -> float | None:
    """The inverse of `arm_from_pivot`; None for a force amidships, which does not turn her."""
    a = abs(arm)
    if not a:
        return None
    if a < NEAR_MIDSHIPS_ARM:
        pivot = -(1 + sqrt(1 - 12 * a * a)) / (12 * a)
    elif a <= _CUBIC_LONGEST_ARM:
        pivot = ((18.11 * a - 27.44) * a + 14.05) * a - 2.576
    else:
        pivot = -2 * a / (32 * a * a - 1)
    return pivot if arm > 0 else -pivot


def pivot_from_load(force: float, moment: float) -> float | None:
    """The pivot under a lateral force and its moment about midships (force times lengths)."""
    if not force:
        return 0.0 if moment else None
    return pivot_from_arm(moment / force)
