"""The triangles that meet are those that a linear program finds to share a point."""

from itertools import combinations

import numpy as np
import pytest
from scipy.optimize import nnls

from weakscat.common import loops

pytestmark = pytest.mark.parametrize("routines", [loops, loops.portable], ids=["best", "portable"])


def pairs_of(routines, points, triangles, reach=1e-9):
    count, pairs = routines.meeting_triangles(points, triangles, reach, 1000, 10_000)
    return {tuple(sorted(pair)) for pair in pairs[:count].tolist()}


def share_a_point(a, b):
    sums = np.kron(np.eye(2), np.ones(3))
    return nnls(np.vstack([np.hstack([a.T, -b.T]), sums]), [0, 0, 0, 1, 1])[1] < 1e-9


@pytest.mark.parametrize("height", [1, 0])
def test_separate_triangles_in_space_and_in_one_plane(routines, height):
    random = np.random.default_rng(3)
    corners = (random.random((37, 1, 3)) + 0.7 * random.random((37, 3, 3))) * [1, 1, height]
    found = pairs_of(routines, corners.reshape(-1, 3), np.arange(111).reshape(-1, 3))
    assert found == {p for p in combinations(range(37), 2) if share_a_point(*corners[[*p]])}
    assert len(found) > 10


@pytest.mark.parametrize(
    ("other", "meets"),
    [([1, 0, 3], False), ([1, 0, 4], True), ([0, 5, 6], True), ([3, 0, 5], False)],
    ids=["beside", "folded", "through", "at a corner"],
)
def test_shared_nodes_do_not_count(routines, other, meets):
    points = [[0, 0, 0], [4, 0, 0], [0, 4, 0], [1, -1, 0], [1, 1, 0], [1, 1, 1], [1, 1, -1]]
    assert bool(pairs_of(routines, np.array(points, float), [[0, 1, 2], other])) == meets


def test_the_reach_and_the_limits(routines):
    points = np.vstack([np.eye(3) * [1, 1, 0] + [0, 0, z] for z in (0, 0.1, 0.3)])
    triangles = np.arange(9).reshape(3, 3)
    assert pairs_of(routines, points, triangles, 0.15) == {(0, 1)}
    assert routines.meeting_triangles(points, triangles, 1.0, 1, 100)[0] == 2
    assert routines.meeting_triangles(points, triangles, 1.0, 5, 2)[0] == 6
    assert routines.meeting_triangles(np.nan * points, triangles, 1.0, 5, 100)[0] <= 3
