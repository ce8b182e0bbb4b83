"""S-421, the route plan of the S-100 family (IEC 63173-1), in editions 1 and 2.

Its features lie side by side and refer to each other. Radii are in miles and lanes in metres.
"""

import re
from xml.etree.ElementTree import Element

from pivotline_host.errors import UserError
from pivotline_host.planning.geodesy import NAUTICAL_MILE_M, Point
from pivotline_host.planning.reading.markup.entries import (
    Schedule,
    lane,
    scheduled,
    stray_first_leg,
)
from pivotline_host.planning.reading.markup.fields import amount, attributes, local, texts, unread
from pivotline_host.planning.reading.positions import parse_point
from pivotline_host.planning.reading.waypoints import (
    LegOrders,
    Passage,
    Waypoint,
    is_great_circle,
    refusal,
)

_LEG = "routeWaypointLeg"
_LEG_FIELDS = f"{_LEG}(PortXTDL|StarboardXTDL|GeometryType|SOGMax|STWMax)"
_SAILINGS = {"1": "loxodrome", "2": "orthodrome"}  # edition 1 numbers them
_TIMING = {
    "routeScheduleElementPlanSOG": "speed",
    "routeScheduleElementETA": "eta",
    "routeScheduleElementETD": "etd",
}
_READ = {
    "Data[sS]et|i?members?|Route|[rR]outeWaypoint(s|Leg)?": "",
    "[rR]outeSchedule(s|Manual|Calculated|Element)?": "",
    "|".join(("routeWaypoint(I[Dd]|Name|TurnRadius)", _LEG_FIELDS, *_TIMING)): "",
}
_IDLE = (
    r"id|href|arcrole|title|schemaLocation|boundedBy|Dataset\w+Information|[rR]outeInfo|geometry"
    r"|route(FormatVersion|ID|EditionNo|ActionPoints|Schedule(ID|Name|Recommended))"
    r"|routeWaypoint(Fixed|ExternalReferenceID)|targetWaypoint|\w+Collection|\w+Window\w+"
)


def is_s421(root: Element) -> bool:
    has_route = any(root.find(f".//{{*}}{kind}") is not None for kind in ("Route", "RouteWaypoint"))
    return local(root.tag).lower() == "dataset" and has_route


class _Dataset:
    def __init__(self, root: Element) -> None:
        self._root = root
        self._by_id = {_id(element): element for element in root.iter() if _id(element)}

    def all(self, kind: str) -> list[Element]:
        return self._root.findall(f".//{{*}}{kind}")

    def linked(self, feature: Element, role: str) -> list[Element]:
        """The features that it names or holds in a role. Links that lead nowhere are left out."""
        found = []
        for link in feature.iterfind(f"{{*}}{role}"):
            target = attributes(link).get("href", "").rpartition("#")[2]
            if target in self._by_id:
                found.append(self._by_id[target])
            elif len(link):
                found.append(link[0] if local(link[0].tag).lower() == role.lower() else link)
        return found

    def members(self, feature: Element, role: str, kind: str, back_role: str) -> list[Element]:
        """Those that it links to, or else those of a kind that link back to it."""
        return self.linked(feature, role) or [
            each for each in self.all(kind) if feature in self.linked(each, back_role)
        ]


