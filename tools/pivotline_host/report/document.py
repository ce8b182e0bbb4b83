"""Puts a debrief, the page's style and its scripts into one HTML file."""

import gzip
import json
from base64 import b64encode
from html import escape
from pathlib import Path
from string import Template
from typing import Any

from pivotline import VERSION
from pivotline.unit import Unit
from pivotline_host.face.buffers import OLED_COLOUR, led_colours
from pivotline_host.files.text import printable
from pivotline_host.report.debrief import Debrief
from pivotline_host.report.moment import Moment
from pivotline_host.report.reckoning import Place
from pivotline_host.report.route_line import route_line

_PAGE = Path(__file__).with_name("page")
_SCRIPTS = ("common", "face", "shapes", "plan", "ribbons", "plots", "tables", "main")
_FIELDS = (
    *("t", "status", "mode", "surge_kn", "bow_kn", "stern_kn", "rot_deg_min", "heading_deg"),
    *("pivot_m", "pivot_ref", "pivot_err_m", "force_pivot_m", "pivot_reason", "reason", "doubt"),
    *("band_m", "needed_m", "band_published_m", "lane_m", "margin_m", "cross_track_m", "alerts"),
)


def document(debrief: Debrief) -> bytes:
    moments = debrief.thinner.moments()
    data = json.dumps(_data(debrief, moments), separators=(",", ":"), allow_nan=False)
    frames = gzip.compress(b"".join(moment.frame for moment in moments), 6, mtime=0)
    page = Template(_read("page.html")).substitute(
        title=escape(printable(debrief.ship.name or "Unnamed ship")),
        version=VERSION,
        style=_read("page.css"),
        # With no "<" in it, no name can close the script element.
        data=data.replace("<", "\\u003c"),
        frames=b64encode(frames).decode(),
        script="\n".join(_read(f"{name}.js") for name in _SCRIPTS),
    )
    return page.encode()


def _read(name: str) -> str:
    return (_PAGE / name).read_text("utf-8")


def _data(debrief: Debrief, moments: list[Moment]) -> dict[str, Any]:
    ship, board = debrief.ship, debrief.board
    columns = {name: [moment.row[name] for moment in moments] for name in _FIELDS}
    for name in ("utc_s", "run", "played_s"):
        columns[name] = [getattr(moment, name) for moment in moments]
    columns["place"] = [moment.place and _packed(moment.place) for moment in moments]
    return {
        "ship": {key: getattr(ship, key) for key in ("length_m", "beam_m", "bow_m", "stern_m")},
        "face": {
            "outline": board.outline_mm,
            "leds": board.led_points_mm,
            "seen": [led_colours(bytes([level] * 3))[0][0] for level in range(256)],
            "screen_colour": OLED_COLOUR,
        },
        "source": debrief.source,
        "remarks": debrief.remarks,
        "run_names": debrief.run_names,
        "span_s": debrief.thinner.span_s,
        "columns": columns,
        "route": list(route_line(debrief.route, ship)) if debrief.route else None,
        "alerts": {alert.name: (alert.text, alert.priority) for alert in Unit(None).watch.alerts},
        "spells": [(spell.name, spell.start, spell.end) for spell in debrief.spells],
        "statuses": debrief.summary.statuses,
        "quality": debrief.summary.of_rows() + debrief.quality,
    }


def _packed(place: Place) -> tuple[float, ...]:
    lat, lon, heading_deg, *rest = place
    return round(lat, 7), round(lon, 7), round(heading_deg, 2), *map(int, rest)
