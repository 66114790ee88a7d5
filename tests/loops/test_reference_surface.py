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
