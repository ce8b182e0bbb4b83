"""The manoeuvres that are scored: simulated, or measured on a model and scaled to a ship."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from math import sqrt
from pathlib import Path

import numpy as np

from pivotline.conversions import DEG_MIN, DEGREE
from pivotline_dev.accuracy import hulls
from pivotline_host.simulation import Run, Truth, Weather, fitted_out, simulate
from pivotline_host.simulation.model import metres_a_degree, turned

Current = Callable[[float], tuple[float, float]]  # m/s north and east, at a time

_START = (50.0, -5.0)
COLUMNS = ("t_s", "surge_m_s", "sway_m_s", "rot_deg_min", "heading_deg")
LENGTHS_M = (50, 100, 200, 320)
MANOEUVRES = (
    ("turn", 35),
    ("turn", -15),
    ("zigzag", 20),
    ("zigzag", -10),
    ("canal", None),
    ("berthing", None),
    ("sternway", None),
)


def asked_for(parser: ArgumentParser) -> tuple[Namespace, list[tuple[str, Run]]]:
    """A scoring command's arguments, and the measured runs that they name."""
    parser.add_argument(
        "measured",
        nargs="*",
        type=Path,
        help=f"CSVs with the columns {', '.join(COLUMNS)}; or their folder",
    )
    parser.add_argument("--length-m", type=float, default=320, help="of the ship in those files")
    parser.add_argument("--seed", type=int, default=1, help="of the instruments' noise")
    args = parser.parse_args()
    # A folder with no CSV is left as it is, to be refused.
    paths = [each for path in args.measured for each in sorted(path.glob("*.csv")) or [path]]
    try:
        trials = [trial for path in paths for trial in measured(path, args.length_m)]
    except (OSError, ValueError) as error:
        parser.error(f"{error}; give CSVs with the columns {', '.join(COLUMNS)}")
    return args, trials


def simulated() -> Iterator[tuple[str, Run]]:
    for scenario, angle_deg in MANOEUVRES:
        for length_m in LENGTHS_M:
            yield scenario, simulate(scenario, length_m, angle_deg=angle_deg)


def unfamiliar() -> Iterator[tuple[str, Run]]:
    """Motions that owe nothing to the simulator."""
    for length_m in LENGTHS_M:
        for seed, (name, hull) in enumerate(hulls.HULLS.items(), length_m):
            yield name, as_run(length_m, hulls.steered(hull, length_m, seed))
            states = hulls.steered(hull, length_m, seed + 10)
            yield name, as_run(length_m, hulls.roughened(states, length_m, seed))
        yield "wandering pivot", as_run(length_m, hulls.wandering(length_m, length_m))


def measured(path: Path, measured_length_m: float) -> Iterator[tuple[str, Run]]:
    """A CSV whose header names the `COLUMNS`, among any others, and perhaps `rudder_deg`.

    By Froude's law, times and speeds go as the square root of the length.
    """
    header, *lines = path.read_text().splitlines() or [""]
    names = [name.strip() for name in header.split(",")]
    if not set(COLUMNS) <= set(names) or len(lines) < 2:
        raise ValueError(f"{path} lacks a column, or its rows")
    wanted = [names.index(name) for name in COLUMNS]
    times, surge, sway, rot, heading = np.loadtxt(lines, delimiter=",", usecols=wanted, unpack=True)
    heading = np.unwrap(heading, period=360)
    rudder = np.zeros_like(times)
    if "rudder_deg" in names:
        rudder = np.loadtxt(lines, delimiter=",", usecols=names.index("rudder_deg")) * DEGREE
    for length_m in LENGTHS_M:
        scale = sqrt(length_m / measured_length_m)
        at = np.arange(times[0], times[-1], 1 / scale)
        columns = (surge * scale, sway * scale, rot * DEG_MIN / scale, heading * DEGREE)
        seconds = zip(*(np.interp(at, times, column).tolist() for column in columns), strict=True)
        yield (
            "measured",
            with_helm(as_run(length_m, seconds), np.interp(at, times, rudder).tolist()),
        )


def with_helm(run: Run, rudders: Iterable[float]) -> Run:
    truth = [now._replace(rudder=angle) for now, angle in zip(run.truth, rudders, strict=True)]
    return replace(run, truth=truth)


def as_run(
    length_m: float, seconds: Iterable[hulls.State], current: Current = lambda _: (0.0, 0.0)
) -> Run:
    """The states are through the water. Her positions are the run of her speeds over ground."""
    nothing = Truth(*[0.0] * len(Truth._fields))
    truth: list[Truth] = []
    north_m = east_m = 0.0
    lat_deg, lon_deg = _START
    before = None
    for t, (u, v, rot, heading) in enumerate(seconds):
        set_ahead, set_starboard = turned(*current(t), -heading)
        surge, sway = u + set_ahead, v + set_starboard
        velocity = turned(surge, sway, heading)
        if before:
            north, east = (before[0] + velocity[0]) / 2, (before[1] + velocity[1]) / 2
            per_lat, per_lon = metres_a_degree(lat_deg)
            north_m, east_m = north_m + north, east_m + east
            lat_deg, lon_deg = lat_deg + north / per_lat, lon_deg + east / per_lon
        before = velocity
        placed = nothing._replace(north_m=north_m, east_m=east_m, lat_deg=lat_deg, lon_deg=lon_deg)
        truth.append(
            placed._replace(
                t=t, surge=surge, sway=sway, water_surge=u, water_sway=v, rot=rot, heading=heading
            )
        )
    return Run(fitted_out(length_m), Weather(), truth)
