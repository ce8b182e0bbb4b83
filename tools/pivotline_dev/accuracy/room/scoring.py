"""One run's score against the targets for the width and the prediction."""

from dataclasses import dataclass

import numpy as np

from pivotline.conversions import DEG_MIN, DEGREE, KNOT
from pivotline_dev.accuracy.room.covered import Figures, Places, corners, track, widths
from pivotline_dev.accuracy.scoring import surveyed
from pivotline_host.runtimes import rows
from pivotline_host.simulation import Instruments, Run

AHEAD_S = 60
_FIX_ERROR_L = 3 / 320
_SENTENCES = ("HDT", "ROT", "VBW")
_TIGHTEST_TURN_L = 1.0  # the radius under which she is swinging


@dataclass(frozen=True)
class Score:
    spare_beams: Figures  # `needed_m` less the truth, for each second that counts
    band_spare_beams: Figures  # the same for `band_m`
    ratio: float  # the prediction's mean error, over that of constant speeds and rate


def score(run: Run, with_rudder: bool, seed: int) -> Score:
    length_m, beam_m = run.ship.length_m, run.ship.beam_m
    settings = {"look_ahead_s": AHEAD_S, "fix_error_m": _FIX_ERROR_L * length_m}
    ship = surveyed(run.ship).changed(settings)
    sentences = (*_SENTENCES, "RSA") if with_rudder else _SENTENCES
    played = list(rows(ship, run.records(Instruments(sentences=sentences, seed=seed), ship)))

    def column(name: str) -> Figures:
        return np.array([row[name] for row in played], dtype=float)

    true_m = widths(run.truth, length_m, beam_m)
    along = [abs(now.surge) > _TIGHTEST_TURN_L * length_m * abs(now.rot) for now in run.truth]
    counts = np.isfinite(true_m) & along
    # A figure that is withheld counts as none.
    needed, band = (
        (np.nan_to_num(column(name)) - true_m)[counts] / beam_m for name in ("needed_m", "band_m")
    )

    velocity = (column("surge_kn") + 0.5j * (column("bow_kn") + column("stern_kn"))) * KNOT
    turn = column("rot_deg_min") * DEG_MIN * AHEAD_S
    held = velocity * AHEAD_S * np.sinc(turn / (2 * np.pi)) * np.exp(0.5j * turn)
    place = column("predicted_ahead_m") + 1j * column("predicted_starboard_m")
    error_m = _worst_corner(run, place, column("predicted_turn_deg") * DEGREE)
    return Score(needed, band, error_m / _worst_corner(run, held, turn))


def _worst_corner(run: Run, place: Places, turn: Figures) -> float:
    """The mean error of a prediction for each second, in whichever corner is then worst."""
    places, headings = track(run.truth)
    now, then = slice(None, -AHEAD_S), slice(AHEAD_S, None)
    missed = place[now] - (places[then] - places[now]) * np.exp(-1j * headings[now])
    askew = np.exp(1j * turn[now]) - np.exp(1j * (headings[then] - headings[now]))
    errors = missed[:, None] + askew[:, None] * corners(run.ship.length_m, run.ship.beam_m)
    return float(np.nanmean(abs(errors).max(axis=1)))
