"""Routes in CSV, as mariners and spreadsheets write it."""

import csv
import re
import unicodedata
from typing import NamedTuple

from pivotline_host.errors import UserError
from pivotline_host.planning.geodesy import CABLE_M, NAUTICAL_MILE_M, Point
from pivotline_host.planning.reading.positions import (
    LATITUDE,
    LONGITUDE,
    parse_angle,
    split_position,
)
from pivotline_host.planning.reading.waypoints import LegOrders, Passage, Waypoint

_DELIMITERS = ",;\t|"
_LONGEST_PREAMBLE = 100  # lines
_HEADINGS = {
    "number": r"(wp|wpt|waypoint) ?(no|nr|number|id)?|no|nr|number|id",
    "name": r"((wp|wpt|waypoint) ?)?name",
    "lat": r"lat(itude)?( min(ute)?s?| sec(ond)?s?)?|n ?s",
    "lon": r"(lon|lng|long|longitude)( min(ute)?s?| sec(ond)?s?)?|e ?w",
    "position": r"pos(ition|n)?|lat(itude)? lon(g|gitude)?",
    "lane": r"(lane|channel)( ?width)?|width",
    "xtd": r"xtd|xtl",
    "port": r"port(side)? ?xt[dl]|xt[dl] ?port",
    "starboard": r"(starboard|stbd) ?xt[dl]|xt[dl] ?(starboard|stbd)",
    "speed": r"(leg |planned )?speed|sog|spd",
    "rudder": r"rudder( angle)?|helm",
    "radius": r"(turn )?radius",
    "swing": r"swing",
    "course": r"course",
    "distance": r"dist(ance)?",
    "remarks": r"remarks?|notes?|comments?|description",
}
_LENGTHS = {
    r"m|met(re|er)s?": 1.0,
    r"cables?|cbl?s?": CABLE_M,
    r"nm|nmi|miles?": NAUTICAL_MILE_M,
    r"km": 1000.0,
    r"ft|feet": 0.3048,
}
_SPEEDS = {r"kn|kts?|knots?": 1.0, r"m ?s": 3600 / 1852, r"km ?h": 1 / 1.852}
_ANGLES = {r"deg(rees?)?|dd|t|true": 1.0}
_ANY_UNIT = "|".join([*_LENGTHS, *_SPEEDS, *_ANGLES])
_LEG_COLUMNS = ("lane", "xtd", "port", "starboard", "speed", "course", "distance")


class _Column(NamedTuple):
    key: str  # "" if it is not one that we read
    unit: str
    heading: str


class _Row:
    def __init__(self, line: int, count: int, columns: list[_Column], cells: list[str]) -> None:
        self._line = line
        self._units = {column.key: column.unit for column in columns}
        self.cells: dict[str, str] = {}
        last = ""
        for column, cell in zip(columns, cells, strict=False):
            # Degrees, minutes and letter may each have a column, the letter with no heading.
            is_letter = last in ("lat", "lon") and cell.upper() in ("N", "S", "E", "W")
            last = column.key or (last if is_letter else "")
            if last and cell:
                self.cells[last] = f"{self.cells.get(last, '')} {cell}".lstrip()
        self._number, self._name = self.cells.get("number", ""), self.cells.get("name", "")
        if not (self._name or re.search(r"\d", self._number)):
            self._number, self._name = "", self._number
        self._number = self._number or str(count)
        if any(cells[len(columns) :]):
            raise self.error("more cells than headings; put quotes round any that holds a comma")

    def error(self, why: object) -> UserError:
        waypoint = Waypoint(self._number[:40], self._name[:40], Point(0, 0))
        return UserError(f"line {self._line}, {waypoint}: {why}")

    def waypoint(self) -> Waypoint:
        cells = self.cells
        try:
            lat, lon = cells.get("lat", ""), cells.get("lon", "")
            if "position" in cells and not (lat or lon):
                lat, lon = split_position(cells["position"])
            point = Point(parse_angle(lat, LATITUDE), parse_angle(lon, LONGITUDE))
        except ValueError as error:
            raise self.error(error) from None
        swing = cells.get("swing", "").lower()
        if swing not in ("", "spot", "anchor"):
            raise self.error(f"swing is '{swing[:40]}'; write spot or anchor, or leave it empty")
        rudder_deg = self._amount("rudder", _ANGLES, "deg")
        radius_m = self._amount("radius", _LENGTHS) or None
        return Waypoint(self._number, self._name, point, rudder_deg, radius_m, swing)

    def leg(self) -> LegOrders:
        lane_m = self._amount("lane", _LENGTHS, "m")
        either_m = self._amount("xtd", _LENGTHS) if lane_m is None else lane_m / 2
        sides_m = [self._amount(side, _LENGTHS) for side in ("port", "starboard")]
        port_m, starboard_m = (either_m if side_m is None else side_m for side_m in sides_m)
        if (port_m is None) != (starboard_m is None):
            raise self.error("the lane has one side only; give both port and starboard XTD")
        # These two only check the positions, so a form that we do not know is no reason to stop.
        try:
            written = self._amount("course", _ANGLES, "deg"), self._amount("distance", _LENGTHS)
        except UserError:
            written = None, None
        return LegOrders(port_m, starboard_m, self._amount("speed", _SPEEDS, "kn"), False, *written)

    def _amount(self, key: str, units: dict[str, float], usual: str = "") -> float | None:
        text = self.cells.get(key, "")
        if not text:
            return None
        found = re.fullmatch(r"\+?(\d*[.,]?\d+)\s*(\D*)", text)
        if not found:
            raise self.error(f"{key} is '{text[:40]}'; write a positive number such as 12.5")
        unit = _words(found[2]) or self._units[key] or usual
        scale = next((units[known] for known in units if re.fullmatch(known, unit)), None)
        if scale is None:
            example = {id(_LENGTHS): "m, cables or nm", id(_SPEEDS): "kn"}.get(id(units), "deg")
            raise self.error(f"{key} '{text[:40]}' needs its unit; put {example} in the heading")
        if units is _LENGTHS and scale <= 1 and re.fullmatch(r"[1-9]\d?[.,]\d{3}", found[1]):
            raise self.error(f"{key} '{text}' could be thousands or decimals; write 1200 or 1.2")
        return float(found[1].replace(",", ".")) * scale


