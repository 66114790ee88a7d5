"""A walk over a mesh ends at its nearest point."""

import numpy as np
import pytest

from tests.loops.meshes import CUBE, CUBE_TRIANGLES, area_vectors, ball


def skin(build, points, triangles):
    corners = points[triangles]
    centres = corners.mean(axis=1)
    radii = np.linalg.norm(corners - centres[:, None], axis=2).max(axis=1)
    starts = np.r_[0, np.cumsum(np.bincount(triangles.ravel()))]
    links = triangles, np.argsort(triangles.ravel()) // 3, starts
    across = build.triangles_across(*links, area_vectors(points, triangles), 0.8)
    return corners, np.c_[centres, radii], *links, across


def test_a_point_outside_a_cube_is_clipped_to_it(build):
    points = np.random.default_rng(0).normal(size=(200, 3))
    points *= 3 / np.linalg.norm(points, axis=1, keepdims=True)
    near = np.zeros(len(points), dtype=np.int64)
    found = build.walk_over_skin(points, near, *skin(build, CUBE, CUBE_TRIANGLES))
    assert found == pytest.approx(np.clip(points, -1, 1))


def test_a_walk_round_a_ball_finds_the_triangle_under_each_point(build):
    points, triangles = ball()
    feet = np.array([0.1, 0.3, 0.6]) @ points[triangles]
    near = np.zeros(len(feet), dtype=np.int64)
    above = feet + area_vectors(points, triangles)
    assert build.walk_over_skin(above, near, *skin(build, points, triangles)) == pytest.approx(feet)
    assert near.tolist() == list(range(len(feet)))


def test_two_triangles_lie_across_their_common_side_unless_it_is_a_crease(build):
    across = skin(build, CUBE, np.array([[0, 1, 2], [2, 1, 3]]))[-1]
    assert across.tolist() == [[1, -1, -1], [-1, -1, 0]]
    assert np.all(skin(build, CUBE, CUBE_TRIANGLES)[-1] == -1)


@pytest.mark.parametrize("damaged", [2, 3, 4])
@pytest.mark.parametrize("shift", [-1000, 1000])
def test_a_walk_stays_within_damaged_tables(build, damaged, shift):
    tables, near = list(skin(build, CUBE, CUBE_TRIANGLES)), np.array([3, 4])
    tables[damaged], tables[-1] = tables[damaged] + shift, tables[-1] + 2 * shift
    build.walk_over_skin([[0, 0, 5.0], [np.nan, np.inf, 0]], near, *tables)
    assert near.tolist() == [3, 4]
