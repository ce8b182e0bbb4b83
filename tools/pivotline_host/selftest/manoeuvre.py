"""Half a minute that takes the firmware through as much as it can.

She is in a hard turn, in wind and current and with a stated force. She checks it, in a lane
that is too narrow for her. Her log then fails, and at last everything does.

No figure on the face may lie on the edge between two pictures, where rounding alone would choose.
A test holds it to that; if a change to the firmware brings one there, take another `_SEED`.
"""

from math import cos, radians, sin

from pivotline.nmea.output import sentence
from pivotline.settings.ship import Ship
from pivotline_host.simulation import Dropout, Instruments, ShipModel, Talkers, Weather, fitted_out

SECONDS = 30
QUICK_SECONDS = 5  # enough for a pivot, a band and the mark, and too few for the buzzer

_SEED = 3
_START = (51.3, -3.2)
_SPEED_KN = 7
_WEATHER = Weather(current_kn=0.7, current_set_deg=250, wind_kn=18, wind_from_deg=300)
_RUN_UP_S = 12  # of her turn, before the unit hears of it
_CHECKED_S = 2
_LOG_FAILS_S = 19
_SILENT_S = 23
# These ease her swing slowly. A pivot and its arm are ratios, and near a zero rounding grows.
_CHECKING_HELM_DEG = -4
_CHECKING_THRUST = -0.15
# The route: from her start, each leg's course in degrees and its length in metres.
_LEGS = ((14, 260), (65, 300))
_HALF_LANE_M = 8.2

_SETTINGS = {
    "name": "Self-test",
    "length_m": 24,
    "beam_m": 5.3,
    "bow_overhang_m": 1.4,
    "antenna_x_m": -6.5,
    "antenna_y_m": 1.2,
    "yaw_limit_deg_min": 110,
    "lane_m": 22,
    "fix_error_m": 2.1,
    "steady_turn_deg_s": 2.5,
    "t1_s": 6.1,
    "t2_s": 0.8,
}
_BAD_CHECKSUM = b"$TIROT,-90.0,A*00\r\n"


def ship() -> Ship:
    return fitted_out(Ship(_SETTINGS))


def bursts() -> list[bytes]:
    """What her instruments send in each second."""
    model = ShipModel(ship(), _SPEED_KN, 0, _WEATHER, _START)
    model.rudder_deg = 25
    for _ in range(_RUN_UP_S):
        model.step(1)
    log_fails = Dropout(_LOG_FAILS_S, SECONDS, ("VBW",))
    instruments = Instruments(dropouts=(log_fails, Dropout(_SILENT_S, SECONDS)), seed=_SEED)
    talkers = Talkers(model.ship, _WEATHER, instruments)
    heard = []
    for second in range(SECONDS):
        # The force moves aft, from near midships along the cubic that gives the mark.
        force = sentence(f"PPVLF,1,{-2.3 - 0.41 * second:.2f},30,270")
        said = [line for _, line in talkers.hear(model.truth._replace(t=second))]
        heard.append(b"".join([_BAD_CHECKSUM, force, *said]) if said else b"")
        if second >= _CHECKED_S:
            model.rudder_deg, model.bow_thrust = _CHECKING_HELM_DEG, _CHECKING_THRUST
        model.step(1)
    return heard


def route() -> bytes:
    """As the unit stores it."""
    # The planner's libraries take a second to load, and `flash` has no other need of them.
    from pivotline_host.planning.geodesy import Point, moved
    from pivotline_host.planning.laying.make_plan import make_plan
    from pivotline_host.planning.reading.waypoints import LegOrders, Passage, Waypoint
    from pivotline_host.planning.writing.unit_route import encode

    points = [Point(*_START)]
    for course_deg, length_m in _LEGS:
        course = radians(course_deg)
        points.append(moved(points[-1], length_m * cos(course), length_m * sin(course)))
    waypoints = [Waypoint(str(number), "", point) for number, point in enumerate(points, 1)]
    legs = [LegOrders(_HALF_LANE_M, _HALF_LANE_M, _SPEED_KN) for _ in _LEGS]
    return encode(make_plan(Passage("Self-test", waypoints, legs), ship()))
