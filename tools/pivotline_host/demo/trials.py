"""Makes a timed NMEA log out of the printed observations."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

from pivotline.conversions import DEGREE, KNOT
from pivotline.nmea.output import sentence
from pivotline_host.demo import CAVEAT, CREDIT, TRIALS_FILE
from pivotline_host.files.text import read_text
from pivotline_host.logs import Record

# The trials were separate runs. Replay skips a gap of over an hour, so nothing joins them up.
_TRIALS_APART_S = 7200
_USUAL_GAP_S = 4
_GAP_LIMITS_S = (2, 15)
_SLOWEST_TIMED_DEG_S = 0.05


@dataclass
class Observation:
    trial: int
    number: int
    heading_deg: float
    surge_kn: float
    bow_kn: float
    stern_kn: float
    current_set_deg: float
    current_kn: float
    printed_pivot_m: float | None
    printed_arm: float | None
    t: int = 0


def load_trials(length_m: float) -> list[list[Observation]]:
    """Each trial's observations, with the second at which the log has them."""
    _, *lines = csv.reader(read_text(TRIALS_FILE).splitlines())
    observations = [_observation(*line) for line in lines]
    trials = [list(trial) for _, trial in groupby(observations, lambda each: each.trial)]
    for index, trial in enumerate(trials):
        trial[0].t = index * _TRIALS_APART_S
        for before, after in pairwise(trial):
            after.t = before.t + _gap_s(before, after, length_m)
    return trials


def records(trials: list[list[Observation]]) -> Iterator[Record]:
    """A burst each second: every observation as printed, and straight lines between them."""
    for trial in trials:
        for before, after in pairwise(trial):
            for t in range(before.t, after.t):
                yield from _burst(t, before, after, (t - before.t) / (after.t - before.t))
        yield from _burst(trial[-1].t, trial[-1], trial[-1], 0)


def log_file(trials: list[list[Observation]]) -> bytes:
    """The log as a file, stamped in plain seconds because the dates are not known."""
    heading = f"# {CREDIT}\r\n# {CAVEAT}\r\n".encode()
    return heading + b"".join(b"%.3f %s" % (t_ms / 1000, data) for t_ms, data in records(trials))


def _observation(trial: str, number: str, *cells: str) -> Observation:
    heading, surge, bow, stern, current_set, current = map(float, cells[:6])
    pivot, arm = (float(cell) if cell else None for cell in cells[6:8])
    return Observation(
        int(trial), int(number), heading, surge, bow, stern, current_set, current, pivot, arm
    )


def _turn_deg(before: Observation, after: Observation) -> float:
    return (after.heading_deg - before.heading_deg + 180) % 360 - 180


def _gap_s(before: Observation, after: Observation, length_m: float) -> int:
    """The change of heading over the mean rate of turn, where she turns enough to tell."""
    across_kn = (before.bow_kn - before.stern_kn + after.bow_kn - after.stern_kn) / 2
    rate_deg_s = across_kn * KNOT / length_m / DEGREE
    turn_deg = _turn_deg(before, after)
    if abs(rate_deg_s) < _SLOWEST_TIMED_DEG_S or turn_deg * rate_deg_s <= 0:
        return _USUAL_GAP_S
    return min(max(round(turn_deg / rate_deg_s), _GAP_LIMITS_S[0]), _GAP_LIMITS_S[1])


def _burst(t: int, before: Observation, after: Observation, share: float) -> Iterator[Record]:
    heading = round(before.heading_deg + share * _turn_deg(before, after), 1) % 360
    surge = before.surge_kn + share * (after.surge_kn - before.surge_kn)
    bow = before.bow_kn + share * (after.bow_kn - before.bow_kn)
    stern = before.stern_kn + share * (after.stern_kn - before.stern_kn)
    for body in (
        f"HEHDT,{heading:.1f},T",
        f"VDVDR,{before.current_set_deg:.1f},T,,M,{before.current_kn:.1f},N",
        f"VDVBW,,,V,{surge:.2f},{bow:.2f},A,,V,{stern:.2f},A",
    ):
        yield t * 1000, sentence(body)
