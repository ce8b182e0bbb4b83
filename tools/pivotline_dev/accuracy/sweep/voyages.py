"""Random ships and their voyages. None of the motion comes from the product's simulator."""

import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from math import radians, sqrt, tau

from pivotline.conversions import DEG_MIN, KNOT
from pivotline.settings.ship import Ship
from pivotline_dev.accuracy import hulls
from pivotline_dev.accuracy.runs import Current, as_run
from pivotline_dev.accuracy.sweep.fits import FITS
from pivotline_host.simulation import Fault, Instruments, Run
from pivotline_host.simulation.instruments import Record
from pivotline_host.simulation.model import turned
from pivotline_host.simulation.waves import Swell

SECONDS = 300
_SURVEYED = {"alignment_error_deg": 0.1, "lag_error_s": 0.2}
_MOST_ASKEW_DEG = 0.7
_SHORTEST_M, _LONGEST_M = 50, 400

# The speeds in knots between which she moves: ahead, and bodily sideways.
_KINEMATIC = {
    "fast": ((10, 18), 0.0),
    "astern": ((-4, -1), 0.2),
    "berthing": ((-1.5, 1.5), 0.8),
    "slow": ((2, 7), 0.2),
}
_MANOEUVRES = ("steered", *_KINEMATIC)


@dataclass(frozen=True)
class Voyage:
    about: str
    run: Run  # its ship is as the instruments really are
    told: Ship  # as the unit believes they are
    instruments: Instruments

    def records(self, fault: Fault | None = None, seconds: int = SECONDS) -> list[Record]:
        instruments = replace(self.instruments, faults=(fault,) if fault else ())
        return list(replace(self.run, truth=self.run.truth[:seconds]).records(instruments))


def voyage(fit: str, number: int, condition: str = "calm", surveyed: bool = True) -> Voyage:
    """Each fit has ships of its own. Any five in a row have each of the manoeuvres."""
    chance = random.Random(f"{fit} {number}")
    length_m = round(_SHORTEST_M * (_LONGEST_M / _SHORTEST_M) ** chance.random())
    manoeuvre = _MANOEUVRES[number % len(_MANOEUVRES)]
    keys = _stations(length_m, chance)
    askew = {
        key: chance.uniform(-_MOST_ASKEW_DEG, _MOST_ASKEW_DEG)
        for key in ("heading_offset_deg", "log_angle_deg")
    }
    instruments = replace(FITS[fit], seed=chance.getrandbits(32))
    current = _current(chance, changing=condition == "current")
    states = _motion(manoeuvre, length_m, chance)
    if condition == "seaway":
        states = _in_waves(states, length_m, chance)
        instruments = _rolling(instruments, length_m, chance)
    elif condition == "coarse":
        instruments = _coarse(instruments)
    run = as_run(length_m, states, current)
    told = run.ship.changed(keys | (_SURVEYED if surveyed else {}))
    real = told if surveyed else told.changed(askew)
    return Voyage(f"{length_m} m, {manoeuvre}", replace(run, ship=real), told, instruments)


def _stations(length_m: float, chance: random.Random) -> dict[str, float]:
    shares = {
        "log_x_m": chance.uniform(0.38, 0.48),
        "log_stern_x_m": chance.uniform(-0.48, -0.38),
        "transducer_x_m": chance.uniform(0.1, 0.45),
        "antenna_x_m": chance.uniform(-0.42, 0.35),
        "antenna_y_m": chance.uniform(-0.04, 0.04),
    }
    return {key: round(share * length_m, 1) for key, share in shares.items()}


def _eased(share: float) -> float:
    share = min(1.0, max(0.0, share))
    return share * share * (3 - 2 * share)


def _current(chance: random.Random, changing: bool) -> Current:
    """Up to 1.5 kn. A changing one alters by up to 1 kn more, in two to three minutes."""
    north, east = turned(chance.uniform(0, 1.5) * KNOT, 0, chance.uniform(0, tau))
    more = turned(chance.uniform(0.5, 1) * KNOT * changing, 0, chance.uniform(0, tau))
    start_s, seconds = chance.uniform(30, 100), chance.uniform(120, 180)

    def current(t: float) -> tuple[float, float]:
        share = _eased((t - start_s) / seconds)
        return north + share * more[0], east + share * more[1]

    return current


