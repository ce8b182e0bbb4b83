"""The plan as a table to read, and as plain data."""

from collections.abc import Sequence
from math import degrees
from typing import Any

from pivotline.conversions import DEG_MIN
from pivotline_host.files.text import printable
from pivotline_host.planning.geodesy import CABLE_M
from pivotline_host.planning.laying.asked_arc import off_arc_m
from pivotline_host.planning.laying.plan import Bend, Leg, Plan
from pivotline_host.planning.laying.radius_turns import RateTurn
from pivotline_host.planning.laying.track_points import Curve, parts
from pivotline_host.planning.reading.positions import format_position


def leg_facts(leg: Leg) -> dict[str, Any]:
    return {
        "from": leg.start.title,
        "to": leg.end.title,
        "course_deg": round(leg.line.course(0), 1) % 360,
        "length_m": round(leg.line.length_m, 1),
        "speed_kn": round(leg.speed_kn, 2),
        "lane_m": round(sum(leg.lane), 1) if leg.lane else None,
        "band_m": round(leg.band.width_m, 1),
    }


def turn_facts(curve: Curve) -> dict[str, Any]:
    bend, turn = curve.bend, curve.turn
    start, radius_m = curve.at(0), bend.waypoint.radius_m
    return {
        "waypoint": bend.waypoint.title,
        "angle_deg": round(curve.side * degrees(turn.angle), 1),
        "rudder_deg": turn.rudder_deg,
        "wheel_over_m": round(turn.room_m[0], 1),
        "wheel_over_lat": round(start.lat, 7),
        "wheel_over_lon": round(start.lon, 7),
        "steady_m": round(turn.room_m[1], 1),
        "rudder_s": turn.rudder_s and round(turn.rudder_s, 1),
        "counter_s": turn.counter_s and round(turn.counter_s, 1),
        "lane_m": round(sum(bend.lane), 1) if bend.lane else None,
        "band_m": bend.band and round(bend.band.width_m, 1),
        "rate_deg_min": round(max(state.rate for state in turn.states) / DEG_MIN, 1),
        "first_rudder_deg": turn.first_rudder_deg if isinstance(turn, RateTurn) else None,
        "radius_m": radius_m and round(radius_m, 1),
        "off_arc_m": radius_m and round(off_arc_m(turn, radius_m), 1),
    }


def waypoint_facts(bend: Bend) -> dict[str, Any]:
    waypoint = bend.waypoint
    return {
        "number": waypoint.number,
        "name": waypoint.name,
        "lat": round(waypoint.point.lat, 7),
        "lon": round(waypoint.point.lon, 7),
        "angle_deg": round(bend.angle_deg, 1),
        "swing_m": round(bend.band.width_m, 1) if bend.band and waypoint.swing else None,
    }


def facts(plan: Plan) -> dict[str, Any]:
    return {
        "name": plan.name,
        "ship": plan.ship.name,
        "waypoints": [waypoint_facts(bend) for bend in plan.bends],
        "legs": [leg_facts(leg) for leg in plan.legs],
        "turns": [turn_facts(curve) for _, curve in parts(plan) if curve],
        "misfits": [
            {
                "waypoint": misfit.waypoint.title,
                "kind": misfit.kind,
                "shortfall_m": misfit.shortfall_m and round(misfit.shortfall_m, 1),
                "text": misfit.text,
            }
            for misfit in plan.misfits
        ],
        "notes": plan.notes,
    }


def heading(plan: Plan) -> str:
    ship = plan.ship
    return printable(f"{plan.name}: {ship.name or 'ship'}, {ship.length_m:g} x {ship.beam_m:g} m")


def text(plan: Plan) -> str:
    legs = [["Waypoint", "Position", "Course", "Cables", "Knots", "Lane m", "Band m"]]
    for leg in plan.legs:
        known = leg_facts(leg)
        legs.append(
            [
                leg.start.title,
                format_position(leg.start.point),
                f"{known['course_deg']:05.1f}",
                f"{leg.line.length_m / CABLE_M:.1f}",
                f"{leg.speed_kn:.1f}",
                *_whole(known, "lane_m", "band_m"),
            ]
        )
    end = plan.bends[-1].waypoint
    legs.append([end.title, format_position(end.point)])
    lines = [heading(plan), "", *columns(legs, 2)]
    for rows, worded in ((_turn_rows(plan), 2), (_radius_rows(plan), 1)):
        if len(rows) > 1:
            lines += ["", *columns(rows, worded)]
    lines += ["", "Does not fit:" if plan.misfits else "Nothing was found that does not fit."]
    lines += [f"  {misfit.text}" for misfit in plan.misfits]
    if plan.notes:
        lines += ["", "Notes:", *(f"  {note}" for note in plan.notes)]
    return "".join(printable(line) + "\n" for line in lines)


def _turn_rows(plan: Plan) -> list[list[str]]:
    titles = "At", "Turn", "Rudder", "Wheel-over m", "Hold s", "Counter s", "Steady m", "Band m"
    rows = [list(titles)]
    for bend, curve in zip(plan.bends, [None, *(c for _, c in parts(plan)), None], strict=False):
        turn = f"{'stbd' if bend.angle_deg > 0 else 'port'} {abs(bend.angle_deg):.0f}"
        if curve:
            keys = "rudder_deg", "wheel_over_m", "rudder_s", "counter_s", "steady_m", "band_m"
            rows.append([bend.waypoint.title, turn, *_whole(turn_facts(curve), *keys)])
        elif bend.band:
            rows.append([bend.waypoint.title, "swing", *"-----", f"{bend.band.width_m:.0f}"])
        elif bend.is_corner:
            rows.append([bend.waypoint.title, turn, *"------"])
    return rows


def _radius_rows(plan: Plan) -> list[list[str]]:
    rows = [["At", "Asked radius m", "Off its arc m", "Rate deg/min", "First rudder"]]
    for _, curve in parts(plan):
        if curve and curve.bend.waypoint.radius_m:
            known = turn_facts(curve)
            *lengths, first = _whole(known, "radius_m", "off_arc_m", "first_rudder_deg")
            rows.append([known["waypoint"], *lengths, f"{known['rate_deg_min']:.1f}", first])
    return rows


def _whole(known: dict[str, Any], *keys: str) -> list[str]:
    return ["-" if known[key] is None else f"{known[key]:.0f}" for key in keys]


def columns(rows: Sequence[Sequence[str]], worded: int) -> list[str]:
    """Aligned lines. The first `worded` columns go to the left, and the numbers to the right."""
    widths = [max(len(row[n]) for row in rows if n < len(row)) for n in range(len(rows[0]))]
    return [
        "  ".join(
            cell.ljust(width) if n < worded else cell.rjust(width)
            for n, (cell, width) in enumerate(zip(row, widths, strict=False))
        ).rstrip()
        for row in rows
    ]
