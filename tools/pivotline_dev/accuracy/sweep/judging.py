"""One row against the truth: which figures are out of bounds, and whom its doubt names."""

import re
from math import hypot

from pivotline.conversions import DEG_MIN, KNOT
from pivotline.settings.ship import Ship
from pivotline_host.runtimes.base import Row
from pivotline_host.simulation import Truth
from pivotline_host.simulation.model import metres_a_degree

BARS = 2.0  # chance misses a 95% bar once in 20, and twice the bar once in 10,000
TOLERANCES = {"surge_kn": 0.6, "bow_kn": 0.6, "stern_kn": 0.6, "rot_deg_min": 6.0}
POSITION_M = 25.0

# The instruments that a word in a doubt stands for. Only the first that it holds counts.
_NAMES = {
    "DISAGREE": (),
    "WATER": ("water", "log"),
    "LOG": ("bottom", "log"),
    "COURSE": ("course", "receiver"),
    "POSITION": ("position", "receiver"),
    "GNSS": ("course", "position", "receiver"),
    "ROT|TURN RATE": ("rot",),
    "HEADING": ("heading",),
}


def true_figures(row: Row, truth: Truth, ship: Ship) -> dict[str, float | None]:
    """In the frames that the row says it is using."""
    through_water = row["reason"] == "NO GROUND SPEED"
    surge = truth.water_surge if through_water else truth.surge
    sway = truth.water_sway if through_water else truth.sway
    at_ends = truth.rot * ship.length_m / 2
    return {
        "surge_kn": surge / KNOT,
        "bow_kn": (sway + at_ends) / KNOT,
        "stern_kn": (sway - at_ends) / KNOT,
        "rot_deg_min": truth.rot / DEG_MIN,
        "pivot_m": truth.pivot_ground_m if row["pivot_ref"] == "ground" else truth.pivot_m,
        "band_m": swept_m(truth, ship),
    }


def swept_m(truth: Truth, ship: Ship) -> float:
    """From the centre of her turn to the hull's farthest point, less that to its nearest."""
    half_length, half_beam = ship.length_m / 2, ship.beam_m / 2
    rate = max(abs(truth.rot), 1e-9)
    x, y = abs(truth.sway) / rate, abs(truth.surge) / rate
    nearest = hypot(max(x - half_length, 0), max(y - half_beam, 0))
    return hypot(x + half_length, y + half_beam) - nearest


def position_error_m(row: Row, truth: Truth) -> float | None:
    if row["lat"] is None:
        return None
    north_m, east_m = metres_a_degree(truth.lat_deg)
    return hypot((row["lat"] - truth.lat_deg) * north_m, (row["lon"] - truth.lon_deg) * east_m)


def out_of_bounds(row: Row, truth: Truth, ship: Ship) -> set[str]:
    """A figure that is withheld is never out."""
    bounds = TOLERANCES | {"pivot_m": BARS * (row["pivot_err_m"] or 0.0)}
    true = true_figures(row, truth, ship)
    out = {
        name
        for name, bound in bounds.items()
        if row[name] is not None and (true[name] is None or abs(row[name] - true[name]) > bound)
    }
    if row["band_m"] is not None and true["band_m"] > row["band_m"]:
        out.add("band_m")
    if (position_error_m(row, truth) or 0.0) > POSITION_M:
        out.add("position")
    return out


def goes_on(row: Row) -> bool:
    return all(row[name] is not None for name in TOLERANCES)


def named(row: Row) -> tuple[str, ...]:
    doubt = row["doubt"] or ""
    return next((who for words, who in _NAMES.items() if re.search(rf"\b({words})", doubt)), ())
