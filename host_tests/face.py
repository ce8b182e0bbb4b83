"""For tests of the face: a unit to look at, its buttons, and reference pictures.

`RECORD_PICTURES=1 pytest ...` records the pictures again. Look at each one before committing it.
"""

import functools
import os
import re
import tempfile
from pathlib import Path

import pytest
from PIL import Image

from host_tests.support import ROOT
from pivotline.options.route.headlines import grounding_headline
from pivotline.settings.ship import Ship
from pivotline.unit import Unit
from pivotline_dev.glyphs import drawings
from pivotline_host.boards import load_board
from pivotline_host.face.buffers import screen_image

BOARD = load_board("pico")
FOLDER = ROOT / "host_tests" / "references"
FERRY = {"length_m": 200, "beam_m": 28, "lane_m": 120}

_ZOOM = 4
_TURNING = {
    "status": "ok",
    "mode": "turn",
    "reason": "",
    "pivot_reason": "",
    "over_ground": True,
    "surge": 3.0,
    "sway": -0.32,
    "rot": 0.008,
    "pivot_m": 40.0,
    "pivot_ref": "water",
    "pivot_err_m": 12.0,
    "pivot_settled": True,
    "speed_source": "LOG",
    "rot_source": "ROT",
    "water_source": "LOG",
}


def unit_with_panel(ship):
    return Unit(ship, BOARD.led_sides, BOARD.led_stations)


def staged(*alerts, ship=FERRY, **motion):
    """A unit whose motion is set by hand, so that tuning the estimator moves no picture.

    She is in a turn to starboard unless `motion` says otherwise. Each alert is (name, state).
    """
    unit = unit_with_panel(Ship(ship))
    results = unit.results
    for name, value in (_TURNING | motion).items():
        setattr(results.motion, name, value)
    results.derive(results.ship)
    known = {alert.name: alert for alert in Unit(None).watch.alerts}
    for name, state in alerts:
        known[name].state, known[name].active = state, state != "U"
        if name == "grounding":
            known[name].side, known[name].headline = "PORT", grounding_headline("PORT")
        results.alerts.append(known[name])
    return unit


def drawn(unit, now_ms=2000):
    """Draw both pictures from the results as they stand; gives the panel."""
    unit.panel.draw_strip(unit.results, now_ms)
    unit.panel.draw_screen(unit.results, now_ms)
    return unit.panel


def tap(unit, button, now_ms, held_ms=100):
    """Press and release "page", "minus" or "plus"; gives the time afterwards."""
    mask = 1 << ("page", "minus", "plus").index(button)
    for t_ms in range(0, held_ms + 50, 10):
        unit.press(mask if t_ms < held_ms else 0, now_ms + t_ms)
    return now_ms + held_ms + 50


def says(panel, *texts, large=False):
    """Whether each text is on the screen: read from the pixels, against the drawings."""
    lit = screen_image(panel.pixels).convert("L").tobytes().translate(b"." + b"#" * 255).decode()
    sheet = "".join(f"..{lit[at : at + 128]}..\n" for at in range(0, len(lit), 128))
    negative = sheet.translate(str.maketrans("#.", ".#"))
    return all(
        any(
            re.search(pattern, either)
            for pattern in _patterns(text, large)
            for either in (sheet, negative)
        )
        for text in texts
    )


def _patterns(text, large):
    for gap, font in _fonts()[large:]:
        if set(text) <= set(font):
            rows = [gap.join(parts) for parts in zip(*(font[c] for c in text), strict=True)]
            while "#" not in rows[1] + rows[-2]:  # dashes share their cell with other lines
                rows = rows[1:-1]
            yield f"(?s:.{{{133 - len(rows[0])}}})".join(map(re.escape, rows))


@functools.cache
def _fonts():
    small, large = drawings("small"), drawings("large")
    double = {
        name: ["".join(dot * 2 for dot in row) for row in rows for _ in range(2)]
        for name, rows in small.items()
    }
    return (".", small), ("..", double), ("..", large)


def assert_picture(name, panel):
    """Hold the panel's two buffers, exactly, to references/NAME.png."""
    picture, path = _picture(panel), FOLDER / f"{name}.png"
    if os.environ.get("RECORD_PICTURES"):
        picture.save(path, optimize=True)
    if not path.exists():
        pytest.fail(f"there is no {path.name}; record it with RECORD_PICTURES=1 and look at it")
    with Image.open(path) as reference:
        if reference.convert("RGB").tobytes() != picture.tobytes():
            now = Path(tempfile.mkdtemp()) / path.name
            picture.save(now)
            pytest.fail(f"{now} differs from {path}; if rightly, set RECORD_PICTURES=1")


def _picture(panel):
    """The screen, and under it the port and starboard LEDs with the bow to the right."""
    picture = Image.new("RGB", (132, 78), (40, 40, 40))
    picture.paste(screen_image(panel.pixels), (2, 2))
    half = len(BOARD.led_sides) // 2
    for led, side in enumerate(BOARD.led_sides):
        green, red, blue = panel.leds[3 * led : 3 * led + 3]
        x = 6 + 4 * (half - 1 - led if side > 0 else led - half)
        y = 73 if side > 0 else 68
        # The body is brightened for the eye; the line under it has the exact levels.
        seen = tuple(round(255 * (level / 255) ** 0.4) for level in (red, green, blue))
        picture.paste(seen, (x, y), Image.new("1", (3, 3), 1))
        picture.paste((red, green, blue), (x, y + 3, x + 3, y + 4))
    return picture.resize((132 * _ZOOM, 78 * _ZOOM), Image.Resampling.NEAREST)
