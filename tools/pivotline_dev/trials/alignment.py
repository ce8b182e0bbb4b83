"""Measures the angles and lags that `calibrate` prints, for `docs/developer/trials.md`.

The hulls and their instruments share nothing with the simulator or with the fit.

There are 60, of 50 to 400 m, with up to 1.5 kn of current, 0.3 kn of leeway, side force, heel,
rolling and coarse instruments. Each counts its worse angle and lag.
"""

import tomllib
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.interpolate import CubicSpline

from pivotline.conversions import KNOT
from pivotline.settings.ship import Ship
from pivotline_dev.accuracy.hulls import HULLS, roughened, steered
from pivotline_host.calibration.lines import lines
from pivotline_host.calibration.series import Floats, Series, Unusable
from pivotline_host.calibration.survey import survey

FITS = {
    "GNSS": (True, 0),
    "Log, two speeds": (False, 2),
    "GNSS and one speed": (True, 1),
    "GNSS and two speeds": (True, 2),
}
BOUNDS = {
    "alignment_error_deg": ("heading_offset_deg", "log_angle_deg"),
    "lag_error_s": ("gnss_lag_s", "log_lag_s"),
}
_SHIPS = 60


class Conditions(NamedTuple):
    current_kn: float = 0.0
    leeway_kn: float = 0.0  # with the wind abeam
    propeller_deg: float = 0.0  # her drift on a steady course
    by_side: float = 0.0  # the share by which she drifts more in a turn to one side
    heel_s2_m: float = 0.0  # the antenna's lean in a turn, for each m/s2 and metre of length
    roll_deg: float = 0.0
    coarse: bool = False  # speeds in tenths of a knot, and the heading in half degrees


def any_conditions(chance: np.random.Generator) -> Conditions:
    return Conditions(
        chance.uniform(0, 1.5),
        chance.uniform(0, 0.3),
        chance.uniform(-0.3, 0.3),
        chance.uniform(-0.1, 0.1),
        chance.uniform(0, 0.03),
        chance.choice((0, 0, 3)),
        chance.random() < 0.25,
    )


def recorded(
    states: Floats,
    ship: Ship,
    fit: tuple[bool, int],
    conditions: Conditions,
    chance: np.random.Generator,
) -> Series:
    """What instruments with the ship file's errors send. `states` has a row a second."""
    gnss, log_speeds = fit
    t = np.arange(len(states), dtype=float)
    surge, sway, rot, heading = states.T
    setting, blowing = chance.uniform(0, 2 * np.pi, (2, 1)) - heading
    sway = sway + conditions.by_side * abs(sway) + surge * np.radians(conditions.propeller_deg)
    sway += conditions.leeway_kn * KNOT * np.sin(blowing) * (1 + 0.3 * np.cos(blowing))
    velocity = surge + 1j * sway + conditions.current_kn * KNOT * np.exp(1j * setting)

    def sent(values: Floats, noise: float, step: float) -> Floats:
        rounded: Floats = np.round(chance.normal(values, noise) / step) * step
        return rounded

    def speed(values: Floats) -> Floats:
        return sent(values, 0.02 * KNOT, (0.1 if conditions.coarse else 0.01) * KNOT)

    def logged(x_m: float) -> tuple[Floats, Floats]:
        seen = (velocity + 1j * rot * x_m) * np.exp(-1j * np.radians(ship.log_angle_deg))
        run, window = CubicSpline(t, cumulative_trapezoid(seen, initial=0)), 2 * ship.log_lag_s
        first = np.clip(t - window, 0, None)
        last = np.maximum(t, first + 0.01)
        mean = (run(last) - run(first)) / (last - first)
        return speed(mean.real), speed(mean.imag)

    height_m, period_s = 10 + 0.12 * ship.length_m, chance.uniform(8, 22)
    lean = height_m * np.radians(conditions.roll_deg) * np.sin(2 * np.pi * t / period_s)
    lean -= conditions.heel_s2_m * ship.length_m * surge * rot
    antenna = (velocity + 1j * (rot * ship.antenna_x_m + np.gradient(lean))) * np.exp(1j * heading)
    late = CubicSpline(t, antenna)(np.clip(t - ship.gnss_lag_s, 0, None))
    ahead, lateral = logged(ship.log_x_m)
    gyro = heading - np.radians(ship.heading_offset_deg)
    by_log, by_gnss = slice(None if log_speeds else 0), slice(None if gnss else 0)
    return Series(
        t[by_log],
        ahead[by_log],
        lateral[by_log],
        logged(ship.log_stern_x_m)[1] if log_speeds == 2 else None,
        False,
        True,
        t,
        sent(gyro, np.radians(0.02), np.radians(0.5 if conditions.coarse else 0.1)),
        t[by_gnss],
        speed(abs(late))[by_gnss],
        sent(np.angle(late), 0.02 * KNOT / abs(late).mean(), np.radians(0.1))[by_gnss],
    )


def misfitted(length_m: float, chance: np.random.Generator) -> tuple[Ship, Ship]:
    """Her ship file before calibrating, and as it should be."""
    antenna_x_m = chance.choice((-0.35, -0.35, -0.1, 0.3)) * length_m
    before = Ship({"length_m": length_m, "beam_m": length_m / 6, "antenna_x_m": antenna_x_m})
    errors = {
        "heading_offset_deg": chance.uniform(-3, 3),
        "log_angle_deg": chance.uniform(-3, 3),
        "gnss_lag_s": chance.uniform(0, 3),
        "log_lag_s": chance.uniform(0.1, 10),
    }
    return before, before.changed(errors)


def printed(series: Series, ship: Ship) -> dict[str, float]:
    try:
        return tomllib.loads("\n".join(lines(survey(series, ship), ship, antenna_known=True)))
    except Unusable:
        return {}


def _ships(chance: np.random.Generator) -> Iterator[tuple[float, Floats]]:
    for seed in range(_SHIPS):
        length_m = chance.uniform(50, 400)
        states = steered(list(HULLS.values())[seed % len(HULLS)], length_m, seed)
        yield length_m, np.array(list(islice(roughened(states, length_m, seed), 1800)))


def report(ships: list[tuple[float, Floats]], chance: np.random.Generator) -> None:
    print("| Instruments | Angles: given, RMS, in bound | Lags: given, RMS, in bound |")
    print("|---|---|---|")
    for name, fit in FITS.items():
        results = defaultdict(list)
        for length_m, states in ships:
            before, true = misfitted(length_m, chance)
            said = printed(recorded(states, true, fit, any_conditions(chance), chance), before)
            for bound, keys in BOUNDS.items():
                wanted = [key for key, fitted in zip(keys, fit, strict=True) if fitted]
                if all(key in said for key in wanted):
                    worst = max(abs(said[key] - getattr(true, key)) for key in wanted)
                    results[bound].append((worst, worst <= said[bound]))
        cells = []
        for bound, unit in zip(BOUNDS, ("°", " s"), strict=True):
            worst, inside = np.reshape(results[bound], (-1, 2)).T
            rms = np.sqrt(np.sum(worst**2) / max(1, len(worst)))
            cells.append(f"{len(worst)}, {rms:.2f}{unit}, {inside.sum():.0f}")
        print(f"| {name} | {' | '.join(cells)} |")


def main() -> None:
    chance = np.random.default_rng(1)
    report(list(_ships(chance)), chance)


if __name__ == "__main__":
    main()
