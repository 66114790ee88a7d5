"""The least distance between two sets of points is that of a search through every pair."""

import numpy as np
import pytest


@pytest.mark.parametrize("apart", [0, 1, 5, 100])
@pytest.mark.parametrize("seed", range(4))
def test_the_direction_does_not_change_the_distance(build, seed, apart):
    random = np.random.default_rng(seed)
    these, those = random.normal(size=(37, 3)), random.normal(size=(50, 3)) + apart * np.eye(3)[0]
    expected = np.linalg.norm(these[:, None] - those, axis=2).min()
    for direction in ([1.0, 0, 0], [-1.0, 0, 0], [0, 0.6, 0.8], [0.0, 0, 0]):
        assert build.least_node_distance(these, those, direction) == pytest.approx(expected, 1e-13)


def test_points_that_are_not_finite_have_no_distance(build):
    lost = np.full((5, 3), np.nan)
    assert np.isnan(build.least_node_distance(lost, np.ones((4, 3)), [1.0, 0, 0]))
