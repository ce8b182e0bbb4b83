"""Puts the fits together, into what one recording can tell of the instruments that it holds."""

from dataclasses import dataclass, field, replace
from math import cos, hypot, radians

import numpy as np

from pivotline.settings.keys import KEYS
from pivotline.settings.ship import Ship
from pivotline_host.calibration.alone import Alone, log_alone, receiver_alone
from pivotline_host.calibration.fit import Calibration, Vague, calibrate, receiver_lag
from pivotline_host.calibration.reference import TIMING_DOUBT_S, Reference
from pivotline_host.calibration.series import NO_LOG, Estimate, Series, Unusable

LONGEST_LAG_S = {row[0]: row[3] for row in KEYS if row[0] in ("log_lag_s", "gnss_lag_s")}
# A range up to the first always gives a line. One up to the second does where it shows the ship
# file to be wrong, since a rough figure is then better than none.
LAG_RANGES_S = (1.0, 2.0)
_ANGLE_RANGES_DEG = (1.5, 2.0)
_SMALL_ANGLE_DEG = 3.0
_UNSTAMPED_DOUBT_S = 1.0  # without stamps, a sentence is placed only between two ticks of a clock


@dataclass(frozen=True)
class Finding:
    """A key's absolute value, if the fit gave one at all, and whether it is good for a line."""

    estimate: Estimate | None = None
    sure: bool = False


@dataclass(frozen=True)
class Survey:
    log: Calibration | None = None
    no_log_because: str = ""  # where there is a log, but it could not be held against another
    # By key. An instrument that is not in the recording has none, and `log` has its own lag.
    angles: dict[str, Finding] = field(default_factory=dict)
    lags: dict[str, Finding] = field(default_factory=dict)
    # What each second more of the receiver's lag would add to the log's lag, and to its stations.
    lag_per_s: float = 0.0
    station_m_per_s: float = 0.0


def survey_log(series: Series, ship: Ship) -> Survey:
    """What can be told without her length: the log against the gyro and the receiver."""
    if not len(series.log_t):
        raise Unusable(f"{NO_LOG}, or give --ship to calibrate the gyro and GNSS alone")
    return Survey(calibrate(series, ship.gnss_lag_s))


def survey(series: Series, ship: Ship, *, stamped: bool = True) -> Survey:
    """Of the ship file, only her length bears on a figure, and `gnss_lag_s` where none is found."""
    Reference(series)  # refuses a recording with too little turning
    timing_s = 0.0 if stamped else _UNSTAMPED_DOUBT_S
    lags: dict[str, Finding] = {}
    angles: dict[str, Estimate | None] = {}
    found = Survey()
    if len(series.gnss_t):
        receiver = receiver_alone(series, ship.length_m)
        angles["heading_offset_deg"] = receiver and receiver.drift_deg
        lag = _gnss_lag(series, receiver)
        lags["gnss_lag_s"] = _judged_lag("gnss_lag_s", lag and _widened(lag, timing_s), ship)
    if len(series.log_t):
        turned_deg = _gross_offset_deg(angles.get("heading_offset_deg"))
        turned = replace(series, heading=series.heading + radians(turned_deg))
        try:
            found = _log_survey(turned, ship, lags.get("gnss_lag_s"), timing_s)
        except Vague as error:
            found = Survey(no_log_because=str(error))
        if found.log and (skew := found.log.skew_deg):
            skew = Estimate(skew.value - turned_deg, skew.error)
            found = replace(found, log=replace(found.log, skew_deg=skew))
        log = _log_alone(series, ship, found.log)
        angles["log_angle_deg"] = log and Estimate(-log.drift_deg.value, log.drift_deg.error)
        if not found.log:
            lag = log.lag_s if log else None
            lags["log_lag_s"] = _judged_lag("log_lag_s", lag and _widened(lag, timing_s), ship)
    skew = found.log.skew_deg if found.log else None
    return replace(found, lags=lags, angles=_judged_angles(angles, skew, ship))


def _gnss_lag(series: Series, receiver: Alone | None) -> Estimate | None:
    lags = [receiver.lag_s] if receiver and receiver.lag_s else []
    if series.stern is not None:
        lags.append(receiver_lag(series, calibrate(series, strict=False)))
    # Not their mean: they come from the same samples, and share their errors.
    return min(lags, key=lambda lag: lag.error, default=None)


