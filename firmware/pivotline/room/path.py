"""Where a changing motion takes her."""

from math import cos, exp, sin

from pivotline.compat import const

_STEPS = const(3)  # more gain nothing, beside the doubt about her next orders
_SETTLING = const(2.5)  # two thirds of a change has come about in this many of a trend's times


def run_on(
    velocity: complex,
    more_velocity: complex,
    spin: float,
    more_spin: float,
    checked_spin: float,
    seconds: float,
    half_m: float,
    mean_s: float,
) -> tuple[complex, float]:
    """Her place in her present axes, and the angle turned, after `seconds`.

    The `more` of each speed comes on as she settles. `checked_spin` is then taken off, later
    still, and she ceases to skid by as much. `half_m` is half her length, and `mean_s` the time
    over which the trends were taken.
    """
    step_s = seconds / _STEPS
    fading = step_s / (-_SETTLING * mean_s)
    to_half_turn = step_s * 0.5 / half_m
    place, turn = 0j, 0.0
    for step in range(_STEPS):
        come = 1 - exp((step + 0.5) * fading)
        checked = checked_spin * come * come
        half = (spin + more_spin * come - checked) * to_half_turn
        turn += half
        chord_s = step_s * sin(half) / half if half else step_s
        moving = velocity + more_velocity * come + 1j * checked
        place += moving * complex(cos(turn), sin(turn)) * chord_s
        turn += half
    return place, turn
