"""The wind's share of a ship's set. See `docs/reference/method.md`."""

from math import sqrt


def leeway_factor(
    block_coefficient: float, length_m: float, draught_m: float, windage_m2: float
) -> float:
    """K of the leeway formula. It is not positive for a hull too deep for that formula."""
    shape = 0.16 * block_coefficient - 0.5 * draught_m / length_m
    return shape * sqrt(windage_m2 / (length_m * draught_m))


def leeway_speed(factor: float, surge: float, ahead: float, starboard: float) -> float:
    """Speed to starboard that an apparent wind from (`ahead`, `starboard`) gives, with headway.

    This is the published tangent of the leeway times the speed, so nothing is divided by it.
    """
    pressure = sqrt(ahead * ahead + starboard * starboard) * abs(starboard)
    damping = 0.11 * surge
    speed = sqrt(damping * damping + factor * factor * pressure) - damping
    return -speed if starboard > 0 else speed
