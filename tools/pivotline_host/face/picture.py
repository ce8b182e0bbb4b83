"""The face as a picture: the bezel, the LEDs' glow and the OLED.

The screen is drawn larger than life beside the ship, so that each of its pixels can be seen.
"""

from functools import lru_cache

from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageFont

from pivotline_host.boards import Board
from pivotline_host.boards.outline import Point
from pivotline_host.face.buffers import OLED_COLOUR, Buffer, led_colours, screen_image

SIZE = (920, 640)

_SHIP_CENTRE = (178, 320)
_SHIP_LENGTH = 530
_SHIP_BOX = (20, 20, 336, 620)
_DOT = 4  # an OLED pixel, with the dark gap round it
_SCREEN_AT = (350, 142)
_SCREEN_SIZE = (128 * _DOT, 64 * _DOT)
_BUTTON_Y = 500
_SMOOTHING = 3  # Pillow draws jagged edges, so shapes are drawn this much larger and reduced

_PLATE = (25, 29, 35)
_EDGE = (62, 69, 79)
_WELL = (9, 11, 14)
_DECK = (17, 20, 25)
_ENGRAVING = (140, 150, 163)


def render(board: Board, leds: Buffer, pixels: Buffer) -> Image.Image:
    points, radius = _led_places(board)
    picture = _bezel(tuple(_placed(board, board.outline_mm)), points, radius).copy()
    _light_strip(picture, points, radius, leds)
    _light_screen(picture, pixels)
    return picture


def _placed(board: Board, points_mm: tuple[Point, ...]) -> list[Point]:
    scale = _SHIP_LENGTH / board.outline.length_mm
    return [(_SHIP_CENTRE[0] + x * scale, _SHIP_CENTRE[1] - y * scale) for x, y in points_mm]


def _led_places(board: Board) -> tuple[tuple[Point, ...], float]:
    pitch = board.pitch_mm * _SHIP_LENGTH / board.outline.length_mm
    return tuple(_placed(board, board.led_points_mm)), min(0.3 * pitch, 8)


def _light_strip(
    picture: Image.Image, points: tuple[Point, ...], radius: float, leds: Buffer
) -> None:
    lamps = Image.new("RGB", (_SHIP_BOX[2], _SHIP_BOX[3]))
    for (x, y), colour in zip(points, led_colours(leds), strict=True):
        if any(colour):
            left, top = int(x - radius) - 1, int(y - radius) - 1
            lamps.paste(colour, (left, top), _disc(x - left, y - top, radius))
    light = lamps
    for blur, gain in ((0.6 * radius, 1.1), (2.4 * radius, 1.8)):
        glow = lamps.filter(ImageFilter.GaussianBlur(blur))
        light = ImageChops.screen(
            light, glow.point([min(255, int(v * gain)) for v in range(256)] * 3)
        )
    _shine(picture, light.crop(_SHIP_BOX), _SHIP_BOX[:2])


