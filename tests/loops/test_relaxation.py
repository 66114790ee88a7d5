"""Springs spread the nodes, and flips give the triangles that Qhull does."""

import numpy as np
import pytest
from scipy.spatial import Delaunay

GRID = np.indices((9, 9)).reshape(2, -1).T * 1.0
ON_BORDER = (GRID % 8 == 0).any(axis=1)
BORDER = int(ON_BORDER.sum())


def shaken(seed):
    inner = GRID[~ON_BORDER] + np.random.default_rng(seed).uniform(-0.2, 0.2, (49, 2))
    return np.vstack([GRID[ON_BORDER], inner])


def triangulation(points):
    found = Delaunay(points)
    return found.simplices.astype(np.int64, order="C"), found.neighbors.astype(np.int32, order="C")


def test_only_an_edge_that_is_too_short_pushes(build):
    """The edges are 1 and 7 long, so their root mean square is 5, and they would be 6."""
    moved = build.pushed_apart([[0.0, 0], [1, 0], [1, 7]], [[0, 1], [1, 2]], [2.0, 2])
    assert moved == pytest.approx(np.array([[-1, 0], [2, 0], [1, 7]]))


def test_flips_follow_the_points_through_many_moves(build):
    triangles, neighbours = triangulation(shaken(0))
    for seed in range(1, 9):
        assert build.flip_to_delaunay(shaken(seed), BORDER, triangles, neighbours)
        wanted = triangulation(shaken(seed))[0]
        assert set(map(frozenset, triangles.tolist())) == set(map(frozenset, wanted.tolist()))


@pytest.mark.parametrize("jump", [3.0, np.nan])
def test_a_triangle_that_turns_over_is_reported(build, jump):
    points = shaken(0)
    triangles, neighbours = triangulation(points)
    points[BORDER] += jump
    assert not build.flip_to_delaunay(points, BORDER, triangles, neighbours)


def test_flips_stay_within_damaged_neighbours(build):
    triangles, neighbours = triangulation(shaken(0))
    neighbours[:] = np.random.default_rng(0).integers(-200, 200, neighbours.shape)
    build.flip_to_delaunay(shaken(1), BORDER, triangles, neighbours)
    assert triangles.min() >= 0 and triangles.max() < len(GRID)
