"""The fans of a polyhedron give its exact solid angles."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from tests.loops.meshes import CUBE, CUBE_TRIANGLES, convex

TETRAHEDRON = np.array([[1.0, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]])


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("points", "triangles", "inside"),
    [(CUBE, CUBE_TRIANGLES, np.pi / 2), (TETRAHEDRON, convex(TETRAHEDRON), np.arccos(23 / 27))],
)
def test_a_corner_has_its_solid_angle_at_any_attitude(build, seed, points, triangles, inside):
    turned = Rotation.random(rng=seed).apply(points)
    assert build.fan_angles(turned, triangles) == pytest.approx(inside)
    assert build.fan_angles(turned, triangles[:, ::-1]) == pytest.approx(4 * np.pi - inside)


def test_a_level_triangle_gives_its_plane_angles_and_a_lone_node_none(build):
    points = np.array([[0.0, 0, 2], [1, 0, 2], [0, np.sqrt(3), 2], [5, 5, 5]])
    assert build.fan_angles(points, [[0, 1, 2]]) == pytest.approx(np.radians([90, 60, 30, 0]))


def test_a_corner_that_is_no_node_is_refused(build):
    with pytest.raises(ValueError, match="out of range"):
        build.fan_angles(CUBE, [[0, 1, 8]])


def test_water_fills_a_quarter_under_a_ridge_and_half_of_a_plane(build):
    """The fan is the half on y >= 0 of one about a node, and is folded down along y = 0."""
    flat, fan = np.array([[0.0, 0, 0], [1, 0, 0], [0, 1, 0], [-1, 0, 0]]), [[0, 1, 2], [0, 2, 3]]
    folded, none = flat - [0, 0, 1] * flat[:, 1:2], np.empty((0, 3), dtype=int)
    level = build.fan_angles(flat, fan)
    assert build.water_fractions(flat, level, fan, none[:, 0], none, True) == pytest.approx(0.5)
    assert build.water_fractions(folded, level, fan, none[:, 0], none, True)[0] == pytest.approx(
        0.25
    )


def test_water_fills_seven_eighths_of_the_corner_of_a_hull(build):
    none = np.empty((0, 3), dtype=int)
    fractions = build.water_fractions(CUBE, [], none, range(8), CUBE_TRIANGLES[:, ::-1], False)
    assert fractions == pytest.approx(7 / 8)
