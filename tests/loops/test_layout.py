"""The distances that size the surface's cells agree with NumPy's."""

import numpy as np
import pytest

POINTS = np.random.default_rng(0).uniform(-9, 9, (101, 2))


def test_the_distance_from_a_box_is_that_beyond_its_farthest_side(build):
    directions = np.array([[1.0, 0, -1, 0], [0, 1, 0, -1]])
    found = build.distances_from_support(POINTS, directions, [3.0, 2, 3, 2])
    assert found == pytest.approx((np.abs(POINTS) - [3, 2]).max(axis=1))


def test_cells_grow_away_from_a_waterline_up_to_what_they_were(build):
    rng = np.random.default_rng(1)
    line, spacing, cells = rng.normal(size=(9, 2)), rng.random(9), rng.uniform(1, 3, 101)
    beside = spacing + 0.4 * np.linalg.norm(POINTS[:, None] - line, axis=2)
    wanted = np.minimum(cells, beside.min(axis=1))
    build.refine_beside_waterline(POINTS, line, spacing, 0.4, cells)
    assert cells == pytest.approx(wanted)


def test_the_support_of_points_is_their_farthest_reach_in_plan(build):
    directions = np.random.default_rng(1).normal(size=(2, 13))
    found = build.support_of_points(np.c_[POINTS, POINTS[:, 0]], directions)
    assert found == pytest.approx((POINTS @ directions).max(axis=0))
