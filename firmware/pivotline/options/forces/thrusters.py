"""The thrusters' share of the load, from what TRD says of them."""

from math import sin

from pivotline.compat import TYPE_CHECKING
from pivotline.conversions import DEGREE
from pivotline.nmea.readings import UNKNOWN

if TYPE_CHECKING:
    from pivotline.forcemark.load import Load
    from pivotline.options.forces.sentences import Thrust
    from pivotline.settings.ship import Ship


def add_thrusters(load: "Load", thrusters: "list[Thrust]", ship: "Ship") -> None:
    notes: list[str] = []
    heard = {thruster.number: thruster for thruster in thrusters if thruster.source}
    for number in sorted(set(heard).union(ship.thruster_numbers)):
        if number not in heard:
            notes.append("NO DATA THRUSTER %d" % number)
        elif fault := _add_thruster(load, number, heard[number], ship):
            notes.insert(0, "THRUSTER %d %s" % (number, fault))
    load.notes = notes + load.notes


def _add_thruster(load: "Load", number: int, thruster: "Thrust", ship: "Ship") -> str:
    """Gives what is wrong with it, if anything."""
    share = _share_of_full_thrust(thruster)
    listed = number in ship.thruster_numbers
    if not thruster.live:
        if not listed:
            return ""
        fault = "LOST"
    elif share == 0:
        return ""
    elif not listed:
        fault = "UNKNOWN"
    elif share is None:
        fault = "NOT IN %"
    else:
        index = ship.thruster_numbers.index(number)
        thrust = share * ship.thruster_tonnes[index]
        azimuth = thruster.azimuth
        across = 1 if azimuth == UNKNOWN else sin(azimuth * (DEGREE / 1000))
        load.add(thrust * across, ship.thruster_x_m[index], thrust)
        return ""
    load.blind = load.blind or share != 0
    return fault


def _share_of_full_thrust(thruster: "Thrust") -> float | None:
    """Thrust goes as the pitch and the square of the revolutions; None if TRD does not tell."""
    rpm, pitch = thruster.rpm, thruster.pitch
    if rpm == 0 or pitch == 0:
        return 0
    if pitch != UNKNOWN:
        share = abs(pitch) / 100000
    elif rpm == UNKNOWN or thruster.pitch_absolute:
        return None
    else:
        share = 1.0
    if rpm != UNKNOWN:
        share *= (rpm / 100000) ** 2
    if share > 1.5:
        return None
    return -share if UNKNOWN < rpm < 0 or UNKNOWN < pitch < 0 else share
