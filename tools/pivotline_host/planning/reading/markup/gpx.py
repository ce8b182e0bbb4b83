"""GPX 1.0 and 1.1, with Garmin's shaping points and OpenCPN's planned speeds."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple
from xml.etree.ElementTree import Element

from pivotline_host.errors import UserError
from pivotline_host.planning.geodesy import Point, distance_m
from pivotline_host.planning.reading.choice import choose
from pivotline_host.planning.reading.markup.fields import amount, attributes, local, texts, unread
from pivotline_host.planning.reading.positions import parse_point
from pivotline_host.planning.reading.schedule import Times, parse_moment, with_speeds
from pivotline_host.planning.reading.waypoints import (
    MAX_WAYPOINTS,
    SHORTEST_LEG_M,
    LegOrders,
    Passage,
    Waypoint,
    listed,
    refusal,
)

_READ = {
    "rte|trk|trkseg|extensions|RoutePointExtension|time|planned_speed": "",
    "rtept|trkpt|wpt|rpt": "lat|lon",
    "rte_properties": "planned_speed",
}
_IDLE = (
    r"name|cmt|desc|src|link|url\w*|sym|type|number|ele|geoidheight|magvar|fix|sat|[hvp]dop"
    r"|Subclass|(Route|Track|Waypoint)Extension|CreationTimeExtension|ViaPoint|ShapingPoint|Trip"
    r"|guid|viz\w*|shared\w*|auto_name|start|end|style|time_display|planned_departure"
    r"|waypoint_range_rings|scale_min_max"
)


class _Mark(NamedTuple):
    name: str
    point: Point
    speed_kn: float | None = None  # of the leg that reaches it, which is how OpenCPN uses it
    time: str = ""
    shaping: bool = False


def read_gpx(root: Element, wanted: str | None) -> Passage:
    notes: list[str] = []
    chosen = _chosen(root, wanted, notes)
    try:
        usual_kn = amount(texts(_extensions(chosen)), "planned_speed") or None
    except ValueError as error:
        raise UserError(f"the route's {error}") from None
    marks = _apart(list(_marks(chosen)), notes)
    waypoints = [Waypoint(str(n), mark.name, mark.point) for n, mark in enumerate(marks, 1)]
    legs = [LegOrders(speed_kn=mark.speed_kn or usual_kn) for mark in marks[1:]]
    notes += unread(chosen, _READ, _IDLE)
    passage = Passage(_name(chosen), waypoints, legs, notes)
    if all(leg.speed_kn for leg in legs) or not any(mark.time for mark in marks):
        return passage
    return _timed(passage, marks)


def _name(element: Element) -> str:
    return texts(element).get("name", "")


def _extensions(element: Element) -> Element:
    found = element.find("{*}extensions")
    return Element("extensions") if found is None else found


def _chosen(root: Element, wanted: str | None, notes: list[str]) -> Element:
    """A route; or failing that the loose marks, gathered as one; or failing that a track."""
    routes, tracks, loose = (root.findall(f"{{*}}{kind}") for kind in ("rte", "trk", "wpt"))
    if len(routes) == 1 and routes[0].find("{*}rtept") is None:
        routes = []
    if wanted is not None and (routes or tracks):
        choices = routes + tracks
    elif routes or (tracks and len(loose) < 2):
        choices = routes or tracks
    else:
        choices = [Element("rte")]
        choices[0].extend(loose)
        loose = []
    chosen = choices[choose([_name(each) for each in choices], wanted)]
    if not routes:
        notes.append("The file has no route, so its points are taken in the order written.")
    if len(segments := chosen.findall("{*}trkseg")) > 1:
        notes.append(f"The track's {len(segments)} parts are joined by straight legs.")
    if wanted is None and (others := [_name(t) or "(no name)" for t in tracks if t is not chosen]):
        notes.append(f"Tracks not used, which --choose would take: {listed(others)}.")
    # Garmin writes each point of a route as a mark too.
    used = {(each.get("lat"), each.get("lon")) for each in chosen.iter()}
    if spare := sum((each.get("lat"), each.get("lon")) not in used for each in loose):
        notes.append(f"{spare} of the file's marks are no part of the route.")
    return chosen


def _marks(chosen: Element) -> Iterator[_Mark]:
    elements = [each for each in chosen.iter() if local(each.tag) in ("rtept", "trkpt", "wpt")]
    for count, element in enumerate(elements, 1):
        name = _name(element)
        try:
            planned = texts(_extensions(element)) | attributes(element, ".//{*}rte_properties")
            speed_kn = amount(planned, "planned_speed") or None
            yield _Mark(name, _point(element), speed_kn, texts(element).get("time", ""))
            for shaping in element.iterfind(".//{*}rpt"):
                yield _Mark("", _point(shaping), shaping=True)
        except ValueError as error:
            raise refusal(str(count), name, error) from None


def _point(element: Element) -> Point:
    return parse_point(element.get("lat", ""), element.get("lon", ""))


def _apart(marks: list[_Mark], notes: list[str]) -> list[_Mark]:
    """Without repeats. Garmin's shaping points start and end on the route's own points."""
    kept: list[_Mark] = []
    repeats = []
    for count, mark in enumerate(marks, 1):
        if not kept or distance_m(kept[-1].point, mark.point) >= SHORTEST_LEG_M:
            kept.append(mark)
        elif kept[-1].shaping:
            kept[-1] = mark
        elif not mark.shaping:
            repeats.append(mark.name or f"point {count}")
        if len(kept) > MAX_WAYPOINTS:
            raise UserError(f"it has {len(marks)} points; thin them to {MAX_WAYPOINTS} at most")
    if repeats:
        notes.append(f"Points in the same place as the one before are left out: {listed(repeats)}.")
    return kept


def _timed(passage: Passage, marks: list[_Mark]) -> Passage:
    """Most plotters write when each point was made, so times count only if they suit every leg."""
    try:
        timed = with_speeds(passage, [Times(parse_moment(mark.time)) for mark in marks])
    except ValueError:
        timed = passage
    if all(leg.speed_kn for leg in timed.legs):
        return timed
    note = "The points' times do not give a ship's speed on every leg, so they are not used."
    return replace(passage, notes=[*passage.notes, note])
