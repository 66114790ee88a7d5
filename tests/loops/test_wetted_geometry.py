"""The normals and load weights of a mesh agree with NumPy's, and with Archimedes."""

import numpy as np
import pytest
from scipy.sparse import csr_array

from tests.loops.meshes import CUBE, CUBE_TRIANGLES, area_vectors, ball

PIVOT = np.array([0.3, -0.2, 0.5])


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def test_a_cube_has_the_normals_of_its_faces_and_its_buoyancy(build):
    nodes, corners = CUBE_TRIANGLES.ravel(), np.arange(36).reshape(-1, 3)
    same, to_nodes = csr_array(np.eye(36)), csr_array(np.eye(8)[:, nodes])
    scales = np.arange(1.0, 7)
    normals, weights = build.wetted_geometry(CUBE, PIVOT, nodes, corners, same, to_nodes, scales)
    faces = np.repeat(unit(area_vectors(CUBE, CUBE_TRIANGLES)), 3, axis=0)
    assert normals == pytest.approx(np.c_[faces, np.cross(CUBE[nodes] - PIVOT, faces)])
    lift = np.array([0, 0, 8])
    assert CUBE[:, 2] @ weights == pytest.approx(scales * np.r_[lift, np.cross(-PIVOT, lift)])


def test_the_mean_normals_are_recentred(build):
    points, triangles = ball(20)
    recentre, sums = np.random.default_rng(0).normal(size=(20, 20)), np.zeros((20, 3))
    np.add.at(sums, triangles, area_vectors(points, triangles)[:, None])
    operators = csr_array(recentre), csr_array(np.eye(20))
    normals, _ = build.wetted_geometry(points, PIVOT, range(20), triangles, *operators, np.ones(6))
    assert normals[:, :3] == pytest.approx(unit(recentre @ unit(sums)))