def read_csv(text: str) -> Passage:
    lines = text.split("\n")
    notes: list[str] = []
    first, delimiter, columns = _find_headings(lines) or _assume_headings(lines, notes)
    rows: list[_Row] = []
    reader = csv.reader(
        (f"{line}\n" for line in lines[first:]), delimiter=delimiter, skipinitialspace=True
    )
    try:
        for raw in reader:
            cells = [_clean(cell) for cell in raw]
            repeats_headings = cells == [column.heading for column in columns]
            if any(cells) and not _is_comment(cells[0]) and not repeats_headings:
                rows.append(_Row(first + reader.line_num, len(rows) + 1, columns, cells))
    except csv.Error as error:
        raise UserError(f"line {first + reader.line_num}: {error}; check its quotes") from None
    waypoints = [row.waypoint() for row in rows]
    if unread := [column.heading for column in columns if column.heading and not column.key]:
        notes.append(f"Columns not read: {', '.join(unread)[:200]}.")
    return Passage("", waypoints, [row.leg() for row in _leg_rows(rows, notes)], notes)


def _leg_rows(rows: list[_Row], notes: list[str]) -> list[_Row]:
    """A row describes the leg that leaves it, unless the empty row is the first."""
    filled = [[row.cells.get(key) for key in _LEG_COLUMNS] for row in rows]
    if filled and any(filled[-1]):
        if not any(filled[0]):
            return rows[1:]
        if any(row != filled[0] for row in filled):
            notes.append(
                "Each row's lane and speed are taken for the leg that leaves it. "
                "If they are for the leg that reaches it, empty them in the first row."
            )
    return rows[:-1]


def _find_headings(lines: list[str]) -> tuple[int, str, list[_Column]] | None:
    for number, line in enumerate(lines[:_LONGEST_PREAMBLE], 1):
        for delimiter in _DELIMITERS:
            columns = [_column(cell) for cell in _split(line, delimiter)]
            keys = [column.key for column in columns]
            alone = len(keys) == 1 and _is_comment(line)
            if {"lat", "lon"} <= set(keys) or ("position" in keys and not alone):
                for key in keys:
                    if keys.count(key) > 1 and key not in ("", "lat", "lon", "name", "remarks"):
                        if key != "number" or "name" in keys:
                            raise UserError(f"line {number} has two {key} columns; keep one")
                        # "No" and "Waypoint": the second is its name.
                        second = keys.index(key, keys.index(key) + 1)
                        columns[second] = columns[second]._replace(key="name")
                return number, delimiter if len(keys) > 1 else "\t", columns
    return None


def _assume_headings(lines: list[str], notes: list[str]) -> tuple[int, str, list[_Column]]:
    """With no headings, only a bare position, or a name and a position, can be told apart."""
    line = next((line for line in lines if line.strip() and not _is_comment(line)), "")
    for delimiter in reversed(_DELIMITERS):
        cells = _split(line, delimiter)
        named = len(cells) == 3 and re.search(r"[^\W\d]", cells[0] + cells[2])
        if (len(cells) == 2 or named) and all(re.search(r"\d", cell) for cell in cells[-2:]):
            notes.append("The file has no headings, so it is read as latitude, then longitude.")
            keys = ("number", "lat", "lon")[-len(cells) :]
            return 0, delimiter, [_Column(key, "", "") for key in keys]
    raise UserError(
        "it has no row of headings; begin with one such as name,lat,lon,lane_m,speed_kn"
    )


def _split(line: str, delimiter: str) -> list[str]:
    cells = next(csv.reader([line[:2000]], delimiter=delimiter, skipinitialspace=True), [])
    return [_clean(cell) for cell in cells]


def _column(heading: str) -> _Column:
    words = _words(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", heading))
    for key, pattern in _HEADINGS.items():
        if found := re.fullmatch(f"(?:{pattern})(?: (?:in )?(?P<unit>{_ANY_UNIT}))?", words):
            return _Column(key, found["unit"] or "", heading)
    return _Column("number" if heading == "#" else "", "", heading)


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text.replace("\u00ba", "").lower()))


def _is_comment(text: str) -> bool:
    return bool(re.match(r"\s*#(?!\d)", text))


def _clean(cell: str) -> str:
    """Without invisible characters, a spreadsheet's guard on text, or a mark for "nothing"."""
    cell = " ".join("".join(c for c in cell if unicodedata.category(c) != "Cf").split())
    if guarded := re.fullmatch(r"""="(.*)"|'([-+=@\d].*)""", cell):
        cell = guarded[1] or guarded[2] or ""
    return "" if cell.lower() in ("-", "--", "\u2013", "n/a", "na", "null", "none") else cell
