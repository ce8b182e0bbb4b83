"""`pivotline calibrate`: the instruments' lags, angles and stations, as lines for the ship file."""

import argparse
from collections.abc import Iterator

from pivotline.settings.ship import SettingError, Ship
from pivotline_host.errors import UserError
from pivotline_host.files.output import progress
from pivotline_host.files.shipfile import add_ship_arguments, load_ship, parse_settings
from pivotline_host.files.text import note
from pivotline_host.logs import Log, Record, open_log
from pivotline_host.logs.timing import STAMPED
from pivotline_host.replay.arguments import add_interval_argument

EXAMPLE = "pivotline calibrate turn.log --ship ship.toml"

_LARGEST_SHIP = {"length_m": 500, "beam_m": 65}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("log", metavar="LOG", help="a recorded turn, or - for standard input")
    add_ship_arguments(parser, required=False)
    add_interval_argument(parser)


def run(args: argparse.Namespace) -> None:
    from pivotline_host.calibration.lines import lines
    from pivotline_host.calibration.series import Unusable, read_series
    from pivotline_host.calibration.survey import survey, survey_log

    try:
        ship = (
            load_ship(args.ship, args.set)
            if args.ship
            else Ship(_LARGEST_SHIP).changed(parse_settings(args.set))
        )
    except SettingError as error:
        raise UserError(f"--set: {error}") from None
    log = open_log(args.log, args.interval)
    try:
        series = read_series(_records(log), ship)
        if args.ship or parse_settings(args.set).get("length_m"):
            found = survey(series, ship, stamped=STAMPED in log.tally.clocks)
        else:
            found = survey_log(series, ship)
        said = lines(found, ship, antenna_known=bool(args.ship) or "antenna_x_m" in ship.given)
    except Unusable as error:
        raise UserError(f"cannot calibrate from {log.name}: {error}") from None
    for remark in filter(None, [*log.notes(), log.time_base.warning()]):
        note(remark)
    print("\n".join(said))


def _records(log: Log) -> Iterator[Record]:
    with progress("Reading", log.size) as done:
        for count, record in enumerate(log):
            if not count % 1000:
                done(log.tally.bytes_read)
            yield record
