"""Routes in RTZ (the ECDIS exchange format, versions 1.0 to 1.2) and in GPX."""

import re
from math import isfinite
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from pivotline_host.errors import UserError
from pivotline_host.planning.geodesy import NAUTICAL_MILE_M, Point
from pivotline_host.planning.reading.positions import LATITUDE, LONGITUDE, parse_angle
from pivotline_host.planning.reading.waypoints import LegOrders, Passage, Waypoint

_RTZ_VERSIONS = ("1.0", "1.1", "1.2")


def declared_encoding(source: bytes) -> str | None:
    """The code page that the XML names, if it is not one of Unicode's."""
    found = re.match(rb"""<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", source, re.IGNORECASE)
    return found[1].decode() if found else None


def read_xml(source: str | bytes) -> Passage:
    try:
        if isinstance(source, bytes) and (encoding := declared_encoding(source)):
            source = source.decode(encoding)  # the parser knows no multi-byte code page
        root = fromstring(source.lstrip())
    except DefusedXmlException:
        raise UserError("it defines XML entities, which no route needs; export it again") from None
    except (ParseError, LookupError, ValueError) as error:
        raise UserError(f"its XML is broken ({error}); export the route again") from None
    kind = root.tag.rpartition("}")[2]
    if kind == "route":
        return _read_rtz(root)
    if kind == "gpx":
        return _read_gpx(root)
    raise UserError(f"it is XML, but <{kind[:40]}> is neither RTZ nor GPX; export one of those")


def _read_rtz(root: Element) -> Passage:
    version = root.get("version", "1.0").strip()
    if version not in _RTZ_VERSIONS:
        raise UserError(f"it is RTZ {version[:10]}; export it as {', '.join(_RTZ_VERSIONS)}")
    default = "{*}waypoints/{*}defaultWaypoint"
    speeds, notes = _schedule(root)
    waypoints: list[Waypoint] = []
    legs = []
    for count, element in enumerate(root.iterfind("{*}waypoints/{*}waypoint"), 1):
        number, name = element.get("id", str(count)).strip(), element.get("name", "").strip()
        given = _attributes(root, default) | element.attrib
        leg = _attributes(root, default + "/{*}leg") | _attributes(element, "{*}leg")
        leg["speed"] = speeds.get(number, "")
        try:
            radius = _number(given, "radius")
            point = _point(_attributes(element, "{*}position"))
            # A leg, and its speed in a schedule, belong to the waypoint at which it ends.
            if waypoints:
                legs.append(_rtz_leg(leg))
        except ValueError as error:
            raise UserError(f"{Waypoint(number, name, Point(0, 0))}: {error}") from None
        radius_m = radius * NAUTICAL_MILE_M if radius else None
        waypoints.append(Waypoint(number, name, point, radius_m=radius_m))
    return Passage(_attributes(root, "{*}routeInfo").get("routeName", ""), waypoints, legs, notes)


def _schedule(root: Element) -> tuple[dict[str, str], list[str]]:
    """Each waypoint's speed in the first schedule that has any, and a note if there were others."""
    found = []
    for schedule in root.iterfind("{*}schedules/{*}schedule"):
        speeds = {
            element.get("waypointId", "").strip(): element.attrib["speed"]
            for kind in ("calculated", "manual")
            for element in schedule.iterfind(f"{{*}}{kind}/{{*}}scheduleElement")
            if "speed" in element.attrib
        }
        if speeds:
            found.append(speeds)
    notes = ["Speeds are from the first of the route's schedules."] if len(found) > 1 else []
    return found[0] if found else {}, notes


def _rtz_leg(given: dict[str, str]) -> LegOrders:
    geometry = given.get("geometryType", "Loxodrome").strip()
    if geometry.lower() not in ("loxodrome", "orthodrome"):
        raise ValueError(f"geometryType is '{geometry[:40]}'; write Loxodrome or Orthodrome")
    port, starboard = _number(given, "portsideXTD"), _number(given, "starboardXTD")
    # Some writers put 0 for a speed or for both distances where they have none.
    speed_kn = _number(given, "speed") or _number(given, "speedMax") or None
    great_circle = geometry.lower() == "orthodrome"
    if not (port or starboard):
        return LegOrders(None, None, speed_kn, great_circle)
    if port is None or starboard is None:
        raise ValueError("its leg has a lane on one side only; give portsideXTD and starboardXTD")
    if max(port, starboard) > 10:
        raise ValueError("its leg's XTD is over 10; RTZ gives it in nautical miles")
    return LegOrders(port * NAUTICAL_MILE_M, starboard * NAUTICAL_MILE_M, speed_kn, great_circle)


def _read_gpx(root: Element) -> Passage:
    routes = root.findall("{*}rte")
    if len(routes) > 1:
        raise UserError(f"it holds {len(routes)} routes; export only the one to plan")
    notes = []
    elements = root.findall("{*}rte/{*}rtept")
    if not elements:
        elements = root.findall("{*}wpt") or root.findall("{*}trk/{*}trkseg/{*}trkpt")
        notes.append("The file has no route, so its points are taken in the order written.")
    waypoints = []
    for count, element in enumerate(elements, 1):
        name = element.findtext("{*}name", "").strip()
        try:
            waypoints.append(Waypoint(str(count), name, _point(element.attrib)))
        except ValueError as error:
            raise UserError(f"{Waypoint(str(count), name, Point(0, 0))}: {error}") from None
    name = root.findtext("{*}rte/{*}name", "").strip()
    return Passage(name, waypoints, [LegOrders()] * (len(waypoints) - 1), notes)


def _attributes(parent: Element, path: str) -> dict[str, str]:
    element = parent.find(path)
    return {} if element is None else dict(element.attrib)


def _point(given: dict[str, str]) -> Point:
    return Point(
        parse_angle(given.get("lat", ""), LATITUDE), parse_angle(given.get("lon", ""), LONGITUDE)
    )


def _number(given: dict[str, str], name: str) -> float | None:
    text = given.get(name, "").strip()
    if not text:
        return None
    try:
        if isfinite(float(text)) and float(text) >= 0:
            return float(text)
    except ValueError:
        pass
    raise ValueError(f"{name} is '{text[:40]}'; write a positive number with a decimal point")
