"""Fits her turning model to all her recorded turns and trial circles at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import degrees, inf, radians, sqrt
from statistics import fmean, median

import numpy as np
from scipy.optimize import least_squares

from pivotline_host.planning.turning.manoeuvres import Circle, circle_misses
from pivotline_host.planning.turning.model import HIGHEST, LOWEST, STEP, Model, Motion
from pivotline_host.planning.turning.recorded_turn import RecordedTurn, Series

# A middling merchant ship, and how far others may differ from her. The search starts here, and
# whatever the trials leave open stays near here and shows as a wide error.
_USUAL = Model(1.3, 2, 2.5, 1.5, 0.6, 0.7, 1, 2, 0, 0, 0.03, 0.35)
_SPREAD = Model(2, 2, 2, 1.5, 0.3, 0.3, 1, 0.7, 0.02, 0.15, 0.05, 0.15)
_MEASURED_GEAR_SPREAD = 0.001

# What the model misses of a real ship's rate of turn, swing, surge, sway and place: round figures
# from its fits to model tests. The place is in lengths, and counts twice: along and across.
_USUAL_MISSES = np.array([0.015, 0.04, 0.03, 0.02, 0.05, 0.05])
_MISSES_LAST = 1.0  # lengths; samples closer than this repeat each other's news
_CLOSEST_FIT = 0.002  # of the usual misses: no log is believed beyond this
_MOST_SEARCHES = 6
_CIRCLE_MISS = 0.02  # of a trial circle's advance and transfer
# Each run has its own wind, worth some rudder, and starts with some swing on her.
_RUN_SPREADS = np.array([radians(0.5), 0.01])


@dataclass(frozen=True)
class JointFit:
    model: Model
    # One standard deviation away, in each of the independent ways that the fit could be wrong.
    deviations: list[Series]
    misfits_deg: list[float]  # RMS, of the heading in each log


class _Run:
    """A recorded turn in the model's units and steps."""

    def __init__(self, turn: RecordedTurn, length_m: float) -> None:
        self._turn = turn
        self._step_s = STEP * length_m / turn.speed
        self._seconds = np.arange(turn.usable_s + 1)
        self._at_s = np.arange(0, turn.usable_s + 1e-9, self._step_s)
        swing, surge, sway = (part[self._seconds] for part in (turn.swing, turn.surge, turn.sway))
        velocity = (surge + 1j * sway) * np.exp(1j * swing) / length_m
        place = np.cumsum([0, *(velocity[1:] + velocity[:-1]) / 2])
        parts = swing, surge / turn.speed, sway / turn.speed, place.real, place.imag
        self._seen = np.array([np.interp(self._at_s, self._seconds, part) for part in parts]).T
        # A search moves one term at a time, and most runs do not feel another's own terms.
        self.misses = lru_cache(maxsize=4)(self._misses)

    def _misses(self, model: Model, wind: float, first_rate: float) -> Series:
        """A row a step, in the order of `_USUAL_MISSES`."""
        model = model.to_side(self._turn.side)
        now, rows = Motion(rate=first_rate), [(0.0, 1.0, 0.0, 0.0, 0.0)]
        for rudder in (self._rudders(model) + wind).tolist():
            now = model.step(now, rudder, STEP)
            rows.append((now.swing, now.surge, model.sway(now), now.place.real, now.place.imag))
        misses = np.array(rows) - self._seen
        return np.column_stack([np.gradient(misses[:, 0], STEP), misses])

    def _rudders(self, model: Model) -> Series:
        """The mean over each step."""
        turn = self._turn
        if turn.rudder is None:
            order = abs(turn.rudder_deg)
            reversed_s = turn.held_s if turn.checked_s else inf
            angles = np.array([model.rudder_at(order, t + 0.5, reversed_s) for t in self._seconds])
        else:
            # A reading is already old when it is sampled, so it stands for the second before.
            angles = turn.rudder[1:]
        summed = np.cumsum([0, *angles[: turn.usable_s]])
        means: Series = np.diff(np.interp(self._at_s, self._seconds, summed)) / self._step_s
        return means


def fit_model(
    turns: Sequence[RecordedTurn], circles: Sequence[Circle], length_m: float
) -> JointFit:
    """`circles` are those that have no log."""
    runs = [_Run(turn, length_m) for turn in turns]
    length_s = length_m / fmean(turn.speed for turn in turns)
    usual, spread = _USUAL, _SPREAD
    if gears := [turn.gear_s_deg for turn in turns if turn.gear_s_deg is not None]:
        # Kept off its limits: a search that starts on one takes no first step.
        room = 3 * _MEASURED_GEAR_SPREAD
        gear_s_deg = float(np.clip(median(gears), room, HIGHEST.gear_s_deg - room))
        usual = usual._replace(gear_s_deg=gear_s_deg)
        spread = spread._replace(gear_s_deg=_MEASURED_GEAR_SPREAD)
    terms = len(usual)

    # The unknowns are in spreads from the usual: the model's terms, and then each run's own.
    def model_at(unknowns: Series) -> Model:
        return Model(*(usual + unknowns[:terms] * spread).tolist())

    def run_misses(unknowns: Series) -> list[Series]:
        model, own = model_at(unknowns), unknowns[terms:].reshape(-1, 2) * _RUN_SPREADS
        return [run.misses(model, *its) for run, its in zip(runs, own.tolist(), strict=True)]

    def weighed(unknowns: Series, expected: Series) -> Series:
        logged = np.vstack(run_misses(unknowns)) / expected * sqrt(STEP / _MISSES_LAST)
        model = model_at(unknowns)
        posted = [circle_misses(model, circle, length_m, length_s) for circle in circles]
        return np.concatenate([logged.ravel(), np.ravel(posted) / _CIRCLE_MISS, unknowns])

    free = np.full(2 * len(runs), inf)
    low, high = (np.subtract(limit, usual) / spread for limit in (LOWEST, HIGHEST))
    bounds = np.append(low, -free), np.append(high, free)
    unknowns, expected = np.zeros(terms + len(free)), _USUAL_MISSES
    # Each search weighs a quantity by how closely the last could follow it, until that holds.
    for _ in range(_MOST_SEARCHES):
        best = least_squares(
            weighed, unknowns, bounds=bounds, args=(expected,), ftol=3e-3, max_nfev=40
        )
        unknowns = best.x
        found = np.sqrt(np.mean(np.vstack(run_misses(unknowns)) ** 2, axis=0))
        found = np.maximum(found, _CLOSEST_FIT * _USUAL_MISSES)
        if np.allclose(found, expected, rtol=0.3):
            break
        expected = found
    covariance = np.linalg.inv(best.jac.T @ best.jac)[:terms, :terms]
    return JointFit(
        model_at(unknowns),
        list(np.linalg.cholesky(covariance).T * spread),
        [degrees(sqrt(np.mean(misses[:, 1] ** 2))) for misses in run_misses(unknowns)],
    )
