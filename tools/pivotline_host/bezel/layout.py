"""Where every hole and mark on the bezel goes, seen from the front, with midships at the origin."""

from dataclasses import dataclass, field
from math import dist, hypot

from pivotline_host.boards import Board
from pivotline_host.boards.outline import Point

CUT, ENGRAVE, GUIDE = "CUT", "ENGRAVE", "GUIDE"

OLED_INCHES = 2.42  # its big digits are then 10 mm tall, and can be read from two metres

_WINDOW_IN_PITCHES = 0.5
_MARGIN_MM = 22
_SCREW_MM, _SCREW_INSET_MM = 3.4, 6  # clearance for M3
_BUTTON_MM, _BUTTON_SPACING_MM = 12.2, 22  # for 12 mm panel buttons
_BUZZER_MM = 3
_OLED_BORDER_MM = 1
_COLUMN_MM = 80
_LEAST_HEIGHT_MM = 120
_SCALE_BAR_MM = 50
_TEXT_MM = 3


@dataclass(frozen=True)
class Line:
    layer: str
    points: tuple[Point, ...]
    closed: bool = False


@dataclass(frozen=True)
class Hole:
    centre: Point
    diameter_mm: float


@dataclass(frozen=True)
class Label:
    layer: str
    centre: Point
    text: str
    height_mm: float = _TEXT_MM  # of its capitals


@dataclass
class Bezel:
    left_mm: float
    width_mm: float
    height_mm: float
    lines: list[Line] = field(default_factory=list)
    holes: list[Hole] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)


def lay_out_bezel(board: Board, oled_inches: float = OLED_INCHES) -> Bezel:
    """The ship on the left, and the screen with its buttons in a column on her right."""
    window_mm = round(board.pitch_mm * _WINDOW_IN_PITCHES, 1)
    ship_mm = board.outline.beam_mm + 2 * (window_mm + _MARGIN_MM)
    bezel = Bezel(
        left_mm=-round(ship_mm / 2),
        width_mm=round(ship_mm + _COLUMN_MM),
        height_mm=round(
            max(board.outline.length_mm + 2 * window_mm + _MARGIN_MM, _LEAST_HEIGHT_MM)
        ),
    )
    _add_ship(bezel, board, window_mm)
    column_x = bezel.left_mm + bezel.width_mm - _COLUMN_MM / 2 - _SCREW_INSET_MM
    _add_controls(bezel, column_x, oled_inches)
    _add_scale_bar(bezel, column_x, board)
    _add_edge(bezel)  # last, since a cutter works in this order and the edge frees the plate
    return bezel


def _add_ship(bezel: Bezel, board: Board, window_mm: float) -> None:
    outline = board.outline
    bezel.holes += [Hole(centre, window_mm) for centre in outline.leds_mm]
    bezel.lines.append(Line(GUIDE, outline.points_mm, closed=True))
    hull = _widened(outline.points_mm, window_mm)
    bezel.lines.append(Line(ENGRAVE, hull, closed=True))
    for tenth in range(-4, 5):
        y = outline.length_mm * tenth / 10
        reach = outline.beam_mm * (0.1 if tenth else 0.3)
        bezel.lines.append(Line(ENGRAVE, ((-reach, y), (reach, y))))
    end_y = hull[0][1] + _TEXT_MM
    side_x = outline.beam_mm / 2 + window_mm + 3 * _TEXT_MM
    places = {"FWD": (0, end_y), "AFT": (0, -end_y), "PORT": (-side_x, 0), "STBD": (side_x, 0)}
    bezel.labels += [Label(ENGRAVE, centre, text) for text, centre in places.items()]


def _add_controls(bezel: Bezel, x: float, oled_inches: float) -> None:
    lit_height_mm = oled_inches * 25.4 / hypot(2, 1)  # 128 by 64 square pixels
    width_mm, height_mm = (side * lit_height_mm + 2 * _OLED_BORDER_MM for side in (2, 1))
    bezel.lines.append(_box((x, 26), width_mm, height_mm))
    for place, text in enumerate(("PAGE/ACK", "-", "+"), -1):
        bezel.holes.append(Hole((x + place * _BUTTON_SPACING_MM, -14), _BUTTON_MM))
        bezel.labels.append(Label(ENGRAVE, (x + place * _BUTTON_SPACING_MM, -25), text))
    bezel.holes.append(Hole((x, -35), _BUZZER_MM))


def _add_scale_bar(bezel: Bezel, x: float, board: Board) -> None:
    """To show up a printer or an importer that has changed the scale."""
    y = 9 - bezel.height_mm / 2
    left, right = x - _SCALE_BAR_MM / 2, x + _SCALE_BAR_MM / 2
    bezel.lines.append(Line(GUIDE, ((left, y + 2), (left, y), (right, y), (right, y + 2))))
    text = f"{board.leds} LEDs at {board.pitch_mm:g} mm"
    bezel.labels.append(Label(GUIDE, (x, y + 3), f"{_SCALE_BAR_MM} mm", 2))
    bezel.labels.append(Label(GUIDE, (x, y - 3), text, 2))


def _add_edge(bezel: Bezel) -> None:
    middle = (bezel.left_mm + bezel.width_mm / 2, 0)
    screws = _box(middle, *(mm - 2 * _SCREW_INSET_MM for mm in (bezel.width_mm, bezel.height_mm)))
    bezel.holes += [Hole(corner, _SCREW_MM) for corner in screws.points]
    bezel.lines.append(_box(middle, bezel.width_mm, bezel.height_mm))


def _box(centre: Point, width_mm: float, height_mm: float) -> Line:
    signs = ((-1, -1), (-1, 1), (1, 1), (1, -1))
    corners = ((centre[0] + x * width_mm / 2, centre[1] + y * height_mm / 2) for x, y in signs)
    return Line(CUT, tuple(corners), closed=True)


def _widened(points: tuple[Point, ...], by_mm: float) -> tuple[Point, ...]:
    """A clockwise convex outline, with each side moved outwards."""

    def outwards(a: Point, b: Point) -> Point:
        return (a[1] - b[1]) / dist(a, b), (b[0] - a[0]) / dist(a, b)

    widened = []
    for at, (x, y) in enumerate(points):
        ax, ay = outwards(points[at - 1], (x, y))
        bx, by = outwards((x, y), points[(at + 1) % len(points)])
        mitre = by_mm / (1 + ax * bx + ay * by)
        widened.append((x + (ax + bx) * mitre, y + (ay + by) * mitre))
    return tuple(widened)
