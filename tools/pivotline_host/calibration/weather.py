"""What current and wind add to her speeds, as terms whose sizes a fit must find.

Both are fixed over the earth, which tells them from an alignment once she has headed many ways.
"""

from collections.abc import Mapping
from math import hypot

import numpy as np

from pivotline.conversions import KNOT
from pivotline_host.calibration.hull import Term
from pivotline_host.calibration.series import Floats

# One standard deviation of each.
_CURRENT = 3 * KNOT
LEEWAY = 0.12 * KNOT  # twice this is a degree at 14 kn: a high-sided ship in a moderate breeze
_LEEWAY_UNEVEN = 0.3  # of the leeway: her own speed makes the wind stronger when it is ahead
_TIDE_CHANGE_S = 7200  # a tidal stream changes by its own strength in about this time
_LEAST_TIDE = 0.2 * KNOT


def current(heading: Floats, found: Mapping[str, float]) -> tuple[dict[str, Term], dict[str, Term]]:
    """The terms ahead and across. `found` holds their sizes by the last fit, if there was one."""
    cos, sin = np.cos(heading), np.sin(heading)
    change = (np.arange(len(heading)) - len(heading) / 2) / _TIDE_CHANGE_S
    strength = hypot(found.get("set north", 0), found.get("set east", 0), _LEAST_TIDE)

    def along(north: Floats, east: Floats) -> dict[str, Term]:
        return {
            "set north": Term(north, _CURRENT),
            "set east": Term(east, _CURRENT),
            "tide north": Term(north * change, strength),
            "tide east": Term(east * change, strength),
        }

    return along(cos, sin), along(-sin, cos)


def leeway(heading: Floats, found: Mapping[str, float]) -> dict[str, Term]:
    """The terms across. Where the last fit found a strong wind, more is allowed for."""
    strength = hypot(found.get("leeway north", 0), found.get("leeway east", 0), LEEWAY)
    return {
        "leeway north": Term(-np.sin(heading), strength),
        "leeway east": Term(np.cos(heading), strength),
        "leeway uneven north": Term(np.sin(2 * heading), _LEEWAY_UNEVEN * strength),
        "leeway uneven east": Term(np.cos(2 * heading), _LEEWAY_UNEVEN * strength),
    }
