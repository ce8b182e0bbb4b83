"""Ships that share nothing with the simulator's tanker, so that the filter is not fitted to her.

Their linear derivatives are Clarke, Gedling and Hine's regressions on the main dimensions, with
cross-flow drag added. They need only be plausible, and unlike one another.
"""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from math import copysign, pi, radians, sin, sqrt

import numpy as np

from pivotline.conversions import KNOT

State = tuple[float, float, float, float]  # surge, sway, rate of turn and heading, in SI

_PARTS = 5  # of each second
_STATIONS = np.linspace(-0.475, 0.475, 20)


@dataclass(frozen=True)
class Hull:
    beam: float  # in lengths, as are the draught and the station
    draught: float
    block: float
    speed_kn: float  # at a length of 150 m
    push_x: float  # where she is steered from
    push: float  # the greatest steering force, over half rho L^2 U^2


# The filters' constants were chosen on the tanker, on the first two of these and on `wandering`.
# Leave the others out of any tuning.
HULLS = {
    "container ship": Hull(0.14, 0.047, 0.65, 15, -0.5, 0.0016),
    "towed by the bow": Hull(0.2, 0.06, 0.7, 4, 0.5, 0.005),
    "podded ferry": Hull(0.17, 0.035, 0.58, 9, -0.45, 0.0025),
    "bulk carrier": Hull(0.16, 0.065, 0.84, 11, -0.5, 0.0022),
    "patrol ship": Hull(0.13, 0.04, 0.5, 12, -0.47, 0.001),
}


def steered(hull: Hull, length_m: float, seed: int, orders: int = 9) -> Iterator[State]:
    """A state for each second, under helm orders of random size and duration."""
    return (state for state, _ in helmed(hull, length_m, seed, orders))


def helmed(
    hull: Hull, length_m: float, seed: int, orders: int = 9
) -> Iterator[tuple[State, float]]:
    """The same, each with the rudder angle that would give that push."""
    b, t, fullness = hull.beam, hull.draught, hull.block * hull.beam / hull.draught
    mass, wing = 2 * hull.block * b * t, pi * t * t
    inertia = wing * np.array(
        [
            [1 + 0.16 * fullness - 5.1 * b * b, 0.67 * b - 0.0033 * (b / t) ** 2],
            [1.1 * b - 0.041 * b / t, 1 / 12 + 0.017 * fullness - 0.33 * b],
        ]
    ) + np.diag([mass, mass / 16])
    damping = wing * np.array(
        [
            [1 + 0.4 * fullness, -0.5 + 2.2 * b - 0.08 * b / t + mass / wing],
            [0.5 + 2.4 * t, 0.25 + 0.039 * b / t - 0.56 * b],
        ]
    )
    yielding = np.linalg.inv(inertia) / (_PARTS * length_m)
    hard_over = copysign(radians(35), hull.push_x)
    chance = random.Random(seed)
    full_speed = surge = hull.speed_kn * KNOT * sqrt(length_m / 150)
    sway = at_a_length = heading = helm = 0.0  # the second is the rate of turn times the length
    for order in [0.0] + [chance.choice((-1, -0.6, -0.3, 0, 0.3, 0.6, 1)) for _ in range(orders)]:
        for _ in range(int(chance.uniform(0.7, 3) * length_m / full_speed)):
            yield (surge, sway, at_a_length / length_m, heading), helm * hard_over
            for _ in range(_PARTS):
                helm += min(0.1 / _PARTS, max(-0.1 / _PARTS, order - helm))
                flow = sway + at_a_length * _STATIONS
                drag = 0.7 * t * flow * abs(flow)
                push = helm * hull.push * full_speed**2
                load = np.array(
                    [push - drag.mean(), push * hull.push_x - (drag * _STATIONS).mean()]
                )
                load -= surge * damping @ (sway, at_a_length)
                step = 1 / (_PARTS * length_m)
                more_sway, more_turn = (yielding @ load).tolist()
                surge += (0.1 * (full_speed**2 - surge**2) + 1.5 * sway * at_a_length) * step
                sway += more_sway
                at_a_length += more_turn
                heading += at_a_length * step


def wandering(length_m: float, seed: int) -> Iterator[State]:
    """No hull at all: her rate of turn and her pivot go their own ways, as with many tugs fast."""
    chance = random.Random(seed)
    scale = sqrt(length_m / 150)
    waves = [(2 * pi / chance.uniform(120, 500) / scale, chance.uniform(0, 7)) for _ in range(5)]
    heading = 0.0
    for t in range(int(700 * scale)):
        a, b, c, d, e = (sin(pace * t + phase) for pace, phase in waves)
        rot = radians(0.5 * a + 0.2 * b) / scale
        yield 2 * scale * c, -rot * length_m * (0.35 * d + 0.15 * e), rot, heading + rot / 2
        heading += rot


def roughened(states: Iterator[State], length_m: float, seed: int) -> Iterator[State]:
    """With the small, quick motions that a measured record has and a simulated one lacks."""
    chance = random.Random(seed)
    scale = sqrt(length_m / 150)
    keep = 1 - 0.15 / scale
    stir = sqrt(1 - keep * keep)
    slip = yaw = yawed = 0.0
    for surge, sway, rot, heading in states:
        slip = keep * slip + stir * chance.gauss(0, 0.01 * KNOT * scale)
        yaw = keep * yaw + stir * chance.gauss(0, radians(0.3 / 60) / scale)
        yawed += yaw
        yield surge, sway + slip, rot + yaw, heading + yawed - yaw / 2
