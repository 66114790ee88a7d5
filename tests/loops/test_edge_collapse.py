"""Edges collapse where that keeps a mesh sound, and nowhere else."""

import numpy as np
import pytest
from scipy.spatial import ConvexHull

RIM = np.exp(1j * np.pi / 3 * np.arange(6))
WHEEL = np.array([[6, k, (k + 1) % 6] for k in range(6)])


def wheel(hub):
    return np.vstack([np.column_stack([RIM.real, RIM.imag, np.zeros(6)]), hub])


def collapse(build, points, triangles, moves, size=10.0, planes=None, turn=0.5):
    count, nodes = len(points), triangles.ravel()
    planes = np.zeros(count, int) if planes is None else planes
    fans, starts = np.argsort(nodes) // 3, np.r_[0, np.cumsum(np.bincount(nodes))]
    heirs, left = build.collapse_edges(
        points, triangles, moves, np.full(count, size), planes, fans, starts, turn, 1.5
    )
    return heirs, left[left[:, 0] >= 0]


def test_a_hub_moves_onto_the_rim(build):
    heirs, left = collapse(build, wheel([0.5, 0, 0]), WHEEL, [[6, 0], [6, 1], [1, 0]])
    assert heirs.tolist() == [0, 1, 2, 3, 4, 5, 0]
    assert left.tolist() == [[0, 1, 2], [0, 2, 3], [0, 3, 4], [0, 4, 5]]


@pytest.mark.parametrize(
    ("hub", "limits"),
    [
        ([0.5, 0, 0], {"size": 1.3}),  # the diameter would be over 1.5 sizes
        ([0.5, 0, 1], {}),  # the triangles would turn too far
        ([0.5, 0, 0], {"planes": np.array([1, 0, 0, 1, 0, 0, 0])}),  # the mirror has that edge
        ([np.nan, 0, 0], {}),
    ],
)
def test_a_harmful_move_is_not_made(build, hub, limits):
    heirs, left = collapse(build, wheel(hub), WHEEL, [[6, 0]], **limits)
    assert heirs.tolist() == list(range(7))
    assert left.tolist() == WHEEL.tolist()


def test_a_sphere_stays_closed_however_far_it_collapses(build):
    random = np.random.default_rng(0)
    points = random.normal(size=(200, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    triangles = ConvexHull(points).simplices.astype(int)
    is_inward = np.linalg.det(points[triangles]) < 0
    triangles[is_inward] = triangles[is_inward, ::-1]
    for _ in range(30):
        sides = np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2).reshape(-1, 2)
        distinct = set(map(tuple, sides))
        assert distinct == set(map(tuple, sides[:, ::-1]))
        assert len(distinct) == len(sides) == 3 * (2 * len(points) - 4)  # by Euler's formula
        _, left = collapse(build, points, triangles, random.permutation(sides), turn=np.pi)
        used, triangles = np.unique(left, return_inverse=True)
        points = points[used]
    assert len(points) == 4
