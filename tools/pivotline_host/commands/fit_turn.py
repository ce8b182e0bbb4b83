"""`pivotline fit-turn`: a ship's turning data from recorded turns, as lines for her ship file."""

import argparse
from statistics import fmean

from pivotline.manoeuvre.turn import table_entry
from pivotline.settings.ship import SettingError
from pivotline_host.commands.arguments import between
from pivotline_host.errors import UserError
from pivotline_host.files.shipfile import add_ship_arguments, load_ship
from pivotline_host.files.text import printable
from pivotline_host.planning.turning.fit_report import Lines, report
from pivotline_host.planning.turning.fitted_constants import measure_circle
from pivotline_host.planning.turning.manoeuvres import Circle
from pivotline_host.planning.turning.possible_turns import RUDDER_ANGLES
from pivotline_host.planning.turning.recorded_turn import Orders, read_turn
from pivotline_host.planning.writing.table import columns

EXAMPLE = "pivotline fit-turn zigzag-10.log zigzag-20.log circle-35.log --ship ship.toml"

_ENTRIES = ("advance_m", "transfer_m", "tactical_diameter_m", "steady_diameter_m")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("logs", nargs="*", metavar="LOG", help="an NMEA log of one turn or zigzag")
    add_ship_arguments(parser)
    parser.add_argument(
        "--circle",
        action="append",
        default=[],
        type=_circle,
        metavar="RUDDER,ADVANCE,TRANSFER",
        help="a trial circle in degrees and metres, to port as --circle=-35,...; the tactical "
        "and steady diameters may follow",
    )
    for option, limits, metavar, text in (
        ("--rudder", (1, 70), "DEG", "the rudder angle, where the log has none in degrees"),
        ("--start", (0, 86400), "SECONDS", "the t at which the wheel went over"),
        ("--counter", (0, 86400), "SECONDS", "the t of counter-rudder, if it was given"),
    ):
        parser.add_argument(
            option,
            action="append",
            default=[],
            type=between(*limits),
            metavar=metavar,
            help=f"{text}; once for each log",
        )


def _circle(text: str) -> Circle:
    figures = text.split(",")
    if not 3 <= len(figures) <= 5:
        raise argparse.ArgumentTypeError(f"{text!r} is not three to five numbers, as 35,570,350")
    between(1, 70)(figures[0].strip().lstrip("-"))
    return Circle(between(-70, 70)(figures[0]), *map(between(1, 20000), figures[1:]))


def run(args: argparse.Namespace) -> None:
    ship = load_ship(args.ship, args.set)
    if not (args.logs or args.circle):
        raise UserError("give the log of a turn, or trial circles with --circle")
    options = args.rudder, args.start, args.counter
    if any(len(given) not in (0, len(args.logs)) for given in options):
        raise UserError("give each of --rudder, --start and --counter once for every log, or never")
    if (args.start and not args.rudder) or (args.counter and not args.start):
        raise UserError("--start needs --rudder too, and --counter needs both")
    turns = [
        read_turn(path, ship, Orders(*(given[n] if given else None for given in options)))
        for n, path in enumerate(args.logs)
    ]
    remarks = [
        f"{turn.name} has no sway through the water, so any current is in its figures."
        for turn in turns
        if not turn.through_water
    ]
    logged = list(filter(None, map(measure_circle, turns)))
    lines: Lines = {}
    if turns:
        found = report(turns, logged, args.circle, ship.length_m)
        lines |= found.lines
        remarks += found.remarks
    circles = [*args.circle, *logged]
    rudders = sorted({circle.rudder_deg for circle in circles})
    if circles:
        lines["circle_rudder_deg"] = rudders
        for key in _ENTRIES[:2]:
            lines[f"circle_{key}"] = [round(entry) for _, entry in _trials(circles, key)]
    tables = [*_table(circles, 1), *_table(circles, -1)]
    remarks += tables or ["Two circles to one side, at different rudder angles, give the table."]
    try:
        ship.changed(dict(lines))
    except SettingError as error:
        raise UserError(f"the fit is not believable: {error}") from None
    for remark in remarks:
        print(f"# {printable(remark)}")
    for key, value in lines.items():
        digits = ", ".join(f"{item:g}" for item in (value if isinstance(value, list) else [value]))
        print(f"{key} = [{digits}]" if isinstance(value, list) else f"{key} = {digits}")


def _trials(circles: list[Circle], key: str) -> list[tuple[float, float]]:
    """That entry for each rudder angle tried. Repeated circles are averaged."""
    found: dict[float, list[float]] = {}
    for circle in circles:
        if entry := getattr(circle, key):
            found.setdefault(circle.rudder_deg, []).append(entry)
    return [(rudder_deg, fmean(found[rudder_deg])) for rudder_deg in sorted(found)]


def _table(circles: list[Circle], side: int) -> list[str]:
    rows = [
        [
            "rudder to port" if side < 0 else "rudder to starboard",
            *(f"{angle:g}" for angle in RUDDER_ANGLES),
        ]
    ]
    for key in _ENTRIES:
        trials = [(at * side, entry) for at, entry in _trials(circles, key) if at * side > 0]
        if len(trials) > 1:
            entries = (table_entry(trials, angle) for angle in RUDDER_ANGLES)
            rows.append([key, *(f"{entry:.0f}" if entry > 0 else "-" for entry in entries)])
    return columns(rows, 1) if len(rows) > 1 else []
