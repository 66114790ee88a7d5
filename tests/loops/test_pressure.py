"""The pressure on the wet part of a mesh gives Archimedes's load."""

import numpy as np
import pytest
from scipy.spatial import ConvexHull

from tests.loops.meshes import ball, convex

POINTS, TRIANGLES = ball()
CENTRE = np.array([0.3, -0.2, 0.5])


def buoyancy(level):
    """Return the force and moment on the part under a level, from its volume and centroid."""
    a, b = POINTS[TRIANGLES.ravel()], POINTS[np.roll(TRIANGLES, 1, axis=1).ravel()]
    a, b = (each[(a[:, 2] < level) & (b[:, 2] > level)] for each in (a, b))
    cut = a + (b - a) * (level - a[:, 2:]) / (b - a)[:, 2:]
    wet = np.vstack([POINTS[POINTS[:, 2] < level], cut])
    corners = wet[convex(wet)]
    volumes = np.linalg.det(corners) / 6
    force = np.array([0, 0, ConvexHull(wet).volume])
    return np.r_[force, np.cross(volumes @ corners.sum(axis=1) / 4 / force[2] - CENTRE, force)]


@pytest.mark.parametrize("levels", [[-0.71], [0.1], [2.0], [0.1, 0.15], [-0.4, 0.6, 0.0]])
def test_each_hydrostatic_pressure_lifts_the_volume_under_its_level(build, levels):
    depths = np.array(levels)[:, None] - POINTS[:, 2]
    exact = pytest.approx(sum(map(buoyancy, levels)), abs=1e-12)
    assert build.wet_pressure_load(POINTS, CENTRE, TRIANGLES, depths, depths) == exact
    forces = build.wet_pressure_forces(POINTS, TRIANGLES, depths, depths)
    assert np.r_[forces.sum(axis=0), np.cross(POINTS - CENTRE, forces).sum(axis=0)] == exact


def test_a_uniform_pressure_acts_on_the_wet_corner_alone(build):
    points, depths = [[0.0, 0, 0], [4, 0, 0], [0, 4, 0]], [[1.0, -1, -3]]
    load = build.wet_pressure_load(points, np.zeros(3), [[0, 1, 2]], depths, np.full((1, 3), 3.0))
    assert load == pytest.approx([0, 0, -3, -1, 2, 0])


def test_a_dry_mesh_has_no_load(build):
    depths = np.zeros((1, len(POINTS)))
    assert not build.wet_pressure_load(POINTS, CENTRE, TRIANGLES, depths, depths + 1).any()


def test_the_pressure_is_bernoullis_near_the_water_and_hydrostatic_elsewhere(build):
    points, depths, flow = [[0.0, 0, 7], [0, 0, -2]], [-6.0, 3], ([4.0], [[2.0, 4, 4]])
    pressure = build.incident_pressure(depths, [1], points[1:], *flow, 0.5, 1000.0, 10.0)
    assert pressure.tolist() == [-60000, -1000 * (2 + 4.5 - 20)]


def test_no_point_is_near_the_water_unless_one_is_in_it(build):
    count, near, places = build.points_near_water(POINTS[:4], [-3.0, 1, -2, -1], 2.0)
    assert (near[:count].tolist(), places[:count].tolist()) == ([1, 3], POINTS[[1, 3]].tolist())
    assert build.points_near_water(POINTS[:4], [-3.0, 0, -2, -1], 2.0)[0] == 0