def _gross_offset_deg(offset: Estimate | None) -> float:
    """What must come off the gyro before the log's fit, which takes angles to be small."""
    gross = offset and abs(offset.value) > _SMALL_ANGLE_DEG + offset.error
    return offset.value if offset and gross else 0.0


def _log_survey(series: Series, ship: Ship, gnss_lag: Finding | None, timing_s: float) -> Survey:
    """The log's figures at the receiver's lag as the ship file will have it, and as doubtful."""
    known = gnss_lag.estimate if gnss_lag and gnss_lag.sure else None
    gnss_lag_s = round(known.value, 1) if known else ship.gnss_lag_s
    log = calibrate(series, gnss_lag_s)
    log = replace(log, lag_s=_widened(log.lag_s, timing_s))
    if not log.station_m:
        return Survey(log)
    later = calibrate(series, gnss_lag_s + 1, strict=False, sign=-1 if log.reversed else 1)
    assert later.station_m
    assert log.skew_deg
    lag_per_s = later.lag_s.value - log.lag_s.value
    station_m_per_s = later.station_m.value - log.station_m.value
    further_m = hypot(
        # The stations' ranges already allow for the time stamps.
        station_m_per_s * (known.error**2 - TIMING_DOUBT_S**2) ** 0.5 if known else 0,
        # A log that lies well askew reads less than the whole of her sway.
        ship.length_m * (1 - cos(radians(log.skew_deg.value))),
    )
    log = replace(
        log,
        lag_s=_widened(log.lag_s, lag_per_s * known.error if known else 0),
        station_m=_widened(log.station_m, further_m),
        stern_station_m=log.stern_station_m and _widened(log.stern_station_m, further_m),
    )
    return Survey(log, lag_per_s=lag_per_s, station_m_per_s=station_m_per_s)


def _log_alone(series: Series, ship: Ship, log: Calibration | None) -> Alone | None:
    if log.reversed if log else ship.log_reversed:
        series = replace(series, ahead=-series.ahead, lateral=-series.lateral)
    return log_alone(series, ship.length_m, log.lag_s.value if log else None)


def _judged_lag(key: str, lag: Estimate | None, ship: Ship) -> Finding:
    if not lag or not -lag.error <= lag.value <= LONGEST_LAG_S[key]:
        return Finding(lag)
    sure = _is_sure(lag, LAG_RANGES_S, getattr(ship, key), 0)
    if sure and lag.value < lag.error / 2:
        # Too little to tell from none, and it would only disturb the figures that rest on it.
        lag = Estimate(0.0, lag.error + max(0.0, lag.value))
    return Finding(lag, sure)


def _judged_angles(
    angles: dict[str, Estimate | None], skew: Estimate | None, ship: Ship
) -> dict[str, Finding]:
    known = {key: angle for key, angle in angles.items() if angle}
    if skew and known:
        # The two add up to what lies between the log and the receiver, which is known far better.
        gyro = _blended(
            [a if key == "heading_offset_deg" else _rest(skew, a) for key, a in known.items()]
        )
        known = {"heading_offset_deg": gyro, "log_angle_deg": _rest(skew, gyro)}
    sure = {
        key: _is_sure(angle, _ANGLE_RANGES_DEG, getattr(ship, key), ship.alignment_error_deg)
        for key, angle in known.items()
    }
    if skew and known:
        # One without the other would set the log and the receiver at odds.
        widest = max(angle.error for angle in known.values())
        sure = dict.fromkeys(sure, any(sure.values()) and widest <= _ANGLE_RANGES_DEG[1])
    return {key: Finding(known.get(key), sure.get(key, False)) for key in angles}


def _rest(skew: Estimate, angle: Estimate) -> Estimate:
    """One of the two angles, from the other."""
    return Estimate(-skew.value - angle.value, hypot(angle.error, skew.error))


def _blended(estimates: list[Estimate]) -> Estimate:
    """They share their errors, so their mean is no sharper, and a poor one must count little."""
    values, errors = np.transpose(estimates)
    weights = errors**-4 / np.sum(errors**-4)
    return Estimate(float(weights @ values), float(weights @ errors))


def _is_sure(found: Estimate, ranges: tuple[float, float], given: float, allowed: float) -> bool:
    shown_wrong = abs(found.value - given) > max(allowed, found.error / 2)
    return found.error <= ranges[shown_wrong]


def _widened(estimate: Estimate, by: float) -> Estimate:
    return Estimate(estimate.value, hypot(estimate.error, by))