def _motion(manoeuvre: str, length_m: float, chance: random.Random) -> list[hulls.State]:
    if manoeuvre == "steered":
        hull = chance.choice(list(hulls.HULLS.values()))
        states = islice(hulls.steered(hull, length_m, chance.getrandbits(32), 99), SECONDS)
    else:
        states = islice(_kinematic(manoeuvre, length_m, chance), SECONDS)
    start = chance.uniform(0, tau)
    return [(u, v, rot, start + heading) for u, v, rot, heading in states]


def _kinematic(manoeuvre: str, length_m: float, chance: random.Random) -> Iterator[hulls.State]:
    (slowest, fastest), sideways = _KINEMATIC[manoeuvre]
    scale = sqrt(length_m / 150)
    quickest = (40 if slowest > 0 else 20) / scale  # degrees a minute
    pivots = (0.15, 0.45) if slowest > 0 else (-0.4, -0.1) if fastest < 0 else (-0.4, 0.4)
    knots = _varying(lambda: chance.uniform(slowest, fastest), 240 * scale, chance)
    crab = _varying(lambda: chance.uniform(-sideways, sideways), 100 * scale, chance)
    pivot = _varying(lambda: chance.uniform(*pivots), 150 * scale, chance)
    rate = _varying(
        lambda: chance.choice((-1, -1, 0, 1, 1)) * chance.uniform(0.35, 1) * quickest,
        80 * scale,
        chance,
    )
    heading = 0.0
    while True:
        rot = next(rate) * DEG_MIN
        sway = next(crab) * KNOT - next(pivot) * length_m * rot
        yield next(knots) * KNOT, sway, rot, heading + rot / 2
        heading += rot


def _varying(draw: Callable[[], float], usual_s: float, chance: random.Random) -> Iterator[float]:
    """For each second: it eases from one drawn value to the next, and rests at each."""
    value = draw()
    while True:
        target, seconds = draw(), usual_s * chance.uniform(0.7, 1.3)
        for t in range(round(seconds * chance.uniform(1, 1.6))):
            yield value + (target - value) * _eased(t / seconds)
        value = target


def _in_waves(
    states: list[hulls.State], length_m: float, chance: random.Random
) -> list[hulls.State]:
    """At 150 m she yaws by up to 1 degree and sways by up to 0.7 m; a longer ship by less."""
    scale, period_s = sqrt(length_m / 150), chance.uniform(8, 16)
    yaw = Swell(radians(chance.uniform(0.3, 1)) / scale, period_s, chance)
    sway = Swell(chance.uniform(0.2, 0.7) / scale, period_s, chance)
    moved = []
    for t, (u, v, rot, heading) in enumerate(states):
        # The waves turn the hull, and not her path.
        surge, across = turned(u, v + sway.rate(t), -yaw.at(t))
        moved.append((surge, across, rot + yaw.rate(t), heading + yaw.at(t)))
    return moved


def _rolling(instruments: Instruments, length_m: float, chance: random.Random) -> Instruments:
    """A larger ship rolls more slowly, and carries her antenna higher."""
    size = (length_m - _SHORTEST_M) / (_LONGEST_M - _SHORTEST_M)
    return replace(
        instruments,
        roll_deg=chance.uniform(3, 8),
        roll_period_s=8 + 11 * size + chance.uniform(0, 6),
        antenna_height_m=15 + 30 * size + chance.uniform(0, 10),
    )


def _coarse(instruments: Instruments) -> Instruments:
    """So coarse, and so quiet, that each repeats itself in steady motion."""
    return replace(
        instruments,
        log_noise_kn=0.01,
        rot_noise_deg_min=0.2,
        gnss_noise_kn=0.01,
        heading_step_deg=1,
        rot_step_deg_min=1,
        gnss_step_kn=0.1,
        course_step_deg=1,
        fix_step_min=0.001,
    )
