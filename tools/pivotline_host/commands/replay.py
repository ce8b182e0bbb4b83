"""`pivotline replay`: a log in, one row a second out."""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from pivotline.unit import all_pages
from pivotline_host.boards import Board, load_board
from pivotline_host.errors import UserError
from pivotline_host.files.output import check_output, progress
from pivotline_host.files.shipfile import load_ship
from pivotline_host.files.text import note
from pivotline_host.logs import open_log
from pivotline_host.replay.arguments import add_log_arguments, amount, chosen_route, until
from pivotline_host.replay.formats import FORMATS, Writer
from pivotline_host.replay.summary import Summary
from pivotline_host.runtimes.base import Runtime, Second
from pivotline_host.runtimes.cpython import CPython

EXAMPLE = "pivotline replay trials.log --ship rawabi15.toml --set lane_m=80 --format csv"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_log_arguments(parser, "a recording of NMEA sentences")
    parser.add_argument("--format", choices=FORMATS, default="table", help="default: table")
    parser.add_argument(
        "--runtime",
        choices=("cpython", "micropython"),
        default="cpython",
        help="which Python runs the firmware (default: cpython)",
    )
    parser.add_argument("--port", metavar="DEVICE", help="play it on the unit at this USB port")
    parser.add_argument("--face", action="store_true", help="show the face live in the terminal")
    parser.add_argument(
        "--picture", metavar="FILE", help="save the face: its last frame as .png, or all as .gif"
    )
    parser.add_argument("--page", choices=all_pages(), help="the page of the face (default: home)")
    parser.add_argument(
        "--speed",
        type=amount,
        metavar="TIMES",
        help="times real time for --face and --port; 0 does not wait (default: 1; pipes, 0)",
    )


def run(args: argparse.Namespace) -> None:
    _check(args)
    log = open_log(args.log, args.interval)
    # A live feed keeps its own pace, and waiting on top of that would show old figures.
    speed = args.speed if args.speed is not None else 1.0 if log.size else 0.0
    runtime = _runtime(args, speed)
    summary = Summary()
    live = args.face or args.port or not log.size
    with ExitStack() as stack:
        writers: list[Writer] = []
        if runtime.board and args.picture:
            writers.append(stack.enter_context(_film(runtime.board, args.picture)))
        if runtime.board and args.face:
            writers.append(stack.enter_context(_face(runtime.board, speed)))
        # Rows on a terminal are their own sign of progress, and would tear the face.
        on_terminal = sys.stdout.isatty()
        quiet = on_terminal or args.face
        done = stack.enter_context(progress(log.name, log.size, show=not quiet))
        for second in runtime.play(until(log, args.until)):
            done(log.tally.bytes_read)
            if not args.start <= second.row["t"] <= args.until:
                continue
            if not summary.seconds and not (args.face and on_terminal):
                writers.append(FORMATS[args.format](sys.stdout, bool(args.route)))
            summary.add(second.row)
            for write in writers:
                write(second)
            if live:
                sys.stdout.flush()
        lines = summary.of_rows() + summary.of_log(log, runtime.counts, runtime.ship)
        if not summary.seconds:
            raise UserError(f"{log.name} has no rows from t = {args.start:g}; check --from")
    sys.stdout.flush()
    for heading, text in lines:
        note(f"{heading + ':':<11}{text}")


def _check(args: argparse.Namespace) -> None:
    if args.port and (args.face or args.picture or args.page):
        raise UserError("with --port the unit shows its own face; drop --face, --picture, --page")
    if args.page and not (args.face or args.picture):
        raise UserError("--page chooses what the face shows; add --face or --picture")
    if args.picture:
        if Path(args.picture).suffix.lower() not in (".png", ".gif"):
            raise UserError(f"cannot save the face as {args.picture}; end it in .png or .gif")
        check_output(args.picture, (args.log, args.ship, args.route))


def _runtime(args: argparse.Namespace, speed: float) -> Runtime:
    """Each is imported only if chosen, to start quickly."""
    ship = load_ship(args.ship, args.set)
    route = chosen_route(args.route, ship)
    if args.port:
        from pivotline_host.runtimes.usb import UsbUnit

        return UsbUnit(ship, route, port=args.port, speed=speed)
    board = load_board(args.board) if args.face or args.picture else None
    if args.runtime == "micropython":
        from pivotline_host.runtimes.unix import UnixMicroPython

        return UnixMicroPython(ship, route, board, args.page)
    return CPython(ship, route, board, args.page)


@contextmanager
def _film(board: Board, path: str) -> Iterator[Callable[[Second], None]]:
    from pivotline_host.face.film import Film

    film = Film(board)
    yield lambda second: film.add(second.leds, second.pixels)
    film.save(Path(path))


@contextmanager
def _face(board: Board, speed: float) -> Iterator[Callable[[Second], None]]:
    from rich.console import Console, Group

    from pivotline_host.face.terminal import render
    from pivotline_host.replay.stage import Stage

    with Stage(Console(stderr=True), speed) as stage:
        yield lambda second: stage.show(
            lambda: Group(render(board, second.leds, second.pixels), f"t = {second.row['t']} s")
        )
