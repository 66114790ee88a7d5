"""The envelope of paraboloids is the greatest of them all."""

import numpy as np
import pytest


@pytest.mark.parametrize("symmetric", [False, True])
@pytest.mark.parametrize("floor", [-1e100, -0.3])
@pytest.mark.parametrize("count", [0, 1, 9])
def test_the_envelope_is_the_highest_paraboloid(build, symmetric, floor, count):
    rng = np.random.default_rng(0)
    places, peaks = 3 * rng.normal(size=(101, 2)), rng.normal(size=(count, 2))
    heights = rng.random(count)
    found = build.paraboloid_envelope(places, peaks, heights, 1.5, floor, symmetric)
    if symmetric:
        places[:, 1], peaks[:, 1] = np.abs(places[:, 1]), np.abs(peaks[:, 1])
    each = heights - np.sum((places[:, None] - peaks) ** 2, axis=2) / 3
    assert found == pytest.approx(each.max(axis=1, initial=floor))


def test_points_are_parted_into_places_and_heights(build):
    places, heights = build.places_and_heights([[1.0, 2, 3], [4, 5, 6]])
    assert (places.tolist(), heights.tolist()) == ([[1, 2], [4, 5]], [3, 6])


def test_the_greatest_push_of_each_sign_moves_the_surface(build):
    """Two pushes raise the surface about x = 0, and one lowers it about x = 10."""
    places = np.c_[[0.0, 1, 2, 5, 10, 11], np.zeros(6)]
    peaks, needs = [[0.0, 0], [1, 0], [10, 0]], [2.0, 1.75, 0.6]
    pushes = [[1, 0.2, 1], [1, 0.2, 0.25], [-1, 0.2, 1]]
    offset = build.pushed_offset(places, peaks, needs, range(4), pushes, False)
    assert offset == pytest.approx([2, 1.75, 0.05, 0, -0.6, -(0.3**2) / 0.8])


def test_wet_points_need_a_margin_of_water_and_dry_ones_of_air(build):
    depths, needs, *most = build.regime_needs([1.0, 1, 1], [-3.0, 0.75, 4], 2, 0.5)
    assert (depths.tolist(), needs.tolist()) == ([4, 0.25, -3], [-3.5, 0.25, -2.5])
    assert most == [0.25, -2.5]
    assert build.regime_needs([1.0], [0.0], 1, 0.5)[2:] == (-0.5, -np.inf)
