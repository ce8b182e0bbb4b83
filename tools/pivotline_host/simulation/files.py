"""A simulated run as text: the log, the truth and the ship file."""

from collections.abc import Iterator
from datetime import timedelta
from math import degrees

from pivotline.conversions import DEG_MIN, KNOT
from pivotline.settings.keys import FORMAT
from pivotline.settings.ship import Ship
from pivotline_host.files.shipfile import settings_text
from pivotline_host.simulation import Run
from pivotline_host.simulation.instruments import START, Record
from pivotline_host.simulation.model import Truth


def log_line(record: Record) -> bytes:
    stamp = START + timedelta(milliseconds=record[0])
    return f"{stamp:%Y-%m-%dT%H:%M:%S}.{record[0] % 1000:03d}Z ".encode() + record[1]


def truth_lines(run: Run) -> Iterator[str]:
    """CSV. A column that a replay also has bears the same name and meaning."""
    yield ",".join(_truth_row(run, run.truth[0])) + "\n"
    for truth in run.truth:
        cells = _truth_row(run, truth).values()
        yield ",".join("" if x is None else f"{x:z.{places}f}" for x, places in cells) + "\n"


def _truth_row(run: Run, truth: Truth) -> dict[str, tuple[float | None, int]]:
    swing = truth.rot * run.ship.length_m / 2
    return {
        "t": (truth.t, 0),
        "surge_kn": (truth.surge / KNOT, 4),
        "bow_kn": ((truth.sway + swing) / KNOT, 4),
        "stern_kn": ((truth.sway - swing) / KNOT, 4),
        "rot_deg_min": (truth.rot / DEG_MIN, 3),
        "pivot_m": (truth.pivot_m, 2),
        "pivot_ground_m": (truth.pivot_ground_m, 2),
        "water_surge_kn": (truth.water_surge / KNOT, 4),
        "water_sway_kn": (truth.water_sway / KNOT, 4),
        "heading_deg": (round(degrees(truth.heading), 3) % 360, 3),
        "lat": (truth.lat_deg, 8),
        "lon": (truth.lon_deg, 8),
        "north_m": (truth.north_m, 2),
        "east_m": (truth.east_m, 2),
        "current_kn": (run.weather.current_kn, 2),
        "current_set_deg": (run.weather.current_set_deg if run.weather.current_kn else None, 1),
        "rudder_deg": (degrees(truth.rudder), 2),
        "bow_thrust": (truth.bow_thrust, 3),
        "stern_thrust": (truth.stern_thrust, 3),
        "wind_tonnes": (truth.wind_tonnes, 3),
    }


def ship_text(ship: Ship) -> str:
    return settings_text({"format": FORMAT} | ship.given)
