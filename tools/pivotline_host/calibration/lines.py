"""A survey as lines for the ship file. It is all valid TOML, so all of it can be pasted."""

import tomllib
from collections.abc import Iterator
from math import ceil

from pivotline.conversions import KNOT
from pivotline.settings.ship import SettingError, Ship
from pivotline_host.calibration.fit import Calibration
from pivotline_host.calibration.series import Estimate, Unusable
from pivotline_host.calibration.survey import LAG_RANGES_S, LONGEST_LAG_S, Finding, Survey
from pivotline_host.calibration.weather import LEEWAY

_LONGEST_LAG_S = LONGEST_LAG_S["log_lag_s"]
_GOOD_ANGLE_DEG = 1.0
_WORST_STATION_ERROR_M = 10.0
_WORTH_QUOTING = 5.0  # degrees or seconds of range
_FOR_ANGLES = (
    "To tell them apart, record a steady run, an easy turn each way and a steady run back on the"
    " opposite course, at 8 kn or more in light wind"
)
_FOR_LAGS = "in calm water, record a zigzag with the helm put over briskly"


def lines(found: Survey, ship: Ship, *, antenna_known: bool) -> list[str]:
    """Raises `Unusable` if not one of them sets a key."""
    said = list(_log_lines(found.log, ship, antenna_known)) if found.log else []
    if found.log:
        said += _skew_lines(found.log, mended=any(a.sure for a in found.angles.values()))
    elif found.no_log_because:
        said.append(
            f"# The recording does not show the log's sign and stations: {found.no_log_because}."
        )
    if not found.angles:
        said.append("# Give --ship, or --set length_m=METRES, for the angles and the GNSS lag.")
    else:
        said += [*_lag_lines(found, ship), *_angle_lines(found, ship)]
    if not tomllib.loads("\n".join(said)):
        raise Unusable(" ".join(line.removeprefix("# ") for line in said).removesuffix("."))
    if not found.log:
        said.insert(0, "# Ranges are 95%.")
    said = _loadable(said, ship)
    if twice := [key for key in tomllib.loads("\n".join(said)) if key in ship.given]:
        said.append(f"# Take the old {', '.join(twice)} out of the ship file.")
    return said


def _loadable(said: list[str], ship: Ship) -> list[str]:
    """With any line that the ship file would refuse made a comment."""
    while True:
        try:
            ship.changed(tomllib.loads("\n".join(said)))
        except SettingError as error:
            # Two stations that clash may be blamed on the one that is not among these lines.
            for blamed in (f"{error.args[0]} =", ("log_x_m =", "log_stern_x_m =")):
                if at := [i for i, line in enumerate(said) if line.startswith(blamed)]:
                    said[at[0]] = f"# {said[at[0]].replace('  # ', ', ')}, is refused: {error}."
                    break
            else:
                raise
        else:
            return said


def _lag_lines(found: Survey, ship: Ship) -> Iterator[str]:
    errors = [_error(lag) for lag in found.lags.values()]
    if found.log:
        lag_s, error = found.log.lag_s
        # Its line is held to the key's limits, which may leave it further out than its range.
        errors.append(error + max(0, lag_s - _LONGEST_LAG_S, -lag_s - error))
    for key, lag in found.lags.items():
        yield _line(key, lag, "s")
    if unsure := [lag.estimate for lag in found.lags.values() if not lag.sure]:
        if any(lag and lag.error <= LAG_RANGES_S[1] and lag.value < -lag.error for lag in unsure):
            yield "# A lag below 0 means that the heading is late: look for a delay there."
        elif any(lag and lag.error <= LAG_RANGES_S[0] for lag in unsure):
            yield "# That lag is too long for the unit: shorten the instrument's average."
        else:
            yield f"# To find it: {_FOR_LAGS}."
        if found.log:
            yield (
                f"# The log's figures take it as {ship.gnss_lag_s:g} s. Each second more moves"
                f" its lag by {found.lag_per_s:+z.1f} s and its stations by"
                f" {found.station_m_per_s:+z.1f} m."
            )
    yield from _bound_line("lag_error_s", errors, ship)


def _angle_lines(found: Survey, ship: Ship) -> Iterator[str]:
    errors = [_error(angle) for angle in found.angles.values()]
    for key, angle in found.angles.items():
        yield _line(key, angle, "degrees")
    if found.log and (skew := found.log.skew_deg) and None in errors:
        yield f"# Those two add up to {-skew.value:z.1f} +/- {skew.error:.1f} degrees."
    yield from _bound_line("alignment_error_deg", errors, ship)
    if any(errors):
        yield f"# This allows for {2 * LEEWAY / KNOT:.2f} kn of leeway. A strong wind gives more."
    if any(error is None or error > _GOOD_ANGLE_DEG for error in errors):
        yield f"# Leeway, a current or a turn's drift can pass for an angle. {_FOR_ANGLES}."


def _error(finding: Finding) -> float | None:
    return finding.estimate.error if finding.estimate and finding.sure else None


def _line(key: str, finding: Finding, unit: str) -> str:
    found = finding.estimate
    if found and finding.sure:
        return f"{key} = {found.value:z.1f}  # +/- {found.error:.1f} {unit}"
    if found and found.error < _WORTH_QUOTING:
        return (
            f"# {key} is not found: the fit gives {found.value:z.1f} +/- {found.error:.1f} {unit}."
        )
    return f"# {key} is not found."


def _bound_line(key: str, errors: list[float | None], ship: Ship) -> Iterator[str]:
    """It covers every one of `errors`, so it narrows only if none is unknown."""
    known = [error for error in errors if error is not None]
    if not known:
        return
    bound = ceil(10 * max(known)) / 10
    if len(known) == len(errors) or bound > getattr(ship, key):
        yield f"{key} = {bound:.1f}"
    else:
        yield f"# {key} stays as it is, since it covers what was not found too."


def _log_lines(found: Calibration, ship: Ship, antenna_known: bool) -> Iterator[str]:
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


def _skew_lines(found: Calibration, *, mended: bool) -> Iterator[str]:
    if (skew := found.skew_deg) and abs(skew.value) > skew.error + 0.5:
        yield (
            f"# The log's fore-and-aft line is {abs(skew.value):.1f} +/- {skew.error:.1f} degrees"
            f" to {'port' if skew.value > 0 else 'starboard'} of the gyro's:"
            f" {'the angles below allow for that' if mended else 'align the two'}."
        )


def _station_line(key: str, station: Estimate, ship: Ship, antenna_known: bool) -> str:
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