def read_s421(root: Element) -> Passage:
    dataset, notes = _Dataset(root), unread(root, _READ, _IDLE)
    if len(routes := dataset.all("Route")) > 1:
        raise UserError(f"it holds {len(routes)} S-421 routes; export only the one to plan")
    features = _in_order(dataset, notes)
    leg_features = _legs_by_waypoint(dataset, features, notes)
    leg_fields = [texts(leg_features[each]) if each in leg_features else {} for each in features]
    waypoints: list[Waypoint] = []
    legs = []
    for count, (feature, leg) in enumerate(zip(features, leg_fields, strict=True), 1):
        given = texts(feature)
        number, name = _waypoint_id(given) or str(count), given.get("routeWaypointName", "")
        try:
            radius_m = (amount(given, "routeWaypointTurnRadius") or 0) * NAUTICAL_MILE_M or None
            point = _point(feature)
            if waypoints:
                legs.append(_leg(leg))
        except ValueError as error:
            raise refusal(number, name, error) from None
        waypoints.append(Waypoint(number, name, point, radius_m=radius_m))
    if legs:
        own = {key: text for key, text in leg_fields[0].items() if re.fullmatch(_LEG_FIELDS, key)}
        notes += stray_first_leg(own, leg_fields[1])
    title = root.findtext(".//{*}routeInfoName", "").strip()
    schedules = [_schedule(dataset, each) for each in dataset.all("RouteSchedule")]
    if dataset.all("RouteScheduleElement") and not any(schedules):
        notes.append("No manual or calculated schedule links to its entries, so none is used.")
    return scheduled(Passage(title, waypoints, legs, notes), schedules)


def _id(feature: Element) -> str:
    return attributes(feature).get("id", "")


def _waypoint_id(given: dict[str, str]) -> str:
    return given.get("routeWaypointID") or given.get("routeWaypointId", "")


def _in_order(dataset: _Dataset, notes: list[str]) -> list[Element]:
    written = dataset.all("RouteWaypoint")
    lists = dataset.all("RouteWaypoints")
    linked = [each for one in lists for each in dataset.linked(one, "routeWaypoint")]
    if set(written) <= set(linked):
        return linked
    if lists:  # as in the standard's own test data
        notes.append(
            "The route's list lacks some waypoints, so all are taken in the order written."
        )
    return written


def _legs_by_waypoint(
    dataset: _Dataset, waypoints: list[Element], notes: list[str]
) -> dict[Element, Element]:
    """The link may be from either end."""
    written = dataset.all("RouteWaypointLeg")
    legs = {end: leg for leg in written for end in dataset.linked(leg, f"{_LEG}Collection")}
    legs |= {end: leg for end in waypoints for leg in dataset.linked(end, _LEG)}
    if loose := set(written) - {legs.get(end) for end in waypoints}:
        notes.append(f"{len(loose)} of its {len(written)} legs have no waypoint, and are not used.")
    return legs


def _point(waypoint: Element) -> Point:
    place = waypoint.find(".//{*}Point")
    if place is None:
        raise ValueError("its position is missing")
    system = place.get("srsName", "4326").strip()
    if not system.endswith(("4326", "CRS84")):
        raise ValueError(f"its position is in {system[-40:]}; export it in WGS 84 (EPSG:4326)")
    first, second = [*place.findtext("{*}pos", "").split(), "", ""][:2]
    return parse_point(second, first) if system.endswith("CRS84") else parse_point(first, second)


def _leg(given: dict[str, str]) -> LegOrders:
    port_m, starboard_m = lane(*(amount(given, f"{_LEG}{s}XTDL") for s in ("Port", "Starboard")))
    sailing = given.get(f"{_LEG}GeometryType", "")
    great_circle = is_great_circle(_SAILINGS.get(sailing, sailing))
    # Plans assume slack water, in which the two speeds are one.
    limits_kn = [limit for kind in ("SOG", "STW") if (limit := amount(given, f"{_LEG}{kind}Max"))]
    return LegOrders(port_m, starboard_m, None, great_circle, limit_kn=min(limits_kn, default=None))


def _schedule(dataset: _Dataset, feature: Element) -> Schedule:
    """What the navigator entered, over what the ECDIS worked out."""
    schedule: Schedule = {}
    for kind in ("Calculated", "Manual"):
        roles = f"routeSchedule{kind}", f"RouteSchedule{kind}", "routeScheduleCollection"
        for part in dataset.members(feature, *roles):
            back_role = f"routeScheduleElement{kind}Collection"
            for entry in dataset.members(
                part, "routeScheduleElement", "RouteScheduleElement", back_role
            ):
                given = texts(entry)
                timing = {key: given[name] for name, key in _TIMING.items() if name in given}
                schedule.setdefault(_waypoint_id(given), {}).update(timing)
    return schedule
