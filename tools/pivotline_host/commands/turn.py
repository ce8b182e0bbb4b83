"""`pivotline turn`: how long to hold the rudder, and how far before the waypoint to put it over."""

import argparse
import json
from math import inf, radians

from pivotline.conversions import KNOT
from pivotline_host.commands.arguments import between
from pivotline_host.errors import UserError
from pivotline_host.files.shipfile import add_ship_arguments, load_ship
from pivotline_host.planning.turning.possible_turns import Turning

EXAMPLE = "pivotline turn --ship ship.toml --angle -35 --speed 8"

_SLIGHTEST_DEG = 0.001


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_ship_arguments(parser)
    parser.add_argument(
        "--angle",
        required=True,
        type=between(-360, 360),
        metavar="DEG",
        help="the change of course; negative is to port",
    )
    parser.add_argument(
        "--speed", required=True, type=between(0.1, 60), metavar="KN", help="on entering the turn"
    )
    parser.add_argument(
        "--rudder",
        type=between(1, 70),
        metavar="DEG",
        help="a rudder angle of her turning table (default: that of the three constants)",
    )
    parser.add_argument("--format", choices=("table", "json"), default="table")


def run(args: argparse.Namespace) -> None:
    ship = load_ship(args.ship, args.set)
    turning = Turning(ship, -1 if args.angle < 0 else 1)
    if not turning.timed:
        raise UserError(
            f"{args.ship} needs steady_turn_deg_s, t1_s and t2_s; "
            "'pivotline fit-turn' finds them from a recorded turn"
        )
    if args.rudder:
        turning.require(args.rudder)
    rudder_deg = args.rudder or ship.trial_rudder_deg
    rudder_s = counter_s = wheel_over_m = along_m = across_m = 0.0
    error_s, doubt = None, ""
    if abs(args.angle) >= _SLIGHTEST_DEG:
        turn = turning.turn(radians(abs(args.angle)), args.speed * KNOT, args.rudder)
        rudder_s, counter_s = turn.rudder_s or 0, turn.counter_s or 0
        wheel_over_m = turn.room_m[0]
        along_m, across_m = turn.states[-1][1:3]
        rudder_deg, doubt = turn.rudder_deg or rudder_deg, turn.doubt
        error_s = turn.counter_error_s and round(turn.counter_error_s, 1)
    figures = {
        "rudder_s": round(rudder_s, 2),
        "counter_s": round(counter_s, 2),
        "total_s": round(rudder_s + counter_s, 2),
        "wheel_over_m": round(wheel_over_m, 1) if wheel_over_m < inf else None,
        "along_m": round(along_m, 1),
        "across_m": round(across_m, 1),
    }
    if args.format == "json":
        given = {"angle_deg": args.angle, "speed_kn": args.speed, "rudder_deg": rudder_deg}
        print(json.dumps(given | figures | {"counter_error_s": error_s, "doubt": doubt or None}))
        return
    side, other = ("port", "starboard") if args.angle < 0 else ("starboard", "port")
    rudder = f"{rudder_deg:g} degrees" if rudder_deg else "the trial's angle"
    meanings = (
        f"rudder {rudder} to {side}",
        f"then as much to {other}" + ("" if error_s is None else f"; give or take {error_s:g} s"),
        "until she is on the new course with no swing",
        "before the waypoint" if wheel_over_m < inf else "the legs of such a turn do not meet",
        "run along the first leg",
        f"run across it, to {side}",
    )
    print(f"{abs(args.angle):g} degrees to {side} at {args.speed:g} kn")
    for (key, value), meaning in zip(figures.items(), meanings, strict=True):
        print(f"{key:<13}{'-' if value is None else f'{value:.1f}':>8}  {meaning}")
    if doubt:
        print(doubt)
