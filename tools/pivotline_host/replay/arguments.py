"""Command-line options for playing a log."""

import argparse
import math
from collections.abc import Iterable, Iterator

from pivotline.settings.ship import Ship
from pivotline_host.files.shipfile import add_ship_arguments
from pivotline_host.logs import Record
from pivotline_host.logs.timing.time_base import INTERVALS_S


def add_log_arguments(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument("log", metavar="LOG", help=f"{what}, or - for standard input")
    add_ship_arguments(parser)
    add_route_and_board(parser)
    parser.add_argument(
        "--from",
        dest="start",
        type=amount,
        default=0,
        metavar="SECONDS",
        help="leave out the rows before this t",
    )
    parser.add_argument(
        "--until", type=amount, default=math.inf, metavar="SECONDS", help="stop after this t"
    )
    add_interval_argument(parser)


def add_interval_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--interval",
        type=_interval,
        metavar="SECONDS",
        help="the time between the log's speed sentences, in place of any stamp or clock",
    )


def _interval(text: str) -> float:
    least_s, most_s = INTERVALS_S
    if not least_s <= amount(text) <= most_s:
        raise argparse.ArgumentTypeError(f"{text!r} is not from {least_s:g} to {most_s:g} seconds")
    return float(text)


def add_route_and_board(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--route", help="a route to watch: one that plan reads, or wrote")
    parser.add_argument(
        "--board", default="pico", help="whose face to draw: pico (default), esp32 or a board file"
    )


def amount(text: str) -> float:
    """An option's value that is a number, zero or more."""
    try:
        if 0 <= float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number from 0 up, such as 2.5")


def until(records: Iterable[Record], seconds: float) -> Iterator[Record]:
    """The records needed for the rows up to `seconds`. The one after brings the last rows due."""
    for record in records:
        yield record
        if record[0] > seconds * 1000:
            return


def chosen_route(path: str | None, ship: Ship) -> bytes | None:
    if not path:
        return None
    from pivotline_host.planning import load_route  # its libraries take a while to load

    return load_route(path, ship)
