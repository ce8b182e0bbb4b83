"""The tugs' stations, and the orders that they have been given."""

from pivotline.clock import age_ms
from pivotline.compat import TYPE_CHECKING, const

if TYPE_CHECKING:
    from pivotline.forcemark.load import Load
    from pivotline.settings.ship import Ship

_ORDER_LAPSE_MS = const(600000)


def tug_stations_m(ship: "Ship") -> tuple[float, ...]:
    """The ship file's tug stations, or else the shoulder, midships and the quarter."""
    return ship.tug_x_m or (0.35 * ship.length_m, 0.0, -0.35 * ship.length_m)


class Tug:
    """The order given to the tug at one station."""

    def __init__(self, x_m: float) -> None:
        self.x_m = x_m
        self.order = (False, False, 0.0)  # whether on the starboard side, whether pulling, tonnes
        self.stamp_ms = 0


def add_tugs(load: "Load", tugs: list[Tug], now_ms: int) -> None:
    for number, tug in enumerate(tugs, 1):
        starboard, pulling, tonnes = tug.order
        if not tonnes:
            continue
        if age_ms(now_ms, tug.stamp_ms) >= _ORDER_LAPSE_MS:
            tug.order = starboard, pulling, 0.0
            load.lapsed = "TUG %d ORDER LAPSED" % number
        else:
            load.add(tonnes if starboard == pulling else -tonnes, tug.x_m, tonnes)
