"""The swept width, held to geometry that knows nothing of the firmware's algebra."""

import math

import numpy as np
import pytest
import shapely
from hypothesis import assume, given
from hypothesis import strategies as st

from pivotline.conversions import DEG_MIN, KNOT
from pivotline.manoeuvre import band

L, B = 190.9, 28


def motion(surge_kn, bow_kn, stern_kn):
    return surge_kn * KNOT, (bow_kn + stern_kn) / 2 * KNOT, (bow_kn - stern_kn) * KNOT / L


def oracle(surge, sway, rot, length, beam, centre):
    """The annulus that a rigid hull covers; or, hardly turning, its shadow across its path."""
    hull = shapely.box(centre - length / 2, -beam / 2, centre + length / 2, beam / 2)
    if abs(rot) * 1e9 < math.hypot(surge, sway):
        turned = shapely.affinity.rotate(hull, -math.atan2(sway, surge), use_radians=True)
        return turned.bounds[3] - turned.bounds[1]
    still = shapely.Point(np.linalg.solve([[0, -rot], [rot, 0]], [-surge, -sway]))
    return max(still.distance(shapely.Point(p)) for p in hull.exterior.coords) - hull.distance(
        still
    )


def signed(magnitudes):
    return st.builds(math.copysign, magnitudes, st.sampled_from([1, -1]))


def decades(low, high):
    return st.floats(low, high).map(lambda power: 10**power)


speeds = st.just(0.0) | signed(decades(-3, 1.2))
rates = st.just(0.0) | signed(decades(-12, -0.7)) | signed(decades(-3, -1))
hulls = st.tuples(st.floats(20, 450), st.floats(4, 70), st.floats(-15, 15))


@given(speeds, speeds, rates, hulls)
def test_swept_width_is_the_geometrys(surge, sway, rot, hull):
    assume(surge or sway or rot)
    swept_m = band.sweep(surge, sway, rot, *hull)[0]
    assert swept_m == pytest.approx(oracle(surge, sway, rot, *hull), abs=1e-3)


@given(speeds, speeds, rates, hulls)
def test_and_stays_so_in_32_bits(surge, sway, rot, hull):
    assume(surge or sway or rot)
    given_32 = np.array([surge, sway, rot, *hull], np.float32)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(band, "sqrt", lambda value: np.sqrt(np.float32(value)))
        swept_m = band.sweep(*given_32)[0]
    assert swept_m.dtype == np.float32  # no step was done in doubles
    assert swept_m == pytest.approx(oracle(*map(float, given_32)), abs=1e-3)


@pytest.mark.parametrize("speeds_kn", [(6, 0.5, -2.5), (-3, 1.2, -0.3), (2, 3, 1), (0.1, -1, 0.8)])
def test_a_hull_sailed_through_the_turn_covers_that_width(speeds_kn):
    """No centre of rotation assumed: step the hull along, and measure across the painted water."""
    surge, sway, rot = motion(*speeds_kn)
    hull = shapely.box(-L / 2, -B / 2, L / 2, B / 2)
    step_s = 2 * math.pi / abs(rot) / 2000
    heading = rot * step_s * np.arange(2000)
    velocity = (surge + 1j * sway) * np.exp(1j * (heading + rot * step_s / 2))
    track = (np.cumsum(velocity) - velocity) * step_s
    middle = shapely.Point(track.mean().real, track.mean().imag)
    outlines = [
        shapely.affinity.translate(
            shapely.affinity.rotate(hull, angle, (0, 0), use_radians=True), at.real, at.imag
        )
        for angle, at in zip(heading[::100], track[::100], strict=True)
    ]
    outer = max(shapely.hausdorff_distance(middle, outline) for outline in outlines)
    inner = min(outline.distance(middle) for outline in outlines)
    assert band.sweep(surge, sway, rot, L, B)[:2] == pytest.approx(
        (outer - inner, 2 * outer), abs=0.01
    )


@pytest.mark.parametrize(
    ("speeds_kn", "swept_m", "published_m"),
    [
        ((10, 0, 0), 28.0, None),
        ((10, 1, 1), 46.9, None),
        ((6, 0.5, -2.5), 58.8, 57.4),
        ((6, 2.5, -0.5), 58.8, 27.9),
        ((-3, 1.2, -0.3), 56.4, 27.9),
        ((0, 1, -1), 96.5, None),
        ((0, 0.5, 0.5), 190.9, None),
    ],
)
def test_worked_values(speeds_kn, swept_m, published_m):
    assert band.sweep(*motion(*speeds_kn), L, B)[0] == pytest.approx(swept_m, abs=0.05)
    published = band.published_turn_band(*motion(*speeds_kn), L, B, 0)
    assert published == (published_m and pytest.approx(published_m, abs=0.05))


def test_turning_on_the_spot_needs_the_whole_circle():
    assert band.sweep(*motion(0, 1, -1), L, B)[1:] == (pytest.approx(192.9, abs=0.05), True)
    assert not band.sweep(*motion(6, 0.5, -2.5), L, B)[2]


@pytest.mark.parametrize("drift_deg", range(-180, 180, 25))
def test_a_straight_course_gives_the_published_width(drift_deg):
    drift = math.radians(drift_deg)
    for rot in (0, 1e-5 * DEG_MIN):
        swept_m = band.sweep(5 * math.cos(drift), 5 * math.sin(drift), rot, L, B)[0]
        assert swept_m == pytest.approx(
            L * abs(math.sin(drift)) + B * abs(math.cos(drift)), abs=1e-3
        )


def test_no_motion_sweeps_nothing():
    assert band.sweep(0, 0, 0, L, B) is None
