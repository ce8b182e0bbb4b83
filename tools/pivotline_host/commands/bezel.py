"""`pivotline bezel`: the face plate at true scale, and the board file that goes with it."""

import argparse
from dataclasses import replace
from pathlib import Path

from pivotline_host.bezel import formats
from pivotline_host.bezel.layout import OLED_INCHES, lay_out_bezel
from pivotline_host.boards import board_names, load_board
from pivotline_host.errors import UserError
from pivotline_host.files import output
from pivotline_host.files.text import note

EXAMPLE = "pivotline bezel --leds 72 --pitch 6.944 --output bezel.svg bezel.dxf my-board.toml"

_OLED_LIMITS = (0.9, 2.7)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--board",
        default="pico",
        help=f"{', '.join(board_names())} or a board file (default: %(default)s)",
    )
    parser.add_argument("--leds", type=int, metavar="COUNT", help="default: the board's")
    parser.add_argument(
        "--pitch", type=float, metavar="MM", help="from one LED to the next (default: the board's)"
    )
    parser.add_argument(
        "--oled",
        type=float,
        default=OLED_INCHES,
        metavar="INCHES",
        help="the screen's diagonal (default: %(default)s)",
    )
    parser.add_argument(
        "--output",
        type=Path,
        nargs="+",
        action="extend",
        metavar="FILE",
        help=".svg and .dxf are drawings, and .toml is the board file to flash with them "
        "(default: bezel.svg bezel.dxf)",
    )


def run(args: argparse.Namespace) -> None:
    given = load_board(args.board)
    board = replace(
        given,
        leds=given.leds if args.leds is None else args.leds,
        pitch_mm=given.pitch_mm if args.pitch is None else args.pitch,
    )
    if not _OLED_LIMITS[0] <= args.oled <= _OLED_LIMITS[1]:
        raise UserError(
            f"--oled is {args.oled:g}; give the diagonal in inches, "
            f"{_OLED_LIMITS[0]} to {_OLED_LIMITS[1]}"
        )
    bezel = lay_out_bezel(board, args.oled)
    makers = {
        ".svg": lambda: formats.svg(bezel),
        ".dxf": lambda: formats.dxf(bezel),
        ".toml": lambda: board.to_toml().encode(),
    }
    paths = args.output or [Path("bezel.svg"), Path("bezel.dxf")]
    for path in paths:
        if path.suffix.lower() not in makers:
            raise UserError(f"cannot tell what {path} is to be; end it in .svg, .dxf or .toml")
        output.check_output(path, [args.board])
    for path in paths:
        with output.replacing(path) as file:
            file.write(makers[path.suffix.lower()]())
    note(
        f"wrote {', '.join(map(str, paths))}: a plate of {bezel.width_mm:g} by "
        f"{bezel.height_mm:g} mm, with {board.leds} LEDs at {board.pitch_mm:g} mm"
    )
    if board.leds != given.leds and not any(path.suffix.lower() == ".toml" for path in paths):
        note(
            "the firmware needs this LED count too: add my-board.toml to --output, "
            "then use 'pivotline flash --board my-board.toml'"
        )
