"""The rudder's share of the load."""

from pivotline.compat import TYPE_CHECKING, const
from pivotline.conversions import KNOT
from pivotline.forcemark.mark import ROUGH_SPEED

if TYPE_CHECKING:
    from pivotline.forcemark.load import Load
    from pivotline.nmea.readings import Scalar
    from pivotline.settings.ship import Ship

_HELM = const(5000)  # thousandths of RSA's unit: less is only course-keeping


def add_rudder(load: "Load", rudder: "Scalar", surge: float | None, ship: "Ship") -> None:
    coefficient = ship.rudder_coefficient
    if coefficient and rudder.live and surge is not None and surge > ROUGH_SPEED:
        tens_of_knots = surge / (10 * KNOT)
        force = coefficient * tens_of_knots * tens_of_knots * rudder.value / -1000
        load.add(force, ship.rudder_x_m)
    elif abs(rudder.value) > _HELM if rudder.live else coefficient:
        # Without headway the rudder works in the propeller's wash, which we are not told.
        load.notes.append("RUDDER NOT COUNTED")
