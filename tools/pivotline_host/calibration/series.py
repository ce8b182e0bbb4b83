"""The instruments' time series, as the firmware's own intake reads them from the sentences."""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pivotline.clock import TICKS_MASK
from pivotline.conversions import DEGREE, KNOT
from pivotline.nmea.intake import Intake
from pivotline.nmea.readings import UNKNOWN
from pivotline.settings.ship import Ship

Floats = NDArray[np.float64]

_FEWEST_SAMPLES = 10
_SPEEDS = ("ahead", "lateral", "stern", "at_transducer")
_FIELDS = {
    "log_ground": _SPEEDS,
    "log_water": _SPEEDS,
    "heading": ("value",),
    "compass": ("value",),
    "course": ("speed", "direction"),
}
# The answers are absolute, so the readings must be as they were sent.
_UNCORRECTED = dict.fromkeys(("log_reversed", "heading_offset_deg", "log_angle_deg", "gnss_lag_s"))
NO_LOG = "it has no lateral speeds from a log (VBW, VBC, $PSALL or $PSKPVBWX); record them too"


class Estimate(NamedTuple):
    value: float
    error: float  # the 95% half-width


class Unusable(Exception):
    """The recording will not do. The message calls it "it"."""


@dataclass(frozen=True)
class Series:
    """Seconds, m/s and radians. The log's signs are as it sent them; NaN is unknown."""

    log_t: Floats  # empty without a log
    ahead: Floats
    lateral: Floats
    stern: Floats | None
    at_transducer: bool
    over_ground: bool
    heading_t: Floats
    heading: Floats  # unwrapped
    gnss_t: Floats  # empty without GNSS
    gnss_speed: Floats
    gnss_course: Floats

    @property
    def speeds_t(self) -> Floats:
        """The log's times, or without a log the receiver's."""
        return self.log_t if len(self.log_t) else self.gnss_t


def read_series(records: Iterable[tuple[int, bytes]], ship: Ship) -> Series:
    tables = _tabulate(records, ship.changed(_UNCORRECTED))
    ground, water = (_lateral_rows(tables[name]) for name in ("log_ground", "log_water"))
    over_ground = 2 * len(ground) >= len(water)
    log = ground if over_ground else water
    if len(log) < _FEWEST_SAMPLES:
        log = log[:0]
    gnss = tables["course"]
    # A receiver at rest gives no course, and then any will do.
    gnss[np.isnan(gnss[:, 3]) & (gnss[:, 2] < 100), 3] = 0
    gnss = gnss[~np.isnan(gnss).any(axis=1)]
    if len(gnss) < _FEWEST_SAMPLES:
        gnss = gnss[:0]
    if not (speeds := len(log) or len(gnss)):
        raise Unusable(f"{NO_LOG}, or GNSS course and speed (RMC or VTG)")
    heading = max(tables["heading"], tables["compass"], key=lambda rows: len(rows) >= speeds / 4)
    if len(heading) < _FEWEST_SAMPLES:
        raise Unusable("it has no true heading (HDT, THS, or HDG with a variation); record one too")
    ahead, lateral, stern = log[:, 2:5].T * (KNOT / 1000)
    return Series(
        log[:, 0],
        ahead,
        lateral,
        stern if 2 * np.isnan(stern).sum() < len(stern) else None,
        bool(log[:, 5].any()),
        over_ground,
        heading[:, 0],
        np.unwrap(heading[:, 2] * (DEGREE / 1000)),
        gnss[:, 0],
        gnss[:, 2] * (KNOT / 1000),
        gnss[:, 3] * (DEGREE / 1000),
    )


def _tabulate(records: Iterable[tuple[int, bytes]], ship: Ship) -> dict[str, Floats]:
    """For each reading, a row a sample: the time, the source, and the reading's `_FIELDS`."""
    intake = Intake(ship)
    readings = {name: getattr(intake.readings, name) for name in _FIELDS}
    counts = dict.fromkeys(_FIELDS, 0)
    values = {name: array("d") for name in _FIELDS}
    for t_ms, data in records:
        intake.feed(data, len(data), 0, t_ms & TICKS_MASK)
        for name, reading in readings.items():
            if reading.count != counts[name]:
                counts[name] = reading.count
                values[name].extend((t_ms / 1000, reading.source))
                values[name].extend(getattr(reading, field) for field in _FIELDS[name])
    tables = {}
    for name, fields in _FIELDS.items():
        rows = np.array(values[name]).reshape(-1, 2 + len(fields))
        rows[rows == UNKNOWN] = np.nan
        # A second instrument has its own station and lag, so only the commonest is kept.
        tables[name] = _commonest(rows, 1)
    return tables


def _lateral_rows(rows: Floats) -> Floats:
    """The samples with a lateral speed, at whichever station the log mostly gives it."""
    return _commonest(rows[~np.isnan(rows[:, 3])], 5)


def _commonest(rows: Floats, column: int) -> Floats:
    if not len(rows):
        return rows
    kinds, counts = np.unique(rows[:, column], return_counts=True)
    kept: Floats = rows[rows[:, column] == kinds[counts.argmax()]]
    return kept
