"""Print the accuracy of the width and the prediction as Markdown; fail if a target is missed."""

import argparse
import sys
from collections import defaultdict
from collections.abc import Iterator
from statistics import fmean

import numpy as np

from pivotline_dev.accuracy import hulls, runs
from pivotline_dev.accuracy.room.scoring import Score, score
from pivotline_host.files.output import progress
from pivotline_host.simulation import Run, simulate

# Too narrow, beams too wide, and the prediction's error without and with the rudder angle.
TARGETS = (0.01, 0.17, 0.8, 0.7)
_UNDER_HELM = ("turn", "zigzag", "canal")
# The targets are for trial manoeuvres. Orders that nothing foretells show the method's limit.
_RANDOM = "~~random helm, with no target"


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python -m pivotline_dev.accuracy.room", description=__doc__
    )
    args, trials = runs.asked_for(parser)
    trials = trials or list(_simulated())
    groups: dict[str, list[tuple[Score, Score]]] = defaultdict(list)
    with progress("Scoring", len(trials)) as done:
        for number, (name, run) in enumerate(trials):
            seed = 1000 * args.seed + number
            scores = score(run, False, seed), score(run, True, seed)
            for group in (name,) if name == _RANDOM else (f"{run.ship.length_m:3.0f} m", "~all"):
                groups[group].append(scores)
            done(number + 1)
    print("| Runs | `band_m` too narrow | Too narrow | Beams too wide | Prediction | With RSA |")
    print("|---" * 6 + "|")
    for group, pairs in sorted(groups.items()):
        band = np.concatenate([plain.band_spare_beams for plain, _ in pairs])
        narrow, *others = _figures(pairs)
        cells = [f"{np.mean(band < 0):.1%}", f"{narrow:.1%}", *(f"{x:.2f}" for x in others)]
        print("|", " | ".join([group.strip(" ~"), *cells]), "|")
    met = all(x <= most for x, most in zip(_figures(groups["~all"]), TARGETS, strict=True))
    print("\nThe targets are met." if met else "\nA target is missed.")
    return 0 if met else 1


def _simulated() -> Iterator[tuple[str, Run]]:
    for length_m in runs.LENGTHS_M:
        for scenario, angle_deg in runs.MANOEUVRES:
            if scenario in _UNDER_HELM:
                yield "tanker", simulate(scenario, length_m, angle_deg=angle_deg)
        # Not the orders that the prediction was fitted on.
        for seed, hull in enumerate(hulls.HULLS.values(), length_m + 20):
            if hull.push_x < 0:  # steered from aft
                states, rudders = zip(*hulls.helmed(hull, length_m, seed), strict=True)
                yield _RANDOM, runs.with_helm(runs.as_run(length_m, states), rudders)


def _figures(pairs: list[tuple[Score, Score]]) -> tuple[float, float, float, float]:
    """As `TARGETS`. The rudder angle has no part in the width."""
    spare = np.concatenate([plain.spare_beams for plain, _ in pairs])
    plain, helmed = (fmean(each.ratio for each in scores) for scores in zip(*pairs, strict=True))
    return float(np.mean(spare < 0)), float(spare.mean()), plain, helmed


sys.exit(main())
