"""`pivotline calibrate`: a log's lag, sign and station, as lines for the ship file."""

import argparse
from collections.abc import Iterator
from typing import TYPE_CHECKING

from pivotline.settings.ship import SettingError, Ship
from pivotline_host.errors import UserError
from pivotline_host.files.output import progress
from pivotline_host.files.shipfile import add_ship_arguments, load_ship, parse_settings
from pivotline_host.files.text import note
from pivotline_host.logs import Log, Record, open_log

if TYPE_CHECKING:
    from pivotline_host.calibration.fit import Calibration, Estimate

EXAMPLE = "pivotline calibrate turn.log --ship ship.toml"

_LONGEST_LAG_S = 30
_WORST_STATION_ERROR_M = 10.0
_LARGEST_SHIP = {"length_m": 500, "beam_m": 65}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("log", metavar="LOG", help="a recorded turn, or - for standard input")
    add_ship_arguments(parser, required=False)


def run(args: argparse.Namespace) -> None:
    from pivotline_host.calibration.fit import calibrate
    from pivotline_host.calibration.series import Unusable, read_series

    try:
        ship = (
            load_ship(args.ship, args.set)
            if args.ship
            else Ship(_LARGEST_SHIP).changed(parse_settings(args.set))
        )
    except SettingError as error:
        raise UserError(f"--set: {error}") from None
    log = open_log(args.log)
    try:
        found = calibrate(read_series(_records(log), ship))
    except Unusable as error:
        raise UserError(f"cannot calibrate from {log.name}: {error}") from None
    for remark in log.notes():
        note(remark)
    print("\n".join(_lines(found, ship, bool(args.ship) or "antenna_x_m" in ship.given)))


def _records(log: Log) -> Iterator[Record]:
    with progress("Reading", log.size) as done:
        for count, record in enumerate(log):
            if not count % 1000:
                done(log.tally.bytes_read)
            yield record


def _lines(found: "Calibration", ship: Ship, antenna_known: bool) -> Iterator[str]:
    """Valid TOML, so that all of it can be pasted into the ship file."""
    track = "bottom" if found.over_ground else "water"
    lag = found.lag_s
    yield (
        f"# From {found.samples} {track}-track speeds, {found.start_s:.0f} to {found.end_s:.0f} s"
        f" into the log; {found.misfit_kn:.2f} kn is left over. Ranges are 95%."
    )
    yield f"log_lag_s = {min(_LONGEST_LAG_S, max(0.0, lag.value)):.1f}  # +/- {lag.error:.1f} s"
    if lag.value + lag.error < 0:
        yield f"# The log is {-lag.value:.1f} s ahead of the gyro and GNSS: look for a delay there."
    elif lag.value > _LONGEST_LAG_S:
        yield f"# The lag is {lag.value:.0f} s, too long for the unit: shorten the log's average."
    yield f"log_reversed = {str(found.reversed).lower()}"
    first = "transducer_x_m" if found.at_transducer else "log_x_m"
    for key, station in ((first, found.station_m), ("log_stern_x_m", found.stern_station_m)):
        if station:
            yield _station_line(key, station, ship, antenna_known)
    if spacing := found.spacing_m:
        yield (
            f"# log_x_m is {spacing.value:.1f} +/- {spacing.error:.1f} m forward of log_stern_x_m."
            " Record GNSS too, to place them."
        )
    elif not antenna_known:
        yield "# Give --ship, or --set antenna_x_m=METRES, to have stations from midships."
    elif "antenna_x_m" not in ship.given:
        yield "# The ship file has no antenna_x_m, so the antenna was taken to be amidships."
    if (skew := found.skew_deg) and abs(skew.value) > skew.error + 0.5:
        yield (
            f"# The log's fore-and-aft line is {abs(skew.value):.1f} +/- {skew.error:.1f} degrees"
            f" to {'port' if skew.value > 0 else 'starboard'} of the gyro's: align the two."
        )


def _station_line(key: str, station: "Estimate", ship: Ship, antenna_known: bool) -> str:
    offset, error = station
    if error > _WORST_STATION_ERROR_M:
        return f"# {key} is uncertain by {error:.0f} m: record more turning, on bottom track."
    where = (
        f"{abs(offset):.1f} +/- {error:.1f} m {'abaft' if offset < 0 else 'forward of'} the antenna"
    )
    if not antenna_known:
        return f"# {key} is {where}."
    x_m = ship.antenna_x_m + offset
    if not ship.stern_m - error <= x_m <= ship.bow_m + error:
        return f"# {key} is {where}, which is off the ship: check antenna_x_m."
    # Rounded inwards at the ends, or the ship file would refuse it.
    aftmost, foremost = (int(end * 10 + 1e-6 * end) / 10 for end in (ship.stern_m, ship.bow_m))
    return f"{key} = {min(foremost, max(aftmost, x_m)):.1f}  # {where}"