def _light_screen(picture: Image.Image, pixels: Buffer) -> None:
    lit = screen_image(pixels).convert("L").resize(_SCREEN_SIZE, Image.Resampling.NEAREST)
    dots = ImageChops.multiply(lit, _pixel_grid())
    bloom = lit.filter(ImageFilter.BoxBlur(_DOT)).point(lambda level: level // 5)
    picture.paste(OLED_COLOUR, _SCREEN_AT, ImageChops.screen(dots, bloom))


def _shine(picture: Image.Image, light: Image.Image, at: tuple[int, int]) -> None:
    box = (*at, at[0] + light.width, at[1] + light.height)
    picture.paste(ImageChops.screen(picture.crop(box), light), at)


@lru_cache(maxsize=256)
def _disc(x: float, y: float, radius: float) -> Image.Image:
    side = int(2 * radius) + 4
    disc = Image.new("L", (side * 8, side * 8))
    ImageDraw.Draw(disc).ellipse(_round((x, y), radius, 8), 255)
    return disc.reduce(8)


@lru_cache(maxsize=1)
def _pixel_grid() -> Image.Image:
    grid = Image.new("L", _SCREEN_SIZE, 255)
    for at in range(_DOT - 1, _SCREEN_SIZE[0], _DOT):
        grid.paste(170, (at, 0, at + 1, _SCREEN_SIZE[1]))
        grid.paste(170, (0, at, _SCREEN_SIZE[0], at + 1))
    return grid


def _round(centre: Point, radius: float, zoom: int = _SMOOTHING) -> list[float]:
    x, y = centre
    return [zoom * edge for edge in (x - radius, y - radius, x + radius, y + radius)]


def _zoomed(*lengths: float) -> list[float]:
    return [_SMOOTHING * length for length in lengths]


def _engrave(pen: ImageDraw.ImageDraw, text: str, at: Point, size: int, anchor: str = "mm") -> None:
    font = ImageFont.load_default(size * _SMOOTHING)
    pen.text((at[0] * _SMOOTHING, at[1] * _SMOOTHING), text, _ENGRAVING, font, anchor)


@lru_cache(maxsize=2)
def _bezel(outline: tuple[Point, ...], leds: tuple[Point, ...], radius: float) -> Image.Image:
    """Everything that does not light up."""
    width, height = SIZE
    plate = Image.new("RGB", (width * _SMOOTHING, height * _SMOOTHING), _WELL)
    pen = ImageDraw.Draw(plate)
    pen.rounded_rectangle(_zoomed(6, 6, width - 6, height - 6), 66, _PLATE, _EDGE, 5)
    for x in (30, width - 30):
        for y in (30, height - 30):
            pen.ellipse(_round((x, y), 8), (44, 49, 57), _WELL, 4)
            pen.regular_polygon((x * _SMOOTHING, y * _SMOOTHING, 11), 6, 15, _WELL)
    _draw_ship(pen, outline, leds, radius)
    _draw_controls(pen)
    return plate.reduce(_SMOOTHING)


def _draw_ship(
    pen: ImageDraw.ImageDraw, outline: tuple[Point, ...], leds: tuple[Point, ...], radius: float
) -> None:
    ring = [(x * _SMOOTHING, y * _SMOOTHING) for x, y in (*outline, *outline[:2])]
    pen.polygon(ring, _DECK)
    for colour, reach in ((_EDGE, radius + 6), (_WELL, radius + 4.7)):  # the strip's channel
        pen.line(ring, colour, round(2 * reach * _SMOOTHING))
        for point in outline:
            pen.ellipse(_round(point, reach), colour)
    for point in leds:
        pen.ellipse(_round(point, radius), (24, 27, 32))
    x, y = _SHIP_CENTRE
    for tenth in range(-4, 5):
        reach, at = 7 if tenth else 26, y + tenth * _SHIP_LENGTH / 10
        pen.line(_zoomed(x - reach, at, x + reach, at), _EDGE if tenth else _ENGRAVING, 4)
    _engrave(pen, "FWD", (x, y - _SHIP_LENGTH / 2 - 27), 14)
    _engrave(pen, "AFT", (x, y + _SHIP_LENGTH / 2 + 28), 14)
    _engrave(pen, "PORT", (x - 112, y), 14)
    _engrave(pen, "STBD", (x + 112, y), 14)


def _draw_controls(pen: ImageDraw.ImageDraw) -> None:
    left, top = _SCREEN_AT
    right, bottom = left + _SCREEN_SIZE[0], top + _SCREEN_SIZE[1]
    glass = _zoomed(left - 16, top - 16, right + 16, bottom + 16)
    pen.rounded_rectangle(glass, 30, (3, 4, 6), _EDGE, 4)
    _engrave(pen, "P I V O T L I N E", (left - 14, top - 52), 28, "lm")
    _engrave(pen, "PIVOT POINT AND SWEPT BAND", (right + 14, top - 47), 13, "rm")
    for place, label in enumerate(("PAGE / ACK", "MINUS", "PLUS"), -1):
        x = (left + right) / 2 + 150 * place
        pen.ellipse(_round((x, _BUTTON_Y), 33), _WELL, _EDGE, 4)
        pen.ellipse(_round((x, _BUTTON_Y), 27), (47, 53, 62), (74, 82, 94), 4)
        _engrave(pen, label, (x, _BUTTON_Y + 54), 14)
        if place < 0:
            pen.regular_polygon(
                ((x - 2) * _SMOOTHING, _BUTTON_Y * _SMOOTHING, 32), 3, -90, _ENGRAVING
            )
        else:
            pen.line(_zoomed(x - 10, _BUTTON_Y, x + 10, _BUTTON_Y), _ENGRAVING, 9)
        if place > 0:
            pen.line(_zoomed(x, _BUTTON_Y - 10, x, _BUTTON_Y + 10), _ENGRAVING, 9)
