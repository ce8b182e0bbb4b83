"""The scoring of the width and the prediction, and their targets on one short run each."""

from itertools import pairwise

import numpy as np
import pytest
import shapely
from shapely import affinity

from pivotline_dev.accuracy.room.covered import widths
from pivotline_dev.accuracy.room.scoring import score
from pivotline_host.simulation import simulate


def test_the_true_width_is_a_cut_through_all_the_hulls():
    run = simulate("zigzag", 200, angle_deg=30, seconds=260)
    # Joining short pieces of her from each second to the next leaves no notches.
    pieces = [shapely.box(x, -15, x + 5, 15) for x in range(-100, 100, 5)]
    water = shapely.union_all(
        [
            shapely.GeometryCollection(
                [placed(piece, now, now.heading) for now in pair]
            ).convex_hull
            for pair in pairwise(run.truth[:260])
            for piece in pieces
        ]
    )
    found = widths(run.truth, 200, 30)
    for now in run.truth[60:200:20]:
        course = now.heading + np.arctan2(now.sway, now.surge)
        cut = placed(shapely.LineString([(0, -100), (0, 100)]), now, course)
        assert found[int(now.t)] == pytest.approx(water.intersection(cut).length, abs=0.3)


def placed(shape, now, angle):
    turned = affinity.rotate(shape, angle, origin=(0, 0), use_radians=True)
    return affinity.translate(turned, now.north_m, now.east_m)


@pytest.mark.parametrize(("with_rudder", "most"), [(False, 0.8), (True, 0.7)])
def test_a_hard_zigzag_meets_the_targets_that_the_band_misses(with_rudder, most):
    result = score(simulate("zigzag", 250, angle_deg=-25, seconds=500), with_rudder, 1)
    assert np.mean(result.band_spare_beams < 0) > 0.05
    assert np.mean(result.spare_beams < 0) <= 0.01
    assert result.spare_beams.mean() <= 0.17
    assert result.ratio <= most
